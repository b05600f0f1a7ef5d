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

export type Imports = NestedImports<Export>;

export class Instance {
  readonly exports: Exports;
  readonly memories: { get(name: string): Memory | null };
  readonly #instance: StoreInstance;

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

  close(): void {
    this.#instance.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

export class Module {
  readonly #module: StoreModule;

  constructor(bytes: ModuleBytes);
  /** @internal */
  constructor(module: StoreModule);
  constructor(source: ModuleBytes | StoreModule) {
    this.#module = source instanceof StoreModule ? source : guarded(() => compile(source));
  }

  static validate(bytes: ModuleBytes): boolean {
    return isValid(bytes);
  }

  static deserialize(serialized: ModuleBytes): Module {
    return new Module(guarded(() => deserialize(serialized)));
  }

  instantiate(imports?: Imports | null, options?: InstanceOptions): Instance {
    return new Instance(this.#module, imports, options);
  }

  serialize(): Uint8Array<ArrayBuffer> {
    return guarded(() => this.#module.serialize());
  }

  close(): void {
    this.#module.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
