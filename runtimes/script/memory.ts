// A script's view of its own module's memory. Values there are copies on their way, so it is freed like a stack.
import { GuestMemory } from '../abi/guest-memory.js';
import { ORIGIN, type Shell, type Surroundings } from './shell.js';

export class ScriptMemory extends GuestMemory {
  readonly shell: Shell;
  readonly #slots: number;
  readonly #top: number;

  constructor({ shell, buffer, slots, top }: Surroundings) {
    super({
      // The views below never need renewing.
      memory: undefined,
      realloc: (_old, _oldSize, align, size) => shell.allocate(size, align),
      isMemoryExposed: false,
      // Limits are the host's business.
      limits: { maxValueBytes: Infinity },
      calls: { remainingMs: () => Infinity },
      abortAllocation: (error) => error,
    });
    this.shell = shell;
    this.#slots = slots >>> 2;
    this.#top = top >>> 2;
    this.u8 = new Uint8Array(buffer, ORIGIN);
    this.i8 = new Int8Array(buffer, ORIGIN);
    this.u16 = new Uint16Array(buffer, ORIGIN);
    this.i16 = new Int16Array(buffer, ORIGIN);
    this.u32 = new Uint32Array(buffer, ORIGIN);
    this.i32 = new Int32Array(buffer, ORIGIN);
    this.u64 = new BigUint64Array(buffer, ORIGIN);
    this.i64 = new BigInt64Array(buffer, ORIGIN);
    this.f32 = new Float32Array(buffer, ORIGIN);
    this.f64 = new Float64Array(buffer, ORIGIN);
    this.startValue();
  }

  /** What to give `release`. */
  mark(): number {
    return this.u32[this.#top]!;
  }

  /** Frees all that was allocated after `mark`, or else everything. */
  release(mark = 0): void {
    this.u32[this.#top] = mark;
  }

  /** Returns the address of the text as UTF-8, and leaves its count of bytes in `length`. */
  encode(text: string): number {
    const address = this.shell.encode(text);
    this.length = this.u32[this.#slots]!;
    return address;
  }
}

export function liftString(memory: GuestMemory, address: number, count: number): string {
  return count === 0 ? '' : (memory as ScriptMemory).shell.decode(address, count);
}

export function liftCString(memory: GuestMemory, address: number): string {
  return liftString(memory, address, memory.u8.subarray(address).indexOf(0));
}

export function lowerString(memory: GuestMemory, text: string): number {
  return (memory as ScriptMemory).encode(text);
}

export function lowerCString(memory: GuestMemory, text: string): number {
  return lowerString(memory, `${text}\0`);
}
