import type { GuestMemory } from './guest-memory.js';
import { encodeInto } from '../core/utf8.js';

/** Up to this many UTF-16 units, a loop beats the call into the engine's encoder. */
const SHORT = 64;
/** A longer string is not worth keeping room for. */
const MAX_SCRATCH_BYTES = 4 << 20;

const encoder = /* @__PURE__ */ new TextEncoder();
/** Room to encode a string in before its size is known. Taken while in use: an allocator may call an import, which may call another plug-in. */
let spareScratch: Uint8Array | undefined;
/** The same for short ASCII, four characters to a word. */
let spareWords: Int32Array | undefined;

/** Returns the pointer and leaves the length in `memory.length`. The string is well-formed. */
export function lowerString(memory: GuestMemory, value: string): number {
  const { length } = value;
  if (length > SHORT) return lowerLong(memory, value);
  if (memory.allocatesOnce) return lowerStaged(memory, value);

  // Written as if it were ASCII, because reading a string twice costs more than a rare second allocation.
  const start = memory.reallocate(0, 0, length, 1);
  const { view } = memory;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    const a = value.charCodeAt(i);
    const b = value.charCodeAt(i + 1);
    const c = value.charCodeAt(i + 2);
    const d = value.charCodeAt(i + 3);
    if ((a | b | c | d) >= 0x80) return lowerEncoded(memory, value, start, length);
    view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < length; i++) {
    const code = value.charCodeAt(i);
    if (code >= 0x80) return lowerEncoded(memory, value, start, length);
    view.setUint8(start + i, code);
  }
  memory.length = length;
  return start;
}

export function lowerCString(memory: GuestMemory, value: string): number {
  return lowerString(memory, `${value}\0`);
}

function takeScratch(size: number): Uint8Array {
  const scratch = spareScratch;
  spareScratch = undefined;
  return scratch && scratch.length >= size ? scratch : new Uint8Array(Math.min(2 * size, MAX_SCRATCH_BYTES));
}

/**
 * Learns the size before it allocates, since copying the words costs less than reading the string twice. Sharing a
 * loop with `lowerString` would add a tenth to that.
 */
function lowerStaged(memory: GuestMemory, value: string): number {
  const { length } = value;
  const words = (spareWords ??= new Int32Array(SHORT / 4));
  const wordCount = length >> 2;
  let bits = 0;
  for (let word = 0; word < wordCount; word++) {
    const a = value.charCodeAt(4 * word);
    const b = value.charCodeAt(4 * word + 1);
    const c = value.charCodeAt(4 * word + 2);
    const d = value.charCodeAt(4 * word + 3);
    bits |= a | b | c | d;
    words[word] = a | (b << 8) | (c << 16) | (d << 24);
  }
  for (let i = 4 * wordCount; i < length; i++) bits |= value.charCodeAt(i);
  if (bits >= 0x80) return lowerEncoded(memory, value, 0, 0);

  spareWords = undefined;
  const start = memory.reallocate(0, 0, length, 1);
  const { view } = memory;
  for (let word = 0; word < wordCount; word++) view.setInt32(start + 4 * word, words[word]!, true);
  for (let i = 4 * wordCount; i < length; i++) view.setUint8(start + i, value.charCodeAt(i));
  memory.length = length;
  spareWords = words;
  return start;
}

/** `old` is the block that was too small, if any. */
function lowerEncoded(memory: GuestMemory, value: string, old: number, oldSize: number): number {
  const scratch = takeScratch(3 * SHORT);
  const length = encodeInto(value, scratch);
  const start = memory.reallocate(old, oldSize, length, 1);
  const { u8 } = memory;
  for (let i = 0; i < length; i++) u8[start + i] = scratch[i]!;
  memory.length = length;
  spareScratch = scratch;
  return start;
}

/** Encoded on the host first, so that the guest allocates once, and exactly. */
function lowerLong(memory: GuestMemory, value: string): number {
  const most = value.length * 3;
  const scratch = most > MAX_SCRATCH_BYTES ? undefined : takeScratch(most);
  const bytes = scratch?.subarray(0, encoder.encodeInto(value, scratch).written) ?? encoder.encode(value);
  const start = memory.allocate(bytes.length, 1);
  memory.u8.set(bytes, start);
  memory.length = bytes.length;
  spareScratch = scratch ?? spareScratch;
  return start;
}
