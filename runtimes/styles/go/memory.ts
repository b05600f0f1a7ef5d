import { BENEATH } from '../../store/extern.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import { Store } from '../../store/store.js';
import { MemoryType } from '../../store/types.js';
import { attempt, errorOf, MemoryError, orPanic, type Pair } from './errors.js';

/**
 * Linear memory, from an instance or from `NewMemory`.
 *
 * @example
 * const memory: Memory | null = instance.Memory;
 * memory?.Data().set([1, 2, 3], 16);
 */
export class Memory {
  /** @internal */
  readonly [BENEATH]: StoreMemory;
  readonly #owned: boolean;

  /** @internal */
  constructor(memory: StoreMemory, owned = false) {
    this[BENEATH] = memory;
    this.#owned = owned;
  }

  /** The memory itself, not a copy. As in Go, take it again once the memory has grown. */
  Data(): Uint8Array<ArrayBuffer> {
    return orPanic(MemoryError, () => new Uint8Array(this[BENEATH].buffer));
  }

  /** The current size, in bytes. */
  Length(): number {
    return orPanic(MemoryError, () => this[BENEATH].dataSize);
  }

  /** Adds pages of 64 KiB. It returns an error if the memory cannot grow that far. */
  Grow(pages: number): MemoryError | null {
    return errorOf(MemoryError, () => this[BENEATH].grow(pages));
  }

  /** Whether it came from `NewMemory`, rather than from an instance. */
  IsOwned(): boolean {
    return this.#owned;
  }

  /** Lets go of an owned memory. An instance's memory closes with the instance. */
  Close(): void {
    if (this.#owned) this[BENEATH].owner.close();
  }
}

/**
 * A memory to import, of `min` pages and at most `max`. A `max` of 0 means no maximum.
 *
 * @example
 * const [memory, err] = NewMemory(1, 16);
 * if (err) throw err;
 * NewImports().AppendMemory('memory', memory);
 */
export function NewMemory(min: number, max: number): Pair<Memory, MemoryError> {
  return attempt(MemoryError, () => {
    const type = new MemoryType(min, max === 0 ? undefined : max);
    return new Memory(new StoreMemory(new Store(), type), true);
  });
}
