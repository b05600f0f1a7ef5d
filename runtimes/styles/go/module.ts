import { checkOptions } from '../../core/limits.js';
import { readSourceSync } from '../../core/source.js';
import type { Module as StoreModule, ModuleBytes } from '../../store/module.js';
import { checkInstance } from '../../store/refusal.js';
import type { ExternType } from '../../store/types.js';
import { compile, deserialize, isValid } from '../shared/start.js';
import { attempt, InstanceError, ModuleError, type Pair } from './errors.js';
import { ImportObject, Imports, NewImports } from './imports.js';
import { Instance, type Options } from './instance.js';

export const ImportExportKindFunction = 'function';
export const ImportExportKindGlobal = 'global';
export const ImportExportKindMemory = 'memory';
export const ImportExportKindTable = 'table';

export interface ExportDescriptor {
  readonly Name: string;
  readonly Kind: ExternType['kind'];
}

export interface ImportDescriptor extends ExportDescriptor {
  readonly Namespace: string;
}

/** The options of each `Instantiate…` call are laid over those that the module was made with. */
export class Module {
  readonly Imports: readonly ImportDescriptor[];
  readonly Exports: readonly ExportDescriptor[];
  /** @internal */
  readonly inner: StoreModule;
  readonly #options: Options;

  /** @internal */
  constructor(module: StoreModule, options: Options) {
    checkOptions(options, 'metered');
    this.inner = module;
    this.#options = { ...options };
    this.Imports = module.imports.map(({ module, name, type }) => ({
      Name: name,
      Namespace: module,
      Kind: type.kind,
    }));
    this.Exports = module.exports.map(({ name, type }) => ({ Name: name, Kind: type.kind }));
  }

  Instantiate(options: Options = {}): Pair<Instance, ModuleError> {
    return this.InstantiateWithImports(NewImports(), options);
  }

  InstantiateWithImports(imports: Imports, options: Options = {}): Pair<Instance, ModuleError> {
    return attempt(ModuleError, () => this.#start(checkInstance('imports', imports, Imports), options));
  }

  InstantiateWithImportObject(imports: ImportObject, options: Options = {}): Pair<Instance, ModuleError> {
    return attempt(ModuleError, () => this.#start(checkInstance('imports', imports, ImportObject), options));
  }

  Serialize(): Pair<Uint8Array<ArrayBuffer>, ModuleError> {
    return attempt(ModuleError, () => this.inner.serialize());
  }

  Close(): void {
    this.inner.close();
  }

  [Symbol.dispose](): void {
    this.Close();
  }

  #start(imports: Imports | ImportObject, options: Options): Instance {
    checkOptions(options, 'metered');
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    return new Instance(this.inner, imports.entries, { ...this.#options, ...Object.fromEntries(given) });
  }
}

export function ReadBytes(path: string | URL): Pair<Uint8Array<ArrayBuffer>, ModuleError> {
  return attempt(ModuleError, () => readSourceSync(path, {}));
}

export function Validate(bytes: ModuleBytes): boolean {
  return isValid(bytes);
}

export function Compile(bytes: ModuleBytes, options: Options = {}): Pair<Module, ModuleError> {
  return attempt(ModuleError, () => new Module(compile(bytes, options), options));
}

export function DeserializeModule(bytes: ModuleBytes, options: Options = {}): Pair<Module, ModuleError> {
  return attempt(ModuleError, () => new Module(deserialize(bytes, options), options));
}

export function NewInstance(bytes: ModuleBytes, options: Options = {}): Pair<Instance, InstanceError> {
  return NewInstanceWithImports(bytes, NewImports(), options);
}

export function NewInstanceWithImports(
  bytes: ModuleBytes,
  imports: Imports,
  options: Options = {},
): Pair<Instance, InstanceError> {
  return attempt(
    InstanceError,
    () => new Instance(compile(bytes, options), checkInstance('imports', imports, Imports).entries, options),
  );
}
