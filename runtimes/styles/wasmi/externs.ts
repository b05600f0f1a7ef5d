import { GimsError } from '../../core/errors.js';
import type { Extern } from '../../store/exports.js';
import { BENEATH } from '../../store/extern.js';
import { Func } from '../../store/func.js';
import { Global } from '../../store/global.js';
import { Memory } from '../../store/memory.js';
import { checkCount, checkInstance, wrongValue } from '../../store/refusal.js';
import { Store } from '../../store/store.js';
import { Table } from '../../store/table.js';
import { MemoryType, TableType } from '../../store/types.js';
import { Value } from '../../store/value.js';
import { remembered } from '../shared/skins.js';
import { RuntimeArgs, Signature, type RuntimeValue } from './values.js';

/**
 * The host's functions, by the index that each was allocated with.
 *
 * @example
 * const SUM_INDEX = 0;
 * const externals: Externals = {
 *   invoke_index(index, args) {
 *     if (index !== SUM_INDEX) throw new Trap(`no host function ${index}`);
 *     return RuntimeValue.I32(args.nth(0) + args.nth(1));
 *   },
 * };
 */
export interface Externals {
  /** Runs a host function, and returns nothing, its one result, or an array of several. */
  invoke_index(index: number, args: RuntimeArgs): RuntimeValue | readonly RuntimeValue[] | null | void;
}

/**
 * For a guest that calls no host function. Rust's unit struct is a value, so this class is one too.
 *
 * @example
 * instance.invoke_export('sum', [RuntimeValue.I32(5), RuntimeValue.I32(37)], NopExternals);
 */
export class NopExternals implements Externals {
  /** Traps, since there is no function to run. */
  static invoke_index(index: number): never {
    throw new GimsError('trap', `the guest called host function ${index}, but NopExternals has none`);
  }

  invoke_index(index: number): never {
    return NopExternals.invoke_index(index);
  }
}

/** Those of the innermost call, whichever instance's code is running. */
let current: Externals = NopExternals;

/** @internal */
export function withExternals<Result>(externals: Externals, action: () => Result): Result {
  if (typeof (externals as Partial<Externals> | null)?.invoke_index !== 'function') {
    throw wrongValue('externals', 'an object with invoke_index, or NopExternals', externals);
  }
  const outer = current;
  current = externals;
  try {
    return action();
  } finally {
    current = outer;
  }
}

/** What the host allocates belongs to no instance, and has no limits. */
const HOST = new Store();

abstract class Skin<Inner> {
  /** @internal */
  readonly [BENEATH]: Inner;

  /** @internal */
  constructor(inner: Inner) {
    this[BENEATH] = inner;
  }
}

/**
 * A function that a resolver can supply: a host's, or another instance's export.
 *
 * @example
 * const SUM_INDEX = 0;
 * const sum = FuncInstance.alloc_host(Signature.new([ValueType.I32, ValueType.I32], ValueType.I32), SUM_INDEX);
 */
export class FuncInstance extends Skin<Func> {
  /** A function whose calls go to `externals.invoke_index(index, args)`. */
  static alloc_host(signature: Signature, index: number): FuncInstance {
    const type = checkInstance('signature', signature, Signature)[BENEATH];
    checkCount('index', index);
    return new FuncInstance(
      new Func(HOST, type, (...args) => current.invoke_index(index, new RuntimeArgs(type.params, args))),
    );
  }

  /** The types of its parameters and result. */
  signature(): Signature {
    return new Signature(this[BENEATH].type);
  }
}

/**
 * Linear memory. Its sizes are in pages of 64 KiB.
 *
 * @example
 * const memory = MemoryInstance.alloc(1, 16);
 * memory.set(0, [1, 2, 3]);
 * console.log(memory.get(0, 3));
 */
export class MemoryInstance extends Skin<Memory> {
  /** Makes a memory for a resolver to supply. By default, it has no maximum. */
  static alloc(initial: number, maximum?: number | null): MemoryInstance {
    return new MemoryInstance(new Memory(HOST, new MemoryType(initial, maximum ?? undefined)));
  }

  /** A copy of `size` bytes. */
  get(offset: number, size: number): Uint8Array<ArrayBuffer> {
    return this[BENEATH].readBytes(offset, size);
  }

  /** Copies `bytes` to `offset`. */
  set(offset: number, bytes: Uint8Array | readonly number[]): void {
    this[BENEATH].writeBytes(offset, bytes);
  }

  /** The current number of pages. */
  current_size(): number {
    return this[BENEATH].size;
  }

  /** Adds pages and returns the old size. */
  grow(pages: number): number {
    return this[BENEATH].grow(pages);
  }
}

/**
 * One value that the host and its instances share.
 *
 * @example
 * const counter = GlobalInstance.alloc(RuntimeValue.I32(0), true);
 * counter.set(RuntimeValue.I32(41));
 */
export class GlobalInstance extends Skin<Global> {
  /** Makes a global of `value`'s type, for a resolver to supply. */
  static alloc(value: RuntimeValue, mutable: boolean): GlobalInstance {
    return new GlobalInstance(new Global(HOST, value, mutable));
  }

  /** The current value. */
  get(): RuntimeValue {
    return new Value(this[BENEATH].type.value, this[BENEATH].value);
  }

  /** Sets a mutable global to a value of its own type. */
  set(value: RuntimeValue): void {
    this[BENEATH].value = value;
  }

  /** Whether it can be set. */
  is_mutable(): boolean {
    return this[BENEATH].type.mutable;
  }
}

/**
 * A table of functions that guests call by index.
 *
 * @example
 * const resolver: ModuleImportResolver = {
 *   resolve_table: (name, size) => TableInstance.alloc(size.initial(), size.maximum()),
 * };
 */
export class TableInstance extends Skin<Table> {
  /** Makes a table of `initial` empty elements. By default, it has no maximum. */
  static alloc(initial: number, maximum?: number | null): TableInstance {
    return new TableInstance(new Table(HOST, new TableType('funcref', initial, maximum ?? undefined)));
  }

  /** The current number of elements. */
  current_size(): number {
    return this[BENEATH].size;
  }
}

/**
 * An export. Each method answers `undefined` unless the export is of its kind.
 *
 * @example
 * const found: ExternVal | undefined = instance.export_by_name('memory');
 * console.log(found?.as_memory()?.current_size());
 */
export interface ExternVal {
  /** The export, if it is a function. */
  as_func(): FuncInstance | undefined;
  /** The export, if it is a memory. */
  as_memory(): MemoryInstance | undefined;
  /** The export, if it is a global. */
  as_global(): GlobalInstance | undefined;
  /** The export, if it is a table. */
  as_table(): TableInstance | undefined;
}

/** @internal */
export const externValOf = remembered((extern: Extern): ExternVal => ({
  as_func: () => (extern instanceof Func ? new FuncInstance(extern) : undefined),
  as_memory: () => (extern instanceof Memory ? new MemoryInstance(extern) : undefined),
  as_global: () => (extern instanceof Global ? new GlobalInstance(extern) : undefined),
  as_table: () => (extern instanceof Table ? new TableInstance(extern) : undefined),
}));
