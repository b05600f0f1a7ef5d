import { GimsError } from '../core/errors.js';
import { isByteArray, isOutOfRange } from '../core/realm.js';
import { decodedBytes } from '../core/utf8.js';
import type { ExternType as Description } from '../wasm/types.js';
import { address, askEngine, ExternBase, hold, sizesOf } from './extern.js';
import { checkCount, checkInstance, refusal, wrongValue } from './refusal.js';
import { Owner } from './owner.js';
import { ownerIn, type Store } from './store.js';
import { MemoryType } from './types.js';

export const PAGE_BYTES = 65536;
const NO_BYTES = new Uint8Array();
const NO_VIEW = new DataView(NO_BYTES.buffer);

function encode(text: string): Uint8Array {
  if (typeof text === 'string' && text.isWellFormed()) return new TextEncoder().encode(text);
  throw wrongValue('text', 'a string with no lone surrogate', text);
}

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/**
 * Linear memory. Every read is a copy, and every access is checked against the current size.
 *
 * @example
 * const memory = new Memory(store, new MemoryType(1, 16));
 * const length = memory.writeString(0, 'Hello');
 * console.log(memory.readString(0, length));
 */
export class Memory extends ExternBase<MemoryType> {
  /** @internal */
  readonly raw: () => WebAssembly.Memory;
  /** Its length drops to 0 when the memory grows, which shows that `#view` is stale. */
  #bytes: Uint8Array = NO_BYTES;
  #view: DataView = NO_VIEW;

  /** Makes a memory of `type.minimum` pages, filled with zeros, for instances to import. */
  constructor(store: Store, type: MemoryType);
  /** @internal */
  constructor(owner: Owner, type: MemoryType, raw: WebAssembly.Memory);
  constructor(home: Store | Owner, type: MemoryType, raw?: WebAssembly.Memory) {
    super(home instanceof Owner ? home : ownerIn(home, 'memory'), checkInstance('type', type, MemoryType));
    const create = (): WebAssembly.Memory =>
      new WebAssembly.Memory({ ...sizesOf(type), shared: type.shared });
    if (!raw) this.#checkLimit(type.minimum);
    this.raw = hold(this.owner, raw ?? askEngine(`create ${String(type)}`, create));
    this.owner.onClose(() => {
      this.#bytes = NO_BYTES;
      this.#view = NO_VIEW;
    });
  }

  /** The current size, in pages of 64 KiB. */
  get size(): number {
    return this.dataSize / PAGE_BYTES;
  }

  /** The current size, in bytes. */
  get dataSize(): number {
    return this.buffer.byteLength;
  }

  /** The memory itself, not a copy. It is detached when the memory grows: read it afresh after a call. */
  get buffer(): ArrayBuffer {
    return this.raw().buffer;
  }

  /** Adds pages and returns the old size. Past the maximum or `maxMemoryBytes`, it throws a `limit` error. */
  grow(pages: number): number {
    const { size } = this;
    this.#checkLimit(size + checkCount('pages', pages));
    askEngine(`grow the memory from ${size} to ${size + pages} pages`, () =>
      this.raw().grow(address(this.type, pages)),
    );
    return size;
  }

  /** A copy of `length` bytes from `offset`. */
  readBytes(offset: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = this.range(offset, length);
    this.#checkValueSize(length);
    return bytes.slice();
  }

  /** Copies `bytes` to `offset`. If they do not all fit, it throws and changes nothing. */
  writeBytes(offset: number, bytes: Uint8Array | Int8Array | readonly number[]): void {
    const checked = toBytes(bytes);
    this.range(offset, checked.length).set(checked);
  }

  /** Decodes `length` bytes of UTF-8. Anything else is a `guest-value` error. */
  readString(offset: number, length: number): string {
    const bytes = this.readBytes(offset, length);
    if (2 * length > this.owner.budget.maxValueBytes) this.#checkValueSize(decodedBytes(bytes, 0, length));
    try {
      return decoder.decode(bytes);
    } catch (cause) {
      throw new GimsError('guest-value', `the ${length} bytes at ${offset} are not a UTF-8 string`, {
        cause,
      });
    }
  }

  /** Writes UTF-8 and returns the number of bytes. */
  writeString(offset: number, text: string): number {
    const bytes = encode(text);
    this.writeBytes(offset, bytes);
    return bytes.length;
  }

  /** Decodes UTF-8 up to the first NUL. */
  readCString(offset: number): string {
    const start = this.range(offset, 0).byteOffset;
    const length = new Uint8Array(this.buffer, start).indexOf(0);
    if (length < 0) throw new GimsError('guest-value', `the string at ${offset} has no NUL to end it`);
    return this.readString(offset, length);
  }

  /** Writes UTF-8 and a NUL, and returns the number of bytes with the NUL. */
  writeCString(offset: number, text: string): number {
    if (typeof text !== 'string' || text.includes('\0'))
      throw wrongValue('text', 'a string with no NUL', text);
    return this.writeString(offset, `${text}\0`);
  }

  /** @internal A view that is good until the memory grows. */
  range(offset: number, length: number): Uint8Array<ArrayBuffer> {
    const { buffer } = this;
    this.#checkRange(offset, length, buffer.byteLength);
    return new Uint8Array(buffer, offset, length);
  }

  /** @internal All of the memory, once it is sure to hold `width` bytes at `offset`. */
  viewFor(offset: number, width: number): DataView {
    if (!(Number.isInteger(offset) && offset >= 0 && offset + width <= this.#bytes.length)) {
      const { buffer } = this;
      this.#checkRange(offset, width, buffer.byteLength);
      this.#bytes = new Uint8Array(buffer);
      this.#view = new DataView(buffer);
    }
    return this.#view;
  }

  #checkValueSize(size: number): void {
    const { maxValueBytes } = this.owner.budget;
    if (size <= maxValueBytes) return;
    throw new GimsError('limit', `cannot read ${size} bytes: maxValueBytes is ${maxValueBytes}`);
  }

  #checkLimit(pages: number): void {
    const { maxMemoryBytes = Infinity } = this.owner.budget.limits;
    if (pages * PAGE_BYTES <= maxMemoryBytes) return;
    throw new GimsError('limit', `a memory cannot have ${pages} pages: maxMemoryBytes is ${maxMemoryBytes}`);
  }

  #checkRange(offset: number, length: number, size: number): void {
    if (!Number.isInteger(offset)) throw wrongValue('offset', 'a whole number', offset);
    if (!Number.isInteger(length)) throw wrongValue('length', 'a whole number', length);
    if (offset < 0 || length < 0 || offset + length > size) {
      throw refusal('bounds', `offset ${offset} with length ${length} is outside the memory's ${size} bytes`);
    }
  }

  /** @internal */
  override offer(): Description {
    return this.type.describe(this.size);
  }
}

/** Bytes may be signed, as Java's are. */
export function toBytes(bytes: Uint8Array | Int8Array | readonly number[]): ArrayLike<number> {
  if (isByteArray(bytes)) {
    if (isOutOfRange(bytes))
      throw new GimsError('argument', "bytes: the array's buffer is detached, or has shrunk");
    return bytes;
  }
  if (!Array.isArray(bytes)) throw wrongValue('bytes', 'a Uint8Array or an array of bytes', bytes);
  const bad = bytes.findIndex((byte: number) => !Number.isInteger(byte) || byte < -128 || byte > 255);
  if (bad >= 0) throw wrongValue(`bytes[${bad}]`, 'a byte', bytes[bad]);
  return bytes as readonly number[];
}
