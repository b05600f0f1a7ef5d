// What a value from a guest takes on the JavaScript heap, for `maxValueBytes`.
// The figures are V8's with 8-byte references, which is the most that it takes; a test holds them against the heap.
import type { ListType, MapType, Type } from '../../spec/model.js';
import { childrenOf, perType, resolve } from '../../spec/types.js';
import { isTaggedOption, numbersIn } from './types.js';

const REFERENCE = 8;
const BOXED_NUMBER = 16;
const BIGINT = 24;
/** With the padding after its text. */
const STRING = 24;
const OBJECT = 24;
/** An array's elements lie apart from it, behind a header of their own. */
const ARRAY = 48;
const TYPED_ARRAY = 216;
const MAP = 184;
/** The links of an entry, and as much again for the whole entry, since a map's table may be half empty. */
const MAP_ENTRY = 40;

/** From this many properties on, an object is a hash table. */
const MANY_PROPERTIES = 1020;
const HASHED_PROPERTY = 64;

const sum = (amounts: readonly number[]): number => amounts.reduce((total, amount) => total + amount, 0);

function objectBytes(properties: readonly number[]): number {
  return (
    OBJECT + sum(properties) + (properties.length < MANY_PROPERTIES ? 0 : HASHED_PROPERTY * properties.length)
  );
}

/** The value and the reference to it, at their largest, but not the contents of its strings, lists and maps. */
const heapBytes: (type: Type) => number = perType((type) => REFERENCE + ownBytes(type));

function ownBytes(written: Type): number {
  const type = resolve(written);
  const parts = childrenOf(type).map(heapBytes);
  const largestPart = parts.reduce((most, part) => Math.max(most, part), REFERENCE);
  switch (type.kind) {
    case 'bool':
    case 'i8':
    case 'u8':
    case 'i16':
    case 'u16':
    case 'enum':
      return 0;
    // An engine boxes an `i32` only if its references are four bytes, and then everything else is smaller too.
    case 'i32':
      return BOXED_NUMBER / 2;
    case 'u32':
    case 'f32':
    case 'f64':
      return BOXED_NUMBER;
    case 'i64':
    case 'u64':
      return BIGINT;
    case 'char':
    case 'string':
    case 'cstring':
      return STRING;
    case 'list':
      return numbersIn(type) ? TYPED_ARRAY : ARRAY;
    case 'map':
      return MAP;
    case 'tuple':
      return ARRAY + sum(parts);
    case 'record':
      return objectBytes(parts);
    case 'flags':
      return objectBytes(type.flags.map(() => REFERENCE));
    case 'option':
      return isTaggedOption(type) ? objectBytes([REFERENCE, largestPart]) : largestPart - REFERENCE;
    case 'result':
    case 'variant':
      return objectBytes([REFERENCE, largestPart]);
  }
}

/** For each element of a list that is not a typed array, or each entry of a map. */
export function bytesPerElement(type: ListType | MapType): number {
  return type.kind === 'list'
    ? heapBytes(type.element)
    : MAP_ENTRY + heapBytes(type.key) + heapBytes(type.value);
}
