import { Pending } from '../core/pending.js';
import type { WasiHost, WasiSession } from '../core/wasi-provider.js';
import type { Guest } from './calls/call.js';
import { findCall } from './calls/index.js';
import { DescriptorTable, type Descriptor } from './descriptor.js';
import { errnoOf } from './errno.js';
import { openMount } from './host/mount.js';
import { FileTimes } from './host/times.js';
import { GuestMemory } from './memory.js';
import type { SystemSettings } from './options.js';

function openDescriptors(settings: SystemSettings, streams: readonly Descriptor[]): DescriptorTable {
  const table = new DescriptorTable(settings.maxDescriptors);
  for (const stream of streams) table.add(() => stream);
  const times = new FileTimes();
  try {
    for (const mount of settings.mounts) table.add(() => openMount(mount, times));
  } catch (error) {
    table.closeAll();
    throw error;
  }
  return table;
}

export function openSession(
  settings: SystemSettings,
  streams: readonly Descriptor[],
  host: WasiHost,
): WasiSession {
  const descriptors = openDescriptors(settings, streams);
  const shared = { settings, host, descriptors, memory: new GuestMemory(host), startedMs: performance.now() };
  return {
    get(namespace, name) {
      const call = findCall(namespace, name);
      if (!call) return undefined;
      const guest: Guest = { ...shared, unstable: namespace === 'wasi_unstable' };
      return (...args: (number | bigint)[]) => {
        const unsigned = args.map((arg) => (typeof arg === 'number' ? arg >>> 0 : BigInt.asUintN(64, arg)));
        let returned: unknown;
        const errno = errnoOf(() => (returned = call.run(guest, ...(unsigned as never[]))));
        return returned instanceof Pending ? (returned as Pending<number>) : errno;
      };
    },
    close: () => descriptors.closeAll(),
  };
}
