import { isByteArray } from '../../core/realm.js';
import { toBytes, type Memory } from '../../store/memory.js';
import { refusal, wrongValue } from '../../store/refusal.js';
import { integerCell, valueCell, type Cell } from '../shared/cells.js';
import { guarded } from './errors.js';

// Java's integers are signed, and a cast lets a program write the unsigned values too.
const BYTE = integerCell('Int8', 1, -0x80, 0xff);
const SHORT = integerCell('Int16', 2, -0x8000, 0xffff);
const INT = valueCell('Int32', 4, 'i32');
const LONG = valueCell('BigInt64', 8, 'i64');
const FLOAT = valueCell('Float32', 4, 'f32');
const DOUBLE = valueCell('Float64', 8, 'f64');

export type ByteArray = Uint8Array | Int8Array;

/** A value to put at the position, or an index and a value. */
type Put<Held> = [value: Held] | [index: number, value: Held];

function checkBetween(what: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw wrongValue(what, `a whole number from 0 to ${most}`, value);
}

function partOf(array: ByteArray, offset = 0, length = array.length - offset): ByteArray {
  checkBetween('offset', offset, array.length);
  return array.subarray(offset, offset + checkBetween('length', length, array.length - offset));
}

/**
 * A little-endian cursor over a memory, not a copy. It keeps working after the memory grows. Without an
 * index, a `get…` or `put…` works at the position and moves past the value.
 *
 * @example
 * const buffer: ByteBuffer = instance.exports.getMemory('memory')!.buffer();
 * buffer.putInt(42).flip();
 * console.log(buffer.getInt()); // 42
 */
export class ByteBuffer {
  readonly #memory: Memory;
  #position = 0;
  /** Until it is set, the limit is the memory's size at the time. */
  #limit: number | undefined;

  /** @internal */
  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** The memory's current size, in bytes. */
  capacity(): number {
    return guarded(() => this.#memory.dataSize);
  }

  /** Where the next `get…` or `put…` happens. It starts at 0. */
  position(): number;
  /** Moves to `position`, which may not be past the limit. */
  position(position: number): this;
  position(position?: number): number | this {
    const limit = this.limit();
    if (position === undefined) return this.#position;
    this.#position = guarded(() => checkBetween('position', position, limit));
    return this;
  }

  /** The first index that may not be used. By default, it is the capacity. */
  limit(): number;
  /** Sets the limit, and moves the position back to it if that is further on. */
  limit(limit: number): this;
  limit(limit?: number): number | this {
    const capacity = this.capacity();
    if (limit === undefined) return this.#limit ?? capacity;
    this.#limit = guarded(() => checkBetween('limit', limit, capacity));
    this.#position = Math.min(this.#position, limit);
    return this;
  }

  /** The number of bytes from the position to the limit. */
  remaining(): number {
    return this.limit() - this.#position;
  }

  /** Whether the position is before the limit. */
  hasRemaining(): boolean {
    return this.remaining() > 0;
  }

  /** Sets the position to 0. */
  rewind(): this {
    return this.position(0);
  }

  /** Sets the limit to the position and the position to 0, to read what was just written. */
  flip(): this {
    return this.limit(this.#position).rewind();
  }

  /** Resets the position and the limit. As in Java, it erases nothing. */
  clear(): this {
    this.#limit = undefined;
    return this.rewind();
  }

  /** Reads a signed byte. */
  get(index?: number): number;
  /** Fills `target`, or `length` bytes of it from `offset`. */
  get(target: ByteArray, offset?: number, length?: number): this;
  get(target?: number | ByteArray, offset?: number, length?: number): number | this {
    if (!isByteArray(target)) return this.#get(BYTE, target);
    guarded(() => {
      const part = partOf(target, offset, length);
      this.#at(undefined, part.length, (at) => part.set(this.#memory.range(at, part.length)));
    });
    return this;
  }

  /** Writes a byte, signed or unsigned. */
  put(...args: Put<number>): this;
  /** Writes `source`, or `length` bytes of it from `offset`. */
  put(source: ByteArray | readonly number[], offset?: number, length?: number): this;
  put(...args: unknown[]): this {
    const [source, offset, length] = args as [number | ByteArray, number?, number?];
    if (typeof source !== 'object') return this.#put(BYTE, args);
    guarded(() => {
      const part = partOf(
        ArrayBuffer.isView(toBytes(source)) ? source : new Uint8Array(source),
        offset,
        length,
      );
      this.#at(undefined, part.length, (at) => this.#memory.writeBytes(at, part));
    });
    return this;
  }

  /** Reads a signed 16-bit integer. */
  getShort(index?: number): number {
    return this.#get(SHORT, index);
  }

  /** Writes a 16-bit integer, signed or unsigned. */
  putShort(...args: Put<number>): this {
    return this.#put(SHORT, args);
  }

  /** Reads a signed 32-bit integer. */
  getInt(index?: number): number {
    return this.#get(INT, index);
  }

  /** Writes a 32-bit integer, signed or unsigned. */
  putInt(...args: Put<number>): this {
    return this.#put(INT, args);
  }

  /** Reads a signed 64-bit integer. */
  getLong(index?: number): bigint {
    return this.#get(LONG, index);
  }

  /** Writes a 64-bit integer, signed or unsigned. */
  putLong(...args: Put<bigint | number>): this {
    return this.#put(LONG, args);
  }

  /** Reads a 32-bit float. */
  getFloat(index?: number): number {
    return this.#get(FLOAT, index);
  }

  /** Writes a 32-bit float. */
  putFloat(...args: Put<number>): this {
    return this.#put(FLOAT, args);
  }

  /** Reads a 64-bit float. */
  getDouble(index?: number): number {
    return this.#get(DOUBLE, index);
  }

  /** Writes a 64-bit float. */
  putDouble(...args: Put<number>): this {
    return this.#put(DOUBLE, args);
  }

  #get<Held>(cell: Cell<Held>, index: number | undefined): Held {
    return guarded(() => this.#at(index, cell.width, (at) => cell.read(this.#memory, at)));
  }

  #put(cell: Cell<unknown>, args: unknown[]): this {
    const index = args.length > 1 ? (args[0] as number) : undefined;
    guarded(() => this.#at(index, cell.width, (at) => cell.write(this.#memory, at, args.at(-1))));
    return this;
  }

  /** The position moves only if `access` succeeds. */
  #at<Result>(index: number | undefined, width: number, access: (at: number) => Result): Result {
    const at = index === undefined ? this.#position : index;
    if (this.#limit !== undefined && at + width > this.#limit) {
      throw refusal(
        'bounds',
        `offset ${at} with length ${width} is past the buffer's limit of ${this.#limit}`,
      );
    }
    const result = access(at);
    if (index === undefined) this.#position += width;
    return result;
  }
}
