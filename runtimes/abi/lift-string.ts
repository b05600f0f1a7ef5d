import { decodeBytewise, decodeLong, decodeShort, decodeShortBeyondAscii, SHORT_BYTES } from './decode.js';
import type { GuestMemory } from './guest-memory.js';
import { badGuestValue } from './scalars.js';
import { decodedBytes } from '../core/utf8.js';

// The short strings of one value mostly lie side by side. Then a batch of memory is decoded in one call, and
// each ASCII string is cut out of the batch.

/** How many strings a value must have shown before a batch is decoded for more. */
const STRINGS_BEFORE_BATCH = 4;
/** A string that is cut from a batch may keep all of it alive, so each string earns only this much. */
const BATCH_BYTES_PER_STRING = 64;
const MAX_BATCH_BYTES = 4096;

export function liftString(memory: GuestMemory, pointer: number, count: number): string {
  const length = count >>> 0;
  const start = pointer >>> 0;
  // What lies in the batch lies in memory.
  if (start < memory.batchStart || start + length >= memory.batchEnd)
    return liftAfresh(memory, start, length);
  return liftFromBatch(memory, start, length);
}

export function liftCString(memory: GuestMemory, pointer: number): string {
  memory.renew();
  const start = memory.check(pointer, 1, 1);
  const end = memory.u8.indexOf(0, start);
  if (end < 0) throw badGuestValue(`a C string at ${start} that has no end`);
  return liftString(memory, start, end - start);
}

function liftFromBatch(memory: GuestMemory, start: number, length: number): string {
  memory.stringsSinceBatch++;
  if (!isAscii(memory, start, length)) {
    if (length > SHORT_BYTES) return liftLong(memory, start, length);
    return charged(memory, decodeShortBeyondAscii(memory.u8, start, length) ?? notUtf8(start), length);
  }
  memory.charge(length);
  const offset = start - memory.batchStart;
  return memory.batch.slice(offset, offset + length);
}

function liftAfresh(memory: GuestMemory, start: number, length: number): string {
  memory.check(start, length, 1);
  if (length <= SHORT_BYTES && startBatch(memory, start)) return liftFromBatch(memory, start, length);
  memory.stringsSinceBatch++;
  if (length > SHORT_BYTES) return liftLong(memory, start, length);
  return charged(memory, decodeShort(memory.u8, start, length) ?? notUtf8(start), length);
}

function liftLong(memory: GuestMemory, start: number, length: number): string {
  // Measuring first takes a pass of its own, so it is done only if the string might not fit.
  const mightNotFit = 2 * length > memory.bytesLeft;
  if (mightNotFit) memory.charge(decodedBytes(memory.u8, start, length));
  const text = decodeLong(memory.u8, start, length) ?? notUtf8(start);
  return mightNotFit ? text : charged(memory, text, length);
}

/** One character beyond Latin-1 makes an engine store every unit of the string in two bytes. */
function charged(memory: GuestMemory, text: string, utf8Length: number): string {
  const { length } = text;
  // For a short string, the look would cost more than the few bytes are worth.
  const isWide = length !== utf8Length && (length <= SHORT_BYTES || /[\u0100-\uffff]/.test(text));
  memory.charge(isWide ? 2 * length : length);
  return text;
}

function isAscii({ view }: GuestMemory, start: number, length: number): boolean {
  let bits = 0;
  if (length < 4) {
    for (let i = 0; i < length; i++) bits |= view.getUint8(start + i);
  } else {
    // The last word may overlap the one before it.
    bits = view.getInt32(start + length - 4, true);
    for (let i = 0; i < length - 4; i += 4) bits |= view.getInt32(start + i, true);
  }
  return (bits & 0x80808080) === 0;
}

function startBatch(memory: GuestMemory, start: number): boolean {
  const isNear = Math.abs(start - memory.batchEnd) < 4 * BATCH_BYTES_PER_STRING;
  memory.batchStart = memory.batchEnd = start;
  if (!isNear || memory.stringsSinceBatch < STRINGS_BEFORE_BATCH) return false;
  const earned = Math.min(memory.stringsSinceBatch * BATCH_BYTES_PER_STRING, MAX_BATCH_BYTES);
  memory.batchEnd = Math.min(start + earned, memory.u8.length);
  memory.charge(memory.batchEnd - start);
  memory.batch = decodeBytewise(memory.u8, start, memory.batchEnd - start);
  memory.stringsSinceBatch = 0;
  return true;
}

function notUtf8(start: number): never {
  throw badGuestValue(`a string at ${start} that is not UTF-8`);
}
