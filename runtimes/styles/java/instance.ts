import type { Instance as StoreInstance } from '../../store/instance.js';
import { Module as StoreModule, type ModuleBytes } from '../../store/module.js';
import {
  compile,
  deserialize,
  gasUsedBy,
  isValid,
  start,
  type InstanceOptions,
  type NestedImports,
} from '../shared/start.js';
import { guarded } from './errors.js';
import { Exports, type Export, type Memory } from './exports.js';

/**
 * What a module imports, by namespace and name. A plain function takes its signature from the module.
 *
 * @example
 * const imports: Imports = { env: { sum: (a: number, b: number) => a + b } };
 */
export type Imports = NestedImports<Export>;

/**
 * A running module. It stays callable after a trap.
 *
 * @example
 * using instance = new Instance(bytes, null, { gas: 1_000_000 });
 * console.log(instance.exports.getFunction('sum')?.apply(5, 37));
 */
export class Instance {
  /** What the module exports. */
  readonly exports: Exports;
  /** The exported memories. `memories.get` is the same as `exports.getMemory`. */
  readonly memories: { get(name: string): Memory | null };
  readonly #instance: StoreInstance;

  /** Compiles and starts a module. By default it has no imports, and no limit on gas, time or memory. */
  constructor(bytes: ModuleBytes, imports?: Imports | null, options?: InstanceOptions);
  /** @internal */
  constructor(module: StoreModule, imports?: Imports | null, options?: InstanceOptions);
  constructor(source: ModuleBytes | StoreModule, imports?: Imports | null, options?: InstanceOptions) {
    this.#instance = guarded(() =>
      start(source instanceof StoreModule ? source : compile(source, options), imports, options),
    );
    this.exports = new Exports(this.#instance.exports);
    // A closure here would keep the imports alive after `close`.
    this.memories = { get: this.exports.getMemory.bind(this.exports) };
  }

  /** The gas that the last call used. It is 0 unless `gas` or `timeoutMs` is set. */
  getGasUsed(): number {
    return guarded(() => gasUsedBy(this.#instance));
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
 * using module = new Module(bytes);
 * const instance = module.instantiate(null, { timeoutMs: 1000 });
 */
export class Module {
  readonly #module: StoreModule;

  /** Compiles a binary module. */
  constructor(bytes: ModuleBytes);
  /** @internal */
  constructor(module: StoreModule);
  constructor(source: ModuleBytes | StoreModule) {
    this.#module = source instanceof StoreModule ? source : guarded(() => compile(source));
  }

  /** Whether `bytes` are a valid binary module. */
  static validate(bytes: ModuleBytes): boolean {
    return isValid(bytes);
  }

  /** Compiles what `serialize` wrote. It refuses bytes that were cut short or altered. */
  static deserialize(serialized: ModuleBytes): Module {
    return new Module(guarded(() => deserialize(serialized)));
  }

  /** Starts an instance. By default it has no imports, and no limit on gas, time or memory. */
  instantiate(imports?: Imports | null, options?: InstanceOptions): Instance {
    return new Instance(this.#module, imports, options);
  }

  /** The module as bytes for `deserialize`. They save no compile time. */
  serialize(): Uint8Array<ArrayBuffer> {
    return guarded(() => this.#module.serialize());
  }

  /** Releases the code. Instances that were made from it keep working. */
  close(): void {
    this.#module.close();
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }
}
