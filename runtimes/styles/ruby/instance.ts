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

export class Module {
  /** @internal */
  readonly [BENEATH]: StoreModule;
  #name: string | undefined;

  private constructor(module: StoreModule) {
    this[BENEATH] = module;
  }

  static new(store: Store, bytes: ModuleBytes): Module {
    return new Module(guarded(() => new StoreModule(store, bytes)));
  }

  static validate(...args: [bytes: ModuleBytes] | [store: Store, bytes: ModuleBytes]): boolean {
    return isValid(args.at(-1));
  }

  static deserialize(store: Store, serialized: ModuleBytes): Module {
    return new Module(guarded(() => StoreModule.deserialize(store, serialized)));
  }

  /** A name that is set belongs to this object, and is not serialised. */
  get name(): string | null {
    const own = guarded(() => this[BENEATH].name);
    return this.#name ?? own ?? null;
  }

  set name(name: string) {
    this.#name = guarded(() => checkName('name', name));
  }

  get imports(): ImportType[] {
    const imports = guarded(() => this[BENEATH].imports);
    return imports.map(({ module, name, type }) => ImportType.new(module, name, rubyTypeOf(type)));
  }

  get exports(): ExportType[] {
    return guarded(() => this[BENEATH].exports).map(({ name, type }) =>
      ExportType.new(name, rubyTypeOf(type)),
    );
  }

  custom_sections(name: string): Uint8Array<ArrayBuffer>[] {
    return guarded(() => this[BENEATH].customSections(name));
  }

  serialize(): Uint8Array<ArrayBuffer> {
    return guarded(() => this[BENEATH].serialize());
  }

  close(): void {
    this[BENEATH].close();
  }
}

export class ImportObject {
  /** @internal */
  readonly [BENEATH] = new StoreImports();

  static new(): ImportObject {
    return new ImportObject();
  }

  /** A later entry overrides an earlier one. A plain function takes its signature from the module. */
  register(namespace: string, entries: Entries<Extern | ((...args: never[]) => unknown)>): this {
    guarded(() => this[BENEATH].register(namespace, entries));
    return this;
  }

  contains_namespace(namespace: string): boolean {
    return this[BENEATH].containsNamespace(namespace);
  }
}

export class Instance {
  readonly exports: Exports;
  readonly #instance: StoreInstance;

  private constructor(instance: StoreInstance) {
    this.#instance = instance;
    this.exports = createExports(instance.exports);
  }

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

  close(): void {
    this.#instance.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
