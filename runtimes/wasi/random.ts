import type { WasiHost } from '../core/wasi-provider.js';

/** The most that `getRandomValues` fills at once. */
const CHUNK_BYTES = 1 << 16;

export function fillRandom(host: WasiHost, target: Uint8Array): Uint8Array {
  for (let offset = 0; offset < target.length; offset += CHUNK_BYTES) {
    host.remainingMs();
    // By way of a copy, because `getRandomValues` refuses shared memory.
    const chunk = new Uint8Array(Math.min(CHUNK_BYTES, target.length - offset));
    target.set(crypto.getRandomValues(chunk), offset);
  }
  return target;
}
