import type { Limits } from '../../core/limits.js';
import type { Extern as StoreExtern } from '../../store/exports.js';
import { beneath, BENEATH } from '../../store/extern.js';
import { Func } from '../../store/func.js';
import { Global as StoreGlobal } from '../../store/global.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import { checkInstance } from '../../store/refusal.js';
import { Store as BaseStore } from '../../store/store.js';
import { Table as StoreTable } from '../../store/table.js';
import type { Tag } from '../../store/tag.js';
import type { Callable } from '../../store/trampoline.js';
import { integerCell, type Cell } from '../shared/cells.js';
import { remembered } from '../shared/skins.js';
import { guarded, raise } from './errors.js';
import { FunctionType, GlobalType, MemoryType, rubyTypeOf, TableType, type Value } from './types.js';
import { createView, type View } from './view.js';

/**
 * Holds the limits that modules run under.
 *
 * @example
 * const store = Store.new({ gas: 1_000_000 });
 * const instance = Instance.new(Module.new(store, bytes));
 */
export class Store extends BaseStore {
  /** Makes a store. By default, gas, time and memory are not limited. */
  static new(limits?: Limits): Store {
    return guarded(() => new Store(limits));
  }
}

/**
 * A guest's function or a host's. Call it directly or, as Ruby's `.()` does, with `call`. No result is
 * `null`, and several are an array.
 *
 * @example
 * const type = FunctionType.new([Type.I32, Type.I32], [Type.I32]);
 * const sum = Function.new(store, (a: number, b: number) => a + b, type);
 * console.log(sum.call(5, 37)); // 42
 */
export interface Function {
  (...args: unknown[]): unknown;
  /** Checks the arguments and calls the function. */
  call(...args: unknown[]): unknown;
  /** Its signature. */
  readonly type: FunctionType;
}

const NO_RESULT = { onReturn: (): null => null, onError: raise };
const SOME_RESULT = { onReturn: (result: unknown): unknown => result, onError: raise };

function functionOf(func: Func): Function {
  const call = func.caller(func.type.results.length === 0 ? NO_RESULT : SOME_RESULT);
  return Object.defineProperties(call, {
    call: { value: call },
    type: { get: () => rubyTypeOf(func.type) },
    [BENEATH]: { value: func },
  }) as Function;
}

export const Function = Object.freeze({
  /** Makes a host function of that type. With several results, it returns an array. */
  new(store: Store, implementation: (...args: never[]) => unknown, type: FunctionType): Function {
    return guarded(() => {
      const signature = checkInstance('type', type, FunctionType)[BENEATH];
      return skinOf(new Func(store, signature, implementation as Callable)) as Function;
    });
  },
  [Symbol.hasInstance]: (value: unknown): value is Function =>
    typeof value === 'function' && beneath(value) instanceof Func,
});

const UINT8 = integerCell('Uint8', 1, 0, 0xff);
const INT8 = integerCell('Int8', 1, -0x80, 0x7f);
const UINT16 = integerCell('Uint16', 2, 0, 0xffff);
const INT16 = integerCell('Int16', 2, -0x8000, 0x7fff);
const UINT32 = integerCell('Uint32', 4, 0, 0xffff_ffff);
const INT32 = integerCell('Int32', 4, -0x8000_0000, 0x7fff_ffff);

/**
 * Linear memory, which is read and written through views. The offset of a view counts its elements, not
 * bytes, and is 0 by default.
 *
 * @example
 * const memory = Memory.new(store, MemoryType.new(1));
 * memory.uint16_view(1)[0] = 0x0201;
 * console.log(memory.uint8_view()[2]); // 1
 */
export class Memory {
  /** @internal */
  readonly [BENEATH]: StoreMemory;

  /** @internal */
  constructor(memory: StoreMemory) {
    this[BENEATH] = memory;
  }

  /** Makes a memory for instances to import. */
  static new(store: Store, type: MemoryType): Memory {
    return guarded(
      () => new Memory(new StoreMemory(store, checkInstance('type', type, MemoryType)[BENEATH])),
    );
  }

  /** The sizes that it may have. */
  get type(): MemoryType {
    return rubyTypeOf(this[BENEATH].type) as MemoryType;
  }

  /** The current size, in pages of 64 KiB. */
  get size(): number {
    return guarded(() => this[BENEATH].size);
  }

  /** The current size, in bytes. */
  get data_size(): number {
    return guarded(() => this[BENEATH].dataSize);
  }

  /** Adds pages and returns the old size. */
  grow(pages: number): number {
    return guarded(() => this[BENEATH].grow(pages));
  }

  /** A view of unsigned bytes. */
  uint8_view(offset = 0): View {
    return this.#view(UINT8, offset);
  }

  /** A view of signed bytes. */
  int8_view(offset = 0): View {
    return this.#view(INT8, offset);
  }

  /** A view of unsigned 16-bit integers. */
  uint16_view(offset = 0): View {
    return this.#view(UINT16, offset);
  }

  /** A view of signed 16-bit integers. */
  int16_view(offset = 0): View {
    return this.#view(INT16, offset);
  }

  /** A view of unsigned 32-bit integers. */
  uint32_view(offset = 0): View {
    return this.#view(UINT32, offset);
  }

  /** A view of signed 32-bit integers. */
  int32_view(offset = 0): View {
    return this.#view(INT32, offset);
  }

  #view(cell: Cell, offset: number): View {
    return guarded(() => createView(this[BENEATH], cell, offset));
  }
}

/**
 * One value that the host and its instances share.
 *
 * @example
 * const counter = Global.new(store, Value.i32(0), true);
 * counter.value = 41;
 */
export class Global {
  /** @internal */
  readonly [BENEATH]: StoreGlobal;

  /** @internal */
  constructor(global: StoreGlobal) {
    this[BENEATH] = global;
  }

  /** Makes a global of `value`'s type. By default, it is not mutable. */
  static new(store: Store, value: Value, mutable = false): Global {
    return guarded(() => new Global(new StoreGlobal(store, value, mutable)));
  }

  /** The type of its value, and whether it is mutable. */
  get type(): GlobalType {
    return GlobalType.new(this[BENEATH].type.value, this.mutable);
  }

  /** Whether `value` can be set. */
  get mutable(): boolean {
    return this[BENEATH].type.mutable;
  }

  /** The current value. Setting it checks that the global is mutable, and that the value fits its type. */
  get value(): unknown {
    return guarded(() => this[BENEATH].value);
  }

  set value(value: unknown) {
    guarded(() => (this[BENEATH].value = value));
  }
}

/**
 * References that guests reach by index. Each is a `Function` or `null`, or any value for `EXTERN_REF`.
 *
 * @example
 * const table = Table.new(store, TableType.new(Type.FUNC_REF, 4));
 * table.set(0, instance.exports.sum);
 */
export class Table {
  /** @internal */
  readonly [BENEATH]: StoreTable;

  /** @internal */
  constructor(table: StoreTable) {
    this[BENEATH] = table;
  }

  /** Makes a table whose elements are all `null`. */
  static new(store: Store, type: TableType): Table {
    return guarded(() => new Table(new StoreTable(store, checkInstance('type', type, TableType)[BENEATH])));
  }

  /** What it holds, and the sizes that it may have. */
  get type(): TableType {
    return rubyTypeOf(this[BENEATH].type) as TableType;
  }

  /** The current number of elements. */
  get size(): number {
    return guarded(() => this[BENEATH].size);
  }

  /** The element at `index`. Outside the table, it raises an `IndexError`. */
  get(index: number): unknown {
    const element = guarded(() => this[BENEATH].get(index));
    return element instanceof Func ? skinOf(element) : element;
  }

  /** Replaces the element at `index`. Outside the table, it raises an `IndexError`. */
  set(index: number, element: unknown): void {
    guarded(() => this[BENEATH].set(index, element));
  }

  /** Adds elements and returns the old size. */
  grow(count: number): number {
    return guarded(() => this[BENEATH].grow(count));
  }
}

export type Extern = Function | Memory | Global | Table | Tag;

/** @internal */
export const skinOf = remembered((extern: StoreExtern): Extern => {
  if (extern instanceof Func) return functionOf(extern);
  if (extern instanceof StoreMemory) return new Memory(extern);
  if (extern instanceof StoreGlobal) return new Global(extern);
  return extern instanceof StoreTable ? new Table(extern) : extern;
});
