// One small function per type, rather than one that takes a range, so that the engine inlines each.
// They are declarations because a bundler turns a constant into a variable, which must be read at every call.
import { classOf, isPlainData, isThenable } from '../core/realm.js';
import { describeValue } from '../core/text.js';
import { expected, Problem } from './problem.js';

export type Check = (value: unknown) => Problem | undefined;

const LONG = 'a bigint or safe integer';

export function checkBool(value: unknown): Problem | undefined {
  return typeof value === 'boolean' ? undefined : expected('a boolean', value);
}

export function checkFlag(value: unknown): Problem | undefined {
  return value === undefined ? undefined : checkBool(value);
}

export function checkI8(value: unknown): Problem | undefined {
  return typeof value === 'number' && (value << 24) >> 24 === value
    ? undefined
    : notInteger('i8', -128, 127, value);
}

export function checkU8(value: unknown): Problem | undefined {
  return typeof value === 'number' && (value & 0xff) === value ? undefined : notInteger('u8', 0, 255, value);
}

export function checkI16(value: unknown): Problem | undefined {
  return typeof value === 'number' && (value << 16) >> 16 === value
    ? undefined
    : notInteger('i16', -32768, 32767, value);
}

export function checkU16(value: unknown): Problem | undefined {
  return typeof value === 'number' && (value & 0xffff) === value
    ? undefined
    : notInteger('u16', 0, 65535, value);
}

export function checkI32(value: unknown): Problem | undefined {
  return typeof value === 'number' && (value | 0) === value
    ? undefined
    : notInteger('i32', -(2 ** 31), 2 ** 31 - 1, value);
}

export function checkU32(value: unknown): Problem | undefined {
  return typeof value === 'number' && value >>> 0 === value
    ? undefined
    : notInteger('u32', 0, 2 ** 32 - 1, value);
}

export function checkI64(value: unknown): Problem | undefined {
  return (typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value))
    ? undefined
    : notInteger('i64', -(2n ** 63n), 2n ** 63n - 1n, value, LONG);
}

export function checkU64(value: unknown): Problem | undefined {
  return (
    typeof value === 'bigint'
      ? BigInt.asUintN(64, value) === value
      : Number.isSafeInteger(value) && (value as number) >= 0
  )
    ? undefined
    : notInteger('u64', 0, 2n ** 64n - 1n, value, LONG);
}

export function checkFloat(value: unknown): Problem | undefined {
  return typeof value === 'number' ? undefined : expected('a number', value);
}

export function checkString(value: unknown): Problem | undefined {
  return typeof value === 'string' && value.isWellFormed() ? undefined : notText(value);
}

export function checkCString(value: unknown): Problem | undefined {
  return (
    checkString(value) ??
    ((value as string).includes('\0') ? expected('a string without NUL', value) : undefined)
  );
}

export function checkChar(value: unknown): Problem | undefined {
  if (typeof value !== 'string') return expected('one character', value);
  const units = (value.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  return value.length === units ? checkString(value) : expected('one character', value);
}

/** Every field may be an option, so a promise or a map would pass for "none set". A user's own iterable may. */
export function checkRecord(value: unknown): Problem | undefined {
  return isPlainData(value) || (classOf(value) === 'Object' && !isThenable(value))
    ? undefined
    : expected('an object', value);
}

/** Every flag may be missing, so a list or set of names would pass for "none set". */
export function checkFlags(value: unknown): Problem | undefined {
  return isPlainData(value) ? undefined : expected('an object of booleans', value);
}

export function checkArray(value: unknown): Problem | undefined {
  return Array.isArray(value) ? undefined : expected('an array', value);
}

export function checkMap(value: unknown): Problem | undefined {
  return value instanceof Map || classOf(value) === 'Map' ? undefined : expected('a Map', value);
}

export function checkTuple(value: unknown, length: number): Problem | undefined {
  return Array.isArray(value) && value.length === length
    ? undefined
    : expected(`an array of length ${length}`, value);
}

export function notACase(value: unknown, cases: readonly string[]): Problem {
  const shown = cases.slice(0, 12).map(describeValue).join(', ');
  return expected(`one of ${shown}${cases.length > 12 ? ', …' : ''}`, value);
}

export function notATag(value: unknown, cases: readonly string[]): Problem {
  if (checkRecord(value)) return expected('an object with a tag', value);
  return notACase((value as { tag?: unknown }).tag, cases).at('tag');
}

/** Reads a field such as `toString`, which is missing unless the value has more than every object inherits. */
export function field<Value, Key extends keyof Value>(value: Value, key: Key): Value[Key] {
  const found = value[key];
  return typeof found === 'function' ? (undefined as Value[Key]) : found;
}

function notInteger(
  type: string,
  min: bigint | number,
  max: bigint | number,
  value: unknown,
  kind = 'an integer',
): Problem {
  return expected(`${type} (${kind} from ${min} to ${max})`, value);
}

function notText(value: unknown): Problem {
  if (typeof value !== 'string') return expected('a string', value);
  return new Problem(`the string has a lone surrogate at index ${value.search(/\p{Cs}/u)}`);
}
