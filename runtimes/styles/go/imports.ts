import { quoted } from '../../core/text.js';
import type { WasiProvider } from '../../core/wasi-provider.js';
import { checkFunction, Untyped } from '../../store/func.js';
import { ImportObject as StoreImports } from '../../store/import-object.js';
import { checkInstance, checkName } from '../../store/refusal.js';
import { closedError } from '../../store/owner.js';
import { contextOf, type InstanceContext } from './context.js';
import { attempt, errorOf, ImportedFunctionError, ImportObjectError, type Pair } from './errors.js';
import { Memory } from './memory.js';

/**
 * A host function. After the context, its parameters and its result are those that the module declares for
 * the import.
 *
 * @example
 * const sum: ImportedFunction = (context, a: number, b: number) => a + b;
 */
export type ImportedFunction = (context: InstanceContext, ...args: never[]) => unknown;

/** What both kinds of import set are made of. */
abstract class ImportSet {
  #entries: () => StoreImports;

  /** @internal `entries` throws if the set could not be made. */
  constructor(entries: () => StoreImports) {
    this.#entries = entries;
  }

  /** @internal */
  get entries(): StoreImports {
    return this.#entries();
  }

  /** Lets go of the entries. Instances that were made with them keep working. */
  Close(): void {
    this.#entries = refuseClosed;
  }
}

function refuseClosed(): never {
  throw closedError('set of imports');
}

/**
 * Functions and memories for a module to import. `NewImports` makes one.
 *
 * @example
 * const imports: Imports = NewImports().Namespace('math');
 * imports.AppendFunction('sum', (context, a: number, b: number) => a + b);
 */
export class Imports extends ImportSet {
  #namespace = 'env';

  /** Sets the namespace of the entries that follow. It is `env` at first. */
  Namespace(namespace: string): this {
    this.#namespace = namespace;
    return this;
  }

  /** Adds a function to the current namespace. It takes its signature from the module. */
  AppendFunction(name: string, implementation: ImportedFunction): Pair<this, ImportedFunctionError> {
    return this.#append(name, () => {
      const run = checkFunction(implementation, `the import ${quoted(name)}`);
      return new Untyped((importer) => run.bind(undefined, contextOf(importer)));
    });
  }

  /** The older name of `AppendFunction`. */
  Append(name: string, implementation: ImportedFunction): Pair<this, ImportedFunctionError> {
    return this.AppendFunction(name, implementation);
  }

  /** Adds a memory to the current namespace. */
  AppendMemory(name: string, memory: Memory): Pair<this, ImportedFunctionError> {
    return this.#append(name, () => checkInstance(`the import ${quoted(name)}`, memory, Memory));
  }

  #append(name: string, entry: () => unknown): Pair<this, ImportedFunctionError> {
    return attempt(ImportedFunctionError, () => {
      this.entries.register(this.#namespace, [[checkName('name', name), entry()]]);
      return this;
    });
  }
}

/**
 * Several sets of imports together, which may include WASI. `NewImportObject` makes one.
 *
 * @example
 * const object: ImportObject = NewDefaultWasiImportObject();
 * object.Extend(NewImports());
 * const [instance, err] = module.InstantiateWithImportObject(object);
 */
export class ImportObject extends ImportSet {
  /** Adds `imports`, or a `Wasi` from `gims/wasi`, over what it holds. */
  Extend(imports: Imports | WasiProvider): ImportObjectError | null {
    return errorOf(ImportObjectError, () =>
      this.entries.extend(imports instanceof ImportSet ? imports.entries : imports),
    );
  }

  /** A copy of what it holds. */
  Imports(): Pair<Imports, ImportObjectError> {
    return attempt(ImportObjectError, () => {
      const copy = new StoreImports().extend(this.entries);
      return new Imports(() => copy);
    });
  }
}

/**
 * Makes an empty set of imports, whose namespace is `env`.
 *
 * @example
 * const [imports, err] = NewImports().AppendFunction('sum', (context, a: number, b: number) => a + b);
 */
export function NewImports(): Imports {
  const entries = new StoreImports();
  return new Imports(() => entries);
}

/**
 * Makes an empty import object.
 *
 * @example
 * const object = NewImportObject();
 * const err = object.Extend(new Wasi({ stdout: 'inherit' }));
 */
export function NewImportObject(): ImportObject {
  const entries = new StoreImports();
  return new ImportObject(() => entries);
}
