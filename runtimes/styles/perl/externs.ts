import type { Extern as StoreExtern } from '../../store/exports.js';
import { BENEATH } from '../../store/extern.js';
import type { Func } from '../../store/func.js';
import { Global as StoreGlobal } from '../../store/global.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import { refusal } from '../../store/refusal.js';
import type { Store } from '../../store/store.js';
import type { Table } from '../../store/table.js';
import type { Tag } from '../../store/tag.js';
import type { GlobalType } from '../../store/types.js';
import { Value } from '../../store/value.js';
import { remembered } from '../shared/skins.js';

/**
 * Linear memory, from an instance's `export` or from `create_memory`.
 *
 * @example
 * const memory: Memory = store.create_memory({ initial: 1 }).set('Hello', 16);
 * console.log(new TextDecoder().decode(memory.get(16, 5))); // Hello
 */
export class Memory {
  /** @internal */
  readonly [BENEATH]: StoreMemory;

  /** @internal */
  constructor(memory: StoreMemory) {
    this[BENEATH] = memory;
  }

  /** A copy of `length` bytes, or of all from `offset`. A negative offset counts from the end. */
  get(offset = 0, length?: number): Uint8Array<ArrayBuffer> {
    const start = this.#place(offset);
    return this[BENEATH].readBytes(start, length ?? Math.max(0, this[BENEATH].dataSize - start));
  }

  /** Writes bytes, or a string as UTF-8, at `offset`, which is 0 by default. */
  set(bytes: Uint8Array | readonly number[] | string, offset = 0): this {
    if (typeof bytes === 'string') this[BENEATH].writeString(this.#place(offset), bytes);
    else this[BENEATH].writeBytes(this.#place(offset), bytes);
    return this;
  }

  /** Adds pages of 64 KiB. */
  grow(pages: number): this {
    this[BENEATH].grow(pages);
    return this;
  }

  /** The current size, in pages of 64 KiB. */
  size(): number {
    return this[BENEATH].size;
  }

  /** The pages that it started with, and the most that it may have. */
  limits(): [initial: number, maximum: number | undefined] {
    const { minimum, maximum } = this[BENEATH].type;
    return [minimum, maximum];
  }

  #place(offset: number): number {
    return offset < 0 ? this[BENEATH].dataSize + offset : offset;
  }
}

/**
 * One value that the host and its instances share.
 *
 * @example
 * const counter: Global = store.create_i32_mut(0);
 * console.log(counter.set(41).get()); // 41
 */
export class Global {
  /** @internal Unset in one from `create_global`, until an import gives it a type. */
  [BENEATH]: StoreGlobal | undefined;
  #initial: unknown;

  /** @internal */
  constructor(global: StoreGlobal | undefined, initial?: unknown) {
    this[BENEATH] = global;
    this.#initial = initial;
  }

  /** The current value. */
  get(): unknown {
    return this[BENEATH] ? this[BENEATH].value : this.#initial;
  }

  /** Sets the value of a mutable global. */
  set(value: unknown): this {
    if (this[BENEATH]) this[BENEATH].value = value;
    else this.#initial = value;
    return this;
  }

  /** Whether it can be set. */
  mutability(): boolean {
    if (this[BENEATH]) return this[BENEATH].type.mutable;
    throw refusal('state', 'the global has no type until an instance imports it');
  }

  /** @internal */
  settle(store: Store, { value, mutable }: GlobalType): void {
    this[BENEATH] ??= new StoreGlobal(store, new Value(value, this.#initial), mutable);
  }
}

/**
 * Anything that an instance can import or export. Functions, tables and tags are those of the Store API.
 *
 * @example
 * const found: Extern | undefined = instance.export('memory');
 * if (found instanceof Memory) console.log(found.size());
 */
export type Extern = Func | Memory | Global | Table | Tag;

/** @internal */
export const skinOf = remembered((extern: StoreExtern): Extern => {
  if (extern instanceof StoreMemory) return new Memory(extern);
  return extern instanceof StoreGlobal ? new Global(extern) : extern;
});
