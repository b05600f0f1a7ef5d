import type { WasiProvider } from '../../core/wasi-provider.js';
import { beneath } from '../../store/extern.js';
import { entriesOf, type Entries } from '../../store/import-object.js';
import type { Instance as StoreInstance } from '../../store/instance.js';
import { Memory as StoreMemory } from '../../store/memory.js';
import { Module as StoreModule, type ModuleBytes } from '../../store/module.js';
import { checkInstance, refusal } from '../../store/refusal.js';
import { wat2wasm } from '../../store/wat.js';
import { isValid, start, type NestedImports } from '../shared/start.js';
import { Global, Memory, skinOf, type Extern } from './externs.js';
import { Store, type MemoryOptions } from './store.js';
import type { WASI } from './wasi.js';

/**
 * What a module imports, by namespace and name. A plain function takes its signature from the module.
 *
 * @example
 * const imports: Imports = { env: { sum: (a: number, b: number) => a + b, base: store.create_i32_const(8) } };
 */
export type Imports = NestedImports<Extern>;

const WASI_ADVICE = 'use create_wasi_instance';

/**
 * A running module. It stays callable after a trap.
 *
 * @example
 * using instance: Instance = module.create_instance();
 * console.log(instance.call('sum', 5, 37));
 */
export class Instance {
  readonly #instance: StoreInstance;

  /** @internal */
  constructor(instance: StoreInstance) {
    this.#instance = instance;
  }

  /** Calls the exported function `name`. It returns `undefined`, the one result, or an array of several. */
  call(name: string, ...args: unknown[]): unknown {
    return this.#instance.exports.getFunction(name).call(...args);
  }

  /** The export of that name, or `undefined`. */
  export(name: string): Extern | undefined {
    const extern = this.#instance.exports.get(name);
    return extern && skinOf(extern);
  }

  /** The names of all the exports, in the module's order. */
  export_names_ar(): string[] {
    return Array.from(this.#instance.exports, ([name]) => name);
  }

  /** Releases the instance's memory and WASI descriptors. Any later use is an error. */
  close(): void {
    this.#instance.close();
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }
}

/**
 * Compiled code, from which any number of instances can be made.
 *
 * @example
 * const module = Module.new(bytes, Store.new({ gas: 1_000_000 }));
 * console.log(module.create_instance().call('sum', 5, 37));
 */
export class Module {
  /** Turns WebAssembly text into bytes. */
  static readonly wat2wasm = wat2wasm;
  readonly #module: StoreModule;

  private constructor(module: StoreModule) {
    checkInstance('store', module.store, Store);
    this.#module = module;
  }

  /** Compiles a binary module. By default it gets a new store, with no limit on gas, time or memory. */
  static new(bytes: ModuleBytes, store = Store.new()): Module {
    return new Module(new StoreModule(store, bytes));
  }

  /** Whether `bytes` are a valid binary module. */
  static validate(bytes: ModuleBytes): boolean {
    return isValid(bytes);
  }

  /**
   * Compiles what `serialize` wrote, by default in a new store. It refuses bytes that were cut short or
   * altered.
   */
  static deserialize(serialized: ModuleBytes, store = Store.new()): Module {
    return new Module(StoreModule.deserialize(store, serialized));
  }

  /** Starts an instance, by default with no imports. */
  create_instance(imports?: Imports | null): Instance {
    return this.#start(imports, undefined);
  }

  /**
   * Starts an instance with WASI, and does not call `_start`. `wasi` is from `create_wasi` or `gims/wasi`,
   * and by default is `create_wasi()`. `imports` override it.
   */
  create_wasi_instance(wasi?: WASI | WasiProvider | null, imports?: Imports | null): Instance {
    return this.#start(imports, beneath(wasi ?? this.store().create_wasi()) as WasiProvider);
  }

  /** A global that takes the type of the first import that it is given for. */
  create_global(value: number | bigint): Global {
    return new Global(undefined, value);
  }

  /** Makes a memory. Without `options`, it has the type that the module imports. */
  create_memory(options?: MemoryOptions): Memory {
    if (options !== undefined) return this.store().create_memory(options);
    const type = this.#module.imports.map((entry) => entry.type).find((type) => type.kind === 'memory');
    if (type) return new Memory(new StoreMemory(this.store(), type));
    throw refusal('state', 'the module imports no memory, so its size must be given: `{ initial: 1 }`');
  }

  /** The module as bytes for `deserialize`. They save no compile time. */
  serialize(): Uint8Array<ArrayBuffer> {
    return this.#module.serialize();
  }

  /** The store whose limits its instances run under. */
  store(): Store {
    return this.#module.store as Store;
  }

  /** Releases the code. Instances that were made from it keep working. */
  close(): void {
    this.#module.close();
  }

  #start(imports: Imports | null | undefined, wasi: WasiProvider | undefined): Instance {
    const namespaces = entriesOf<Entries<unknown>>('imports', imports ?? {});
    for (const { module, name, type } of this.#module.imports) {
      if (type.kind !== 'global') continue;
      const entries = namespaces.find(([namespace]) => namespace === module)?.[1] ?? {};
      const given = entriesOf('imports', entries).find(([key]) => key === name)?.[1];
      if (given instanceof Global) given.settle(this.store(), type);
    }
    return new Instance(start(this.#module, namespaces, { wasi }, WASI_ADVICE));
  }
}
