import type { WasiHost, WasiSession } from '../core/wasi-provider.js';
import type { Guest } from './calls/call.js';
import { findCall } from './calls/index.js';
import { DescriptorTable } from './descriptor.js';
import { errnoOf } from './errno.js';
import { openMount } from './host/mount.js';
import { FileTimes } from './host/times.js';
import { GuestMemory } from './memory.js';
import type { Settings } from './options.js';
import { InputStream, OutputStream } from './streams.js';

function openDescriptors(settings: Settings, host: WasiHost): DescriptorTable {
  const table = new DescriptorTable(settings.maxDescriptors);
  table.add(() => new InputStream(settings.stdin, host));
  table.add(() => new OutputStream(1, settings.stdout, host));
  table.add(() => new OutputStream(2, settings.stderr, host));
  const times = new FileTimes();
  try {
    for (const mount of settings.mounts) table.add(() => openMount(mount, times));
  } catch (error) {
    table.closeAll();
    throw error;
  }
  return table;
}

export function openSession(settings: Settings, host: WasiHost): WasiSession {
  const descriptors = openDescriptors(settings, host);
  const shared = { settings, host, descriptors, memory: new GuestMemory(host), startedMs: performance.now() };
  return {
    get(namespace, name) {
      const call = findCall(namespace, name);
      if (!call) return undefined;
      const guest: Guest = { ...shared, unstable: namespace === 'wasi_unstable' };
      return (...args: (number | bigint)[]) => {
        const unsigned = args.map((arg) => (typeof arg === 'number' ? arg >>> 0 : BigInt.asUintN(64, arg)));
        return errnoOf(() => call.run(guest, ...(unsigned as never[])));
      };
    },
    close: () => descriptors.closeAll(),
  };
}
