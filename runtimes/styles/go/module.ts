import { checkOptions } from '../../core/limits.js';
import { readSourceSync } from '../../core/source.js';
import type { Module as StoreModule, ModuleBytes } from '../../store/module.js';
import { checkInstance } from '../../store/refusal.js';
import type { ExternType } from '../../store/types.js';
import { compile, deserialize, isValid } from '../shared/start.js';
import { attempt, InstanceError, ModuleError, type Pair } from './errors.js';
import { ImportObject, Imports, NewImports } from './imports.js';
import { Instance, type Options } from './instance.js';

/**
 * The `Kind` of an import or export that is a function.
 *
 * @example
 * const functions = module.Exports.filter(({ Kind }) => Kind === ImportExportKindFunction);
 */
export const ImportExportKindFunction = 'function';
/**
 * The `Kind` of an import or export that is a global.
 *
 * @example
 * const globals = module.Exports.filter(({ Kind }) => Kind === ImportExportKindGlobal);
 */
export const ImportExportKindGlobal = 'global';
/**
 * The `Kind` of an import or export that is a memory.
 *
 * @example
 * const needsMemory = module.Imports.some(({ Kind }) => Kind === ImportExportKindMemory);
 */
export const ImportExportKindMemory = 'memory';
/**
 * The `Kind` of an import or export that is a table.
 *
 * @example
 * const needsTable = module.Imports.some(({ Kind }) => Kind === ImportExportKindTable);
 */
export const ImportExportKindTable = 'table';

/**
 * One thing that a module offers.
 *
 * @example
 * const names = module.Exports.map((entry: ExportDescriptor) => entry.Name);
 */
export interface ExportDescriptor {
  /** Its name in the module. */
  readonly Name: string;
  /** One of the `ImportExportKind…` constants, or `'tag'`. */
  readonly Kind: ExternType['kind'];
}

/**
 * One thing that a module needs.
 *
 * @example
 * const names = module.Imports.map((entry: ImportDescriptor) => `${entry.Namespace}.${entry.Name}`);
 */
export interface ImportDescriptor extends ExportDescriptor {
  /** The namespace that it is imported from, such as `env`. */
  readonly Namespace: string;
}

/**
 * Compiled code, from which any number of instances can be made. The options that it was compiled with are
 * the defaults of each `Instantiate…` call.
 *
 * @example
 * const [instance, err] = module.Instantiate({ timeoutMs: 1000 });
 */
export class Module {
  /** What the module needs. */
  readonly Imports: readonly ImportDescriptor[];
  /** What the module offers. */
  readonly Exports: readonly ExportDescriptor[];
  /** @internal */
  readonly inner: StoreModule;
  readonly #options: Options;

  /** @internal */
  constructor(module: StoreModule, options: Options) {
    this.#options = checkOptions(options, 'metered');
    this.inner = module;
    this.Imports = module.imports.map(({ module, name, type }) => ({
      Name: name,
      Namespace: module,
      Kind: type.kind,
    }));
    this.Exports = module.exports.map(({ name, type }) => ({ Name: name, Kind: type.kind }));
  }

  /** Starts an instance with no imports. */
  Instantiate(options: Options = {}): Pair<Instance, ModuleError> {
    return this.InstantiateWithImports(NewImports(), options);
  }

  /** Starts an instance with what `NewImports` made. */
  InstantiateWithImports(imports: Imports, options: Options = {}): Pair<Instance, ModuleError> {
    return attempt(ModuleError, () => this.#start(checkInstance('imports', imports, Imports), options));
  }

  /** Starts an instance with an import object, such as one for WASI. */
  InstantiateWithImportObject(imports: ImportObject, options: Options = {}): Pair<Instance, ModuleError> {
    return attempt(ModuleError, () => this.#start(checkInstance('imports', imports, ImportObject), options));
  }

  /** The module as bytes for `DeserializeModule`. They save no compile time. */
  Serialize(): Pair<Uint8Array<ArrayBuffer>, ModuleError> {
    return attempt(ModuleError, () => this.inner.serialize());
  }

  /** Releases the code. Instances that were made from it keep working. */
  Close(): void {
    this.inner.close();
  }

  /** Calls `Close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.Close();
  }

  #start(imports: Imports | ImportObject, options: Options): Instance {
    return new Instance(this.inner, imports.entries, {
      ...this.#options,
      ...checkOptions(options, 'metered'),
    });
  }
}

/**
 * Reads a module's file synchronously, in Node.
 *
 * @example
 * const [bytes, err] = ReadBytes('sum.wasm');
 */
export function ReadBytes(path: string | URL): Pair<Uint8Array<ArrayBuffer>, ModuleError> {
  return attempt(ModuleError, () => readSourceSync(path, {}));
}

/**
 * Whether `bytes` are a valid binary module.
 *
 * @example
 * if (!Validate(bytes)) console.error('not a module');
 */
export function Validate(bytes: ModuleBytes): boolean {
  return isValid(bytes);
}

/**
 * Compiles a binary module. `options`, by default none, become the defaults of its instances.
 *
 * @example
 * const [module, err] = Compile(bytes, { timeoutMs: 1000 });
 */
export function Compile(bytes: ModuleBytes, options: Options = {}): Pair<Module, ModuleError> {
  return attempt(ModuleError, () => new Module(compile(bytes, options), options));
}

/**
 * Compiles what `Serialize` wrote, with the options of `Compile`. It refuses bytes that were cut short or
 * altered.
 *
 * @example
 * const [saved, err] = module.Serialize();
 * if (err) throw err;
 * const [copy] = DeserializeModule(saved);
 */
export function DeserializeModule(bytes: ModuleBytes, options: Options = {}): Pair<Module, ModuleError> {
  return attempt(ModuleError, () => new Module(deserialize(bytes, options), options));
}

/**
 * Compiles and starts a module that has no imports. By default, gas, time and memory are not limited.
 *
 * @example
 * const [instance, err] = NewInstance(bytes, { gas: 1_000_000 });
 */
export function NewInstance(bytes: ModuleBytes, options: Options = {}): Pair<Instance, InstanceError> {
  return NewInstanceWithImports(bytes, NewImports(), options);
}

/**
 * Compiles and starts a module with `imports`. By default, gas, time and memory are not limited.
 *
 * @example
 * const imports = NewImports();
 * imports.AppendFunction('sum', (context, a: number, b: number) => a + b);
 * const [instance, err] = NewInstanceWithImports(bytes, imports);
 */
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
