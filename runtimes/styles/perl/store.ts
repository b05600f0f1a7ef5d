import type { Limits } from '../../core/limits.js';
import { Global as StoreGlobal } from '../../store/global.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import { Store as BaseStore } from '../../store/store.js';
import { MemoryType } from '../../store/types.js';
import { Value } from '../../store/value.js';
import { checkKeys } from '../../core/options.js';
import { Global, Memory } from './externs.js';
import { WASI, type WasiOptions } from './wasi.js';

/**
 * The size of a new memory, in pages of 64 KiB.
 *
 * @example
 * const options: MemoryOptions = { initial: 1, maximum: 16 };
 */
export interface MemoryOptions {
  /** The pages that it starts with. */
  readonly initial: number;
  /** The pages that it can grow to. Default: no maximum. */
  readonly maximum?: number | undefined;
}

/**
 * Holds the limits that modules run under, and makes things for them to import.
 *
 * @example
 * const store = Store.new({ timeoutMs: 1000 });
 * const instance = Module.new(bytes, store).create_instance({ env: { base: store.create_i32_const(8) } });
 */
export class Store extends BaseStore {
  /** Makes a store. By default, gas, time and memory are not limited. */
  static new(limits?: Limits): Store {
    return new Store(limits);
  }

  /** Makes an `i32` global that cannot be set. */
  create_i32_const(value: number): Global {
    return this.#global(Value.I32(value), false);
  }

  /** Makes an `i32` global that can be set. */
  create_i32_mut(value: number): Global {
    return this.#global(Value.I32(value), true);
  }

  /** Makes an `i64` global that cannot be set. */
  create_i64_const(value: bigint | number): Global {
    return this.#global(Value.I64(value), false);
  }

  /** Makes an `i64` global that can be set. */
  create_i64_mut(value: bigint | number): Global {
    return this.#global(Value.I64(value), true);
  }

  /** Makes an `f32` global that cannot be set. */
  create_f32_const(value: number): Global {
    return this.#global(Value.F32(value), false);
  }

  /** Makes an `f32` global that can be set. */
  create_f32_mut(value: number): Global {
    return this.#global(Value.F32(value), true);
  }

  /** Makes an `f64` global that cannot be set. */
  create_f64_const(value: number): Global {
    return this.#global(Value.F64(value), false);
  }

  /** Makes an `f64` global that can be set. */
  create_f64_mut(value: number): Global {
    return this.#global(Value.F64(value), true);
  }

  /** Makes a memory for instances to import. */
  create_memory(options: MemoryOptions): Memory {
    checkKeys('the memory options', options, ['initial', 'maximum']);
    return new Memory(new StoreMemory(this, new MemoryType(options.initial, options.maximum)));
  }

  /**
   * Makes a WASI for `create_wasi_instance`. By default it has no files or input, and captures the output.
   */
  create_wasi(options: WasiOptions = {}): WASI {
    return new WASI(options);
  }

  #global(value: Value, mutable: boolean): Global {
    return new Global(new StoreGlobal(this, value, mutable));
  }
}
