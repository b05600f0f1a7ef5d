import { asImport, Guest as PluginGuest } from '../abi/guest.js';
import { whenAnswered } from '../core/pending.js';
import type { WasiFunction, WasiHost, WasiImporter, WasiSession } from '../core/wasi-provider.js';
import type { FunctionSignature } from '../wasm/types.js';
import type { Call, Guest } from './calls/call.js';
import { findCall } from './calls/index.js';
import { DescriptorTable, type Descriptor } from './descriptor.js';
import { numberOf } from './errno.js';
import { openMount } from './host/mount.js';
import { FileTimes } from './host/times.js';
import { GuestMemory } from './memory.js';
import type { SystemSettings } from './options.js';
import type { System } from './preview2/context.js';
import { bindPreview2, findFunction } from './preview2/index.js';

/** The type of an import of either version. */
export function wasiSignature(namespace: string, name: string): FunctionSignature | undefined {
  return (
    findCall(namespace, name)?.signature ??
    (findFunction(namespace, name)?.type as FunctionSignature | undefined)
  );
}

function openSystem(settings: SystemSettings, streams: readonly Descriptor[], host: WasiHost): System {
  const descriptors = new DescriptorTable(settings.maxDescriptors);
  for (const stream of streams) descriptors.add(() => stream);
  const times = new FileTimes();
  try {
    const mounts = settings.mounts.map((mount) => {
      const directory = openMount(mount, times);
      descriptors.add(() => directory);
      return directory;
    });
    return { settings, host, descriptors, streams, mounts };
  } catch (error) {
    descriptors.closeAll();
    throw error;
  }
}

export function openSession(
  settings: SystemSettings,
  streams: readonly Descriptor[],
  host: WasiHost,
): WasiSession {
  const system = openSystem(settings, streams, host);
  const shared = { ...system, memory: new GuestMemory(host), startedMs: performance.now() };
  let preview2: ReturnType<typeof bindPreview2> | undefined;
  const bind = (namespace: string, name: string, importer: WasiImporter): WasiFunction | undefined => {
    const call = findCall(namespace, name);
    if (call) return bindCall(call, { ...shared, unstable: namespace === 'wasi_unstable' });
    const wanted = findFunction(namespace, name);
    return wanted && (preview2 ??= bindPreview2(system, importer))(wanted);
  };
  return {
    get(namespace, name, importer) {
      const bound = bind(namespace, name, importer);
      // The Store API wraps every import itself.
      return bound && importer instanceof PluginGuest ? asImport(importer, bound) : bound;
    },
    close() {
      system.descriptors.closeAll();
      shared.memory.forget();
    },
  };
}

const SUCCESS = 0;

function bindCall(call: Call, guest: Guest): WasiFunction {
  return (...args: (number | bigint)[]) => {
    const unsigned = args.map((arg) => (typeof arg === 'number' ? arg >>> 0 : BigInt.asUintN(64, arg)));
    try {
      const returned = call.run(guest, ...(unsigned as never[]));
      if (!(returned instanceof Promise)) return SUCCESS;
      return whenAnswered(
        returned.then(() => SUCCESS, numberOf),
        (errno) => errno,
      );
    } catch (error) {
      return numberOf(error);
    }
  };
}
