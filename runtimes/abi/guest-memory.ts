import { DEFAULT_MAX_VALUE_BYTES } from '../core/bounds.js';
import type { CallState } from '../core/call-state.js';
import { GimsError } from '../core/errors.js';
import { type Limits } from '../core/limits.js';
import { badGuestValue } from './scalars.js';

export type Realloc = (old: number, oldSize: number, align: number, size: number) => number;

/** What is needed of the `Guest` whose memory this is. */
interface MemoryOwner {
  readonly memory: WebAssembly.Memory | undefined;
  readonly realloc: Realloc | undefined;
  readonly isMemoryExposed: boolean;
  readonly limits: Limits;
  readonly calls: Pick<CallState, 'remainingMs'>;
  abortAllocation(error: unknown): unknown;
}

/** How much of a value is lifted between two looks at the clock: a millisecond or two of work. */
const BYTES_BETWEEN_LOOKS = 2 ** 19;

const NO_MEMORY = /* @__PURE__ */ new ArrayBuffer(0);

/**
 * A guest's memory, as generated code reads and writes it.
 *
 * Growth leaves the cached views empty (or, if the memory is shared, short), so the bounds check that precedes
 * every access is also what renews them. Read a view from here after the last guest call, never before it.
 */
export class GuestMemory {
  u8 = new Uint8Array(NO_MEMORY);
  i8 = new Int8Array(NO_MEMORY);
  u16 = new Uint16Array(NO_MEMORY);
  i16 = new Int16Array(NO_MEMORY);
  u32 = new Uint32Array(NO_MEMORY);
  i32 = new Int32Array(NO_MEMORY);
  u64 = new BigUint64Array(NO_MEMORY);
  i64 = new BigInt64Array(NO_MEMORY);
  f32 = new Float32Array(NO_MEMORY);
  f64 = new Float64Array(NO_MEMORY);
  /** @internal For words that are not aligned. */
  view = new DataView(NO_MEMORY);

  /** The second half of the string or list that was lowered last; its pointer was returned. */
  length = 0;

  /** @internal Copies of arguments that view this memory, which an allocation may overwrite or detach. */
  copies: WeakMap<object, object> | undefined = undefined;
  /** @internal Bytes of the value being lifted, decoded at once for the strings in them. */
  batch = '';
  /** @internal */
  batchStart = 0;
  /** @internal */
  batchEnd = 0;
  /** @internal */
  stringsSinceBatch = 0;
  /** @internal Whether the guest's allocator must never be asked to grow a block. */
  allocatesOnce = false;
  readonly #guest: MemoryOwner;
  readonly #maxValueBytes: number;
  /** What the value being lifted has been charged, and how far that may go before the limits are looked at. */
  #charged = 0;
  #chargedAtNextLook = 0;
  /** Replaces itself with the guest's allocator, which does not exist yet when the imports are bound. */
  #realloc: Realloc = (...args) => {
    if (!this.#guest.realloc) throw badGuestValue('no allocator before its start function had returned');
    return (this.#realloc = this.#guest.realloc)(...args);
  };

  /** @internal */
  constructor(guest: MemoryOwner) {
    this.#guest = guest;
    this.#maxValueBytes = guest.limits.maxValueBytes ?? DEFAULT_MAX_VALUE_BYTES;
  }

  /** Checks that `size` bytes lie at a pointer from the guest, and returns it unsigned. */
  check(pointer: number, size: number, align: number): number {
    const start = pointer >>> 0;
    if (start + size >= this.u8.length || (start & (align - 1)) !== 0) this.#checkAfresh(start, size, align);
    return start;
  }

  /** Has the guest allocate; it owns the block. */
  allocate(size: number, align: number): number {
    if (size > 0xffffffff) throw tooLarge(size);
    return this.reallocate(0, 0, size, align);
  }

  /** @internal */
  reallocate(old: number, oldSize: number, size: number, align: number): number {
    let pointer: number;
    try {
      pointer = this.#realloc(old, oldSize, align, size);
    } catch (error) {
      throw this.#guest.abortAllocation(error);
    }
    return this.check(pointer, size, align);
  }

  /** Begins to count one guest value against `maxValueBytes`. */
  startValue(): void {
    this.#charged = 0;
    this.#chargedAtNextLook = Math.min(BYTES_BETWEEN_LOOKS, this.#maxValueBytes);
    this.batchEnd = this.stringsSinceBatch = 0;
  }

  /** Counts host memory before it is taken: many pointers to one block make a small value huge. */
  charge(bytes: number): void {
    if ((this.#charged += bytes) > this.#chargedAtNextLook) this.#checkLimits();
  }

  /** For a long list, now and then: lifting uses no gas, so nothing else would look at the clock. */
  checkTime(): void {
    this.#guest.calls.remainingMs();
  }

  /** @internal How much more the value may be charged. */
  get bytesLeft(): number {
    return this.#maxValueBytes - this.#charged;
  }

  /** @internal */
  isViewedBy(view: ArrayBufferView): boolean {
    // Reading `buffer` is slow on a small array, and only a host that has seen the memory can hold a view of it.
    return this.#guest.isMemoryExposed && view.buffer === this.#guest.memory?.buffer;
  }

  setPointer(at: number, pointer: number): void {
    this.u32[at >>> 2] = pointer;
  }

  /** Stores the string or list that was lowered last. */
  setSequence(at: number, pointer: number): void {
    this.u32[at >>> 2] = pointer;
    this.u32[(at >>> 2) + 1] = this.length;
  }

  /** @internal */
  renew(): void {
    if (!this.#guest.memory) throw badGuestValue('a pointer before its start function had returned');
    const buffer = this.#guest.memory.buffer;
    if (buffer === this.u8.buffer) return;
    this.u8 = new Uint8Array(buffer);
    this.i8 = new Int8Array(buffer);
    this.u16 = new Uint16Array(buffer);
    this.i16 = new Int16Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u64 = new BigUint64Array(buffer);
    this.i64 = new BigInt64Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.view = new DataView(buffer);
  }

  #checkLimits(): void {
    if (this.bytesLeft < 0) {
      throw new GimsError(
        'limit',
        `the guest's value would take more than maxValueBytes (${this.#maxValueBytes})`,
      );
    }
    this.checkTime();
    this.#chargedAtNextLook = Math.min(this.#charged + BYTES_BETWEEN_LOOKS, this.#maxValueBytes);
  }

  #checkAfresh(start: number, size: number, align: number): void {
    this.renew();
    if (start % align !== 0)
      throw badGuestValue(`the pointer ${start}, which is not aligned to ${align} bytes`);
    if (start + size > this.u8.length) {
      throw badGuestValue(`${size} bytes at ${start}, beyond its memory of ${this.u8.length} bytes`);
    }
  }
}

// Apart, so that the method which throws it stays small enough to be inlined.
function tooLarge(size: number): GimsError {
  return new GimsError('limit', `${size} bytes do not fit in a guest's memory`);
}
