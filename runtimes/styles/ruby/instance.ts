import { BENEATH } from '../../store/extern.js';
import { ImportObject as StoreImports, type Entries } from '../../store/import-object.js';
import type { Instance as StoreInstance } from '../../store/instance.js';
import { Module as StoreModule, type ModuleBytes } from '../../store/module.js';
import { checkName, refusal } from '../../store/refusal.js';
import {
  compile,
  gasUsedBy,
  isValid,
  start,
  type InstanceOptions,
  type NestedImports,
} from '../shared/start.js';
import { guarded } from './errors.js';
import { createExports, type Exports } from './exports.js';
import { skinOf, type Extern, type Global, type Memory, type Store } from './externs.js';
import { ExportType, ImportType, rubyTypeOf } from './types.js';

const WASI_ADVICE =
  'pass what `Wasi.StateBuilder.new(name).finalize().generate_import_object(store)` returns as the imports';

/**
 * Compiled code, from which any number of instances can be made.
 *
 * @example
 * const module = Module.new(Store.new(), bytes);
 * console.log(module.exports.map(({ name }) => name));
 */
export class Module {
  /** @internal */
  readonly [BENEATH]: StoreModule;
  #name: string | undefined;

  private constructor(module: StoreModule) {
    this[BENEATH] = module;
  }

  /** Compiles a binary module, to run under the limits of `store`. */
  static new(store: Store, bytes: ModuleBytes): Module {
    return new Module(guarded(() => new StoreModule(store, bytes)));
  }

  /** Whether `bytes` are a valid binary module. The store may be left out. */
  static validate(...args: [bytes: ModuleBytes] | [store: Store, bytes: ModuleBytes]): boolean {
    return isValid(args.at(-1));
  }

  /** Compiles what `serialize` wrote. It refuses bytes that were cut short or altered. */
  static deserialize(store: Store, serialized: ModuleBytes): Module {
    return new Module(guarded(() => StoreModule.deserialize(store, serialized)));
  }

  /** The module's name, or `null`. A name that you set belongs to this object, and is not serialised. */
  get name(): string | null {
    const own = guarded(() => this[BENEATH].name);
    return this.#name ?? own ?? null;
  }

  set name(name: string) {
    this.#name = guarded(() => checkName('name', name));
  }

  /** What the module needs. */
  get imports(): ImportType[] {
    const imports = guarded(() => this[BENEATH].imports);
    return imports.map(({ module, name, type }) => ImportType.new(module, name, rubyTypeOf(type)));
  }

  /** What the module offers. */
  get exports(): ExportType[] {
    return guarded(() => this[BENEATH].exports).map(({ name, type }) =>
      ExportType.new(name, rubyTypeOf(type)),
    );
  }

  /** A copy of each custom section of that name, in order. */
  custom_sections(name: string): Uint8Array<ArrayBuffer>[] {
    return guarded(() => this[BENEATH].customSections(name));
  }

  /** The module as bytes for `deserialize`. They save no compile time. */
  serialize(): Uint8Array<ArrayBuffer> {
    return guarded(() => this[BENEATH].serialize());
  }

  /** Releases the code. Instances that were made from it keep working. */
  close(): void {
    this[BENEATH].close();
  }
}

/**
 * What instances import, by namespace and name.
 *
 * @example
 * const imports = ImportObject.new().register('env', { sum: (a: number, b: number) => a + b });
 * const instance = Instance.new(module, imports);
 */
export class ImportObject {
  /** @internal */
  readonly [BENEATH] = new StoreImports();

  /** Makes an empty import object. */
  static new(): ImportObject {
    return new ImportObject();
  }

  /**
   * Adds entries to a namespace. A later entry overrides an earlier one, and a plain function takes its
   * signature from the module.
   */
  register(namespace: string, entries: Entries<Extern | ((...args: never[]) => unknown)>): this {
    guarded(() => this[BENEATH].register(namespace, entries));
    return this;
  }

  /** Whether anything was added under `namespace`. */
  contains_namespace(namespace: string): boolean {
    return this[BENEATH].containsNamespace(namespace);
  }
}

/**
 * A running module. It stays callable after a trap.
 *
 * @example
 * using instance = Instance.new(bytes, null, { timeoutMs: 1000 });
 * console.log(instance.exports.sum(5, 37));
 */
export class Instance {
  /** What the module exports. */
  readonly exports: Exports;
  readonly #instance: StoreInstance;

  private constructor(instance: StoreInstance) {
    this.#instance = instance;
    this.exports = createExports(instance.exports);
  }

  /**
   * Starts a module, and first compiles it if it is bytes. By default it has no imports, and only the limits
   * of its store.
   */
  static new(
    source: Module | ModuleBytes,
    imports?: ImportObject | NestedImports<Extern> | null,
    options?: InstanceOptions,
  ): Instance {
    const module = source instanceof Module ? source[BENEATH] : guarded(() => compile(source, options));
    return new Instance(guarded(() => start(module, imports, options, WASI_ADVICE)));
  }

  /** The export `memory`, or else the first memory. Without one, it raises a `RuntimeError`. */
  get memory(): Memory {
    return guarded(() => {
      const { memory } = this.#instance;
      if (memory) return skinOf(memory) as Memory;
      throw refusal('state', 'the module has no memory: it neither exports nor imports one');
    });
  }

  /** The exported globals, which the first generation of the gem keeps apart. */
  get globals(): Readonly<Record<string, Global>> {
    const globals = guarded(() => [...this.#instance.exports]).filter(
      ([, { type }]) => type.kind === 'global',
    );
    return Object.fromEntries(globals.map(([name, global]) => [name, skinOf(global) as Global]));
  }

  /** The gas that the last call used. It is 0 unless `gas` or `timeoutMs` is set. */
  get gas_used(): number {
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
