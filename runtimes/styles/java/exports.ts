import type { Exports as StoreExports, Extern } from '../../store/exports.js';
import { BENEATH } from '../../store/extern.js';
import { Func } from '../../store/func.js';
import type { Global } from '../../store/global.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import type { Table } from '../../store/table.js';
import type { Tag } from '../../store/tag.js';
import { remembered } from '../shared/skins.js';
import { ByteBuffer, type ByteArray } from './byte-buffer.js';
import { guarded, rethrow } from './errors.js';

type Results = unknown[] | null;

const none = (): Results => null;
const one = (result: unknown): Results => [result];
const several = (results: unknown): Results => results as unknown[];

/**
 * An exported function.
 *
 * @example
 * const sum: Function | null = instance.exports.getFunction('sum');
 * console.log(sum?.apply(5, 37)); // [ 42 ]
 */
export class Function {
  /** @internal */
  readonly [BENEATH]: Func;
  /** Calls the function and returns its results, or `null` if it has none. */
  readonly apply: (...args: unknown[]) => Results;

  /** @internal */
  constructor(func: Func) {
    this[BENEATH] = func;
    this.apply = func.caller({
      onReturn: [none, one][func.type.results.length] ?? several,
      onError: rethrow,
    });
  }
}

/**
 * An exported memory. Every access is checked against its current size.
 *
 * @example
 * const memory: Memory | null = instance.exports.getMemory('memory');
 * memory?.write(16, [1, 2, 3]);
 */
export class Memory {
  /** @internal */
  readonly [BENEATH]: StoreMemory;

  /** @internal */
  constructor(memory: StoreMemory) {
    this[BENEATH] = memory;
  }

  /** A copy of `length` bytes. */
  read(offset: number, length: number): Uint8Array<ArrayBuffer> {
    return guarded(() => this[BENEATH].readBytes(offset, length));
  }

  /** Copies `bytes`, which may be signed, to `offset`. */
  write(offset: number, bytes: ByteArray | readonly number[]): void {
    guarded(() => this[BENEATH].writeBytes(offset, bytes));
  }

  /** Adds pages and returns the old number of pages. */
  grow(pages: number): number {
    return guarded(() => this[BENEATH].grow(pages));
  }

  /** A new buffer over the memory, at position 0. */
  buffer(): ByteBuffer {
    return new ByteBuffer(this[BENEATH]).rewind();
  }
}

/**
 * An export of any kind. Globals, tables and tags are those of the Store API.
 *
 * @example
 * const found: Export | null = instance.exports.get('memory');
 * if (found instanceof Memory) found.grow(1);
 */
export type Export = Function | Memory | Global | Table | Tag;

const skinOf = remembered((extern: Extern): Export => {
  if (extern instanceof Func) return new Function(extern);
  return extern instanceof StoreMemory ? new Memory(extern) : extern;
});

/**
 * An instance's exports. A missing one is `null`, and one of the wrong kind a `ClassCastException`.
 *
 * @example
 * const exports: Exports = instance.exports;
 * console.log(exports.getFunction('sum')?.apply(5, 37));
 */
export class Exports {
  readonly #exports: StoreExports;

  /** @internal */
  constructor(exports: StoreExports) {
    this.#exports = exports;
  }

  /** The export of that name, of any kind. */
  get(name: string): Export | null {
    return this.#find(name);
  }

  /** The function of that name. */
  getFunction(name: string): Function | null {
    return this.#find(name, 'function') as Function | null;
  }

  /** The memory of that name. */
  getMemory(name: string): Memory | null {
    return this.#find(name, 'memory') as Memory | null;
  }

  #find(name: string, kind?: 'function' | 'memory'): Export | null {
    return guarded(() => (this.#exports.get(name) ? skinOf(this.#exports.require(name, kind)) : null));
  }
}
