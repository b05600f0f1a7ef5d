// The engine's own generator was seeded when the guest was built, so every instance would repeat one sequence.
import type { ScriptMemory } from './memory.js';

/** How many numbers of `Math.random` come from one call to the host. */
const BATCH = 256;

export function randomnessOf(memory: ScriptMemory): { random: () => number; crypto: object } {
  function getRandomValues<View extends ArrayBufferView>(view: View): View {
    const { buffer, byteOffset, byteLength } = view;
    const mark = memory.mark();
    const address = memory.allocate(byteLength, 1);
    memory.shell.fillRandomly(address, byteLength);
    new Uint8Array(buffer, byteOffset, byteLength).set(memory.u8.subarray(address, address + byteLength));
    memory.release(mark);
    return view;
  }

  const words = new Uint32Array(2 * BATCH);
  let used = words.length;
  function random(): number {
    if (used === words.length) {
      getRandomValues(words);
      used = 0;
    }
    return ((words[used++]! >>> 11) * 2 ** 32 + words[used++]!) / 2 ** 53;
  }

  /** Of version 4, as RFC 9562 lays it out. */
  function randomUUID(): string {
    const digits = getRandomValues(new Uint8Array(36));
    return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (letter, index: number) =>
      (letter === 'x' ? digits[index]! % 16 : 8 + (digits[index]! % 4)).toString(16),
    );
  }

  return { random, crypto: { getRandomValues, randomUUID } };
}
