// What a value from a guest takes on the JavaScript heap, for `maxValueBytes`.
// The figures are V8's with 8-byte references, which is the most that it takes; a test holds them against the heap.
import { hostShapeOf } from '../../spec/host-shape.js';
import { layoutOf } from '../../spec/layout.js';
import type { Type } from '../../spec/model.js';
import { childrenOf, perType, resolve } from '../../spec/types.js';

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
const GUEST_OBJECT = 120;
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

function ownBytes(type: Type): number {
  const shape = hostShapeOf(type);
  switch (shape.is) {
    case 'boolean':
    case 'enum':
      return 0;
    case 'number':
      // An engine boxes an `i32` only if its references are four bytes, and then everything else is smaller too.
      if (shape.kind === 'i32') return BOXED_NUMBER / 2;
      return layoutOf(type).size < 4 ? 0 : BOXED_NUMBER;
    case 'bigint':
      return BIGINT;
    case 'string':
      return STRING;
    case 'object':
      return shape.handle.resource.implementer === 'guest' ? GUEST_OBJECT : 0;
    case 'typed array':
      return TYPED_ARRAY;
    case 'array':
      return ARRAY;
    case 'map':
      return MAP;
    case 'tuple':
      return ARRAY + sum(shape.items.map(heapBytes));
    case 'record':
      return objectBytes(shape.fields.map((field) => heapBytes(field.type)));
    case 'flags':
      return objectBytes(shape.type.flags.map(() => REFERENCE));
    case 'optional':
      return heapBytes(shape.value) - REFERENCE;
    case 'tagged': {
      const largest = childrenOf(resolve(type)).reduce(
        (most, part) => Math.max(most, heapBytes(part)),
        REFERENCE,
      );
      return objectBytes([REFERENCE, largest]);
    }
  }
}

/** For each `element` of a list, or each entry of a map. */
export function bytesPerElement(sequence: Type, element: Type): number {
  const shape = hostShapeOf(sequence);
  if (shape.is === 'typed array') return layoutOf(element).size;
  return shape.is === 'map' ? MAP_ENTRY + heapBytes(shape.key) + heapBytes(shape.value) : heapBytes(element);
}
