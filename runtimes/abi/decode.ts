// Turns bytes into a string by the fastest way that this engine has for their length. Thresholds are measured.
import { GimsError } from '../core/errors.js';
import { nodeProcess } from '../core/node.js';
import { classOf, isError } from '../core/realm.js';
import { decodeInto } from '../core/utf8.js';

/** Up to this many bytes, a loop beats the call into the engine's decoder. */
export const SHORT_BYTES = 48;
/** From here on, Node's own routines repay the extra calls. */
const LONG_BYTES = 512;
const MAX_UNITS = 1 << 20;

function findNode(): { buffers: typeof import('node:buffer'); hasSlowDecoder: boolean } | undefined {
  const process = nodeProcess();
  const buffers = process?.getBuiltinModule?.('node:buffer');
  // Beyond ASCII, V8 11 decodes at half the speed of a loop here; V8 13 is faster than the loop.
  return buffers?.isAscii && { buffers, hasSlowDecoder: parseInt(process?.versions?.v8 ?? '') < 12 };
}

const node = /* @__PURE__ */ findNode();
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
let latin1: TextDecoder | undefined;
let units = /* @__PURE__ */ new Uint16Array(SHORT_BYTES);

/** An array of each short length, to hand to `String.fromCharCode` without allocating. */
const arrays: number[][] = [];

function arrayOf(length: number): number[] {
  while (arrays.length <= length) arrays.push(Array.from(arrays, () => 0));
  return arrays[length]!;
}

/** `undefined` if the bytes are not UTF-8. */
export function decodeShort(u8: Uint8Array, start: number, length: number): string | undefined {
  const codes = arrayOf(length);
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= codes[i] = u8[start + i]!;
  return bits < 0x80
    ? String.fromCharCode.apply(undefined, codes)
    : decodeShortBeyondAscii(u8, start, length);
}

export function decodeShortBeyondAscii(u8: Uint8Array, start: number, length: number): string | undefined {
  const decoded = units;
  const count = decodeInto(u8, start, length, decoded);
  if (count < 0) return undefined;
  const codes = arrayOf(count);
  for (let i = 0; i < count; i++) codes[i] = decoded[i]!;
  return String.fromCharCode.apply(undefined, codes);
}

/** Browsers refuse to decode shared memory. */
function viewOf(u8: Uint8Array, start: number, length: number): Uint8Array {
  return node || classOf(u8.buffer) === 'ArrayBuffer'
    ? u8.subarray(start, start + length)
    : u8.slice(start, start + length);
}

/** `undefined` if the bytes are not UTF-8. */
export function decodeLong(u8: Uint8Array, start: number, length: number): string | undefined {
  try {
    if (node && length >= LONG_BYTES) {
      const { Buffer, isAscii } = node.buffers;
      const bytes = Buffer.from(u8.buffer, start, length);
      if (isAscii(bytes)) return bytes.toString('latin1');
      if (node.hasSlowDecoder && length <= MAX_UNITS) {
        if (units.length < length) units = new Uint16Array(Math.min(2 * length, MAX_UNITS));
        const count = decodeInto(u8, start, length, units);
        return count < 0 ? undefined : Buffer.from(units.buffer, 0, 2 * count).toString('utf16le');
      }
    }
    return utf8.decode(viewOf(u8, start, length));
  } catch (cause) {
    if (isError(cause, 'TypeError')) return undefined;
    throw new GimsError('limit', `a string of ${length} bytes is more than this engine can hold`, { cause });
  }
}

/** A character for each byte; only those for ASCII are the same on every engine. */
export function decodeBytewise(u8: Uint8Array, start: number, length: number): string {
  if (node) return node.buffers.Buffer.from(u8.buffer, start, length).toString('latin1');
  return (latin1 ??= new TextDecoder('latin1')).decode(viewOf(u8, start, length));
}
