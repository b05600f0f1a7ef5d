import type { GuestMemory } from './guest-memory.js';
import { encodeInto } from '../core/utf8.js';

/** Up to this many UTF-16 units, a loop beats the call into the engine's encoder. */
const SHORT = 64;
/** A longer string is not worth keeping room for. */
const MAX_SCRATCH_BYTES = 4 << 20;

const encoder = /* @__PURE__ */ new TextEncoder();
/** Room to encode a string in before its size is known. Taken while in use: an allocator may call an import, which may call another plug-in. */
let spareScratch: Uint8Array | undefined;
/** The same for short ASCII. */
let spareStage: DataView | undefined;

/** Returns the pointer and leaves the length in `memory.length`. The string is well-formed. */
export function lowerString(memory: GuestMemory, value: string): number {
  const { length } = value;
  if (length > SHORT) return lowerLong(memory, value);
  if (memory.allocatesOnce) return lowerStaged(memory, value);

  // Written as if it were ASCII, because reading a string twice costs more than a rare second allocation.
  const start = memory.reallocate(0, 0, length, 1);
  if (!writeAscii(value, memory.view, start)) return lowerEncoded(memory, value, start, length);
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

/** Returns whether it is ASCII. If not, it has written only some of it. */
function writeAscii(value: string, view: DataView, start: number): boolean {
  const { length } = value;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    const a = value.charCodeAt(i);
    const b = value.charCodeAt(i + 1);
    const c = value.charCodeAt(i + 2);
    const d = value.charCodeAt(i + 3);
    if ((a | b | c | d) >= 0x80) return false;
    view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < length; i++) {
    const code = value.charCodeAt(i);
    if (code >= 0x80) return false;
    view.setUint8(start + i, code);
  }
  return true;
}

/** Learns the size before it allocates. Copying the bytes costs less than reading the string twice. */
function lowerStaged(memory: GuestMemory, value: string): number {
  const stage = (spareStage ??= new DataView(new ArrayBuffer(SHORT)));
  if (!writeAscii(value, stage, 0)) return lowerEncoded(memory, value, 0, 0);
  spareStage = undefined;
  const { length } = value;
  const start = memory.reallocate(0, 0, length, 1);
  const { view } = memory;
  let i = 0;
  for (; i + 4 <= length; i += 4) view.setInt32(start + i, stage.getInt32(i, true), true);
  for (; i < length; i++) view.setUint8(start + i, stage.getUint8(i));
  memory.length = length;
  spareStage = stage;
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
