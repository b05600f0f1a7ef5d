import * as format from './format.js';
import type { ValueType } from './types.js';

const NUMBER_TYPES = new Map<number, ValueType>([
  [format.I32, 'i32'],
  [format.I64, 'i64'],
  [format.F32, 'f32'],
  [format.F64, 'f64'],
  [format.V128, 'v128'],
]);

/** In the order of their codes. */
const ABSTRACT_HEAP_TYPES = [
  'exn',
  'array',
  'struct',
  'i31',
  'eq',
  'any',
  'extern',
  'func',
  'none',
  'noextern',
  'nofunc',
  'noexn',
];

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Reads the binary format's primitives, and throws a `RangeError` rather than pass the end. */
export class Cursor {
  // Declared only, so that the engine sees each field hold one kind of value from the start.
  declare readonly bytes: Uint8Array;
  declare at: number;

  constructor(bytes: Uint8Array, at: number) {
    this.bytes = bytes;
    this.at = at;
  }

  byte(): number {
    this.skip(1);
    return this.bytes[this.at - 1] as number;
  }

  unknown(what = 'type', at = this.at - 1): never {
    throw new RangeError(`the ${what} at byte ${at} is unknown to gims`);
  }

  /** Consumes the next byte if it is `byte`. */
  accept(byte: number): boolean {
    if (this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  /** Whether the next number is below zero and one byte long: the code of a type, rather than an index. */
  isAtTypeCode(): boolean {
    return ((this.bytes[this.at] ?? 0) & 0xc0) === 0x40;
  }

  skip(length: number): void {
    this.at += length;
    if (this.at > this.bytes.length) throw new RangeError('cut short');
  }

  /** An unsigned LEB128 number, exact up to 2^53. It also steps over a signed one. */
  number(): number {
    let byte = this.byte();
    let value = byte & 0x7f;
    for (let scale = 128; byte & 0x80; scale *= 128) {
      byte = this.byte();
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  name(): string {
    const length = this.number();
    this.skip(length);
    return decoder.decode(this.bytes.subarray(this.at - length, this.at));
  }

  vector<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    const count = this.number();
    if (count > format.MAX_ENTRIES) this.unknown();
    while (items.length < count) items.push(read());
    return items;
  }

  valueType(): ValueType {
    const code = this.byte();
    if (code !== format.REF && code !== format.REF_NULL) {
      return NUMBER_TYPES.get(code) ?? nullable(ABSTRACT_HEAP_TYPES[code - format.FIRST_HEAP_TYPE]);
    }
    const heap = this.heapType();
    if (code === format.REF) return `(ref ${heap})`;
    return typeof heap === 'string' ? nullable(heap) : `(ref null ${heap})`;
  }

  /** An abstract heap type's name, or a type's index. */
  heapType(): string | number {
    if (!this.isAtTypeCode()) return this.number();
    // Any other code may be a prefix, after which the reader would be out of step.
    return ABSTRACT_HEAP_TYPES[this.byte() - format.FIRST_HEAP_TYPE] ?? this.unknown();
  }
}

/** The short name of a nullable reference: `funcref`, `nullfuncref`. Packed field types have no name here. */
function nullable(heapType = ''): ValueType {
  return `${heapType.replace(/^no(ne)?/, 'null')}ref`;
}
