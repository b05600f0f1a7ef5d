// How a style with no store of its own compiles, links and starts a module.
import { DEFAULT_MAX_MODULE_BYTES } from '../../core/bounds.js';
import { checkOptions, hasLimits, LIMIT_NAMES, type Limits } from '../../core/limits.js';
import { isArrayBuffer } from '../../core/realm.js';
import type { WasiProvider } from '../../core/wasi-provider.js';
import { Budget } from '../../store/budget.js';
import { beneath } from '../../store/extern.js';
import { entriesOf, ImportObject, type Entries } from '../../store/import-object.js';
import { Instance, type Setting } from '../../store/instance.js';
import { Module, type ModuleBytes } from '../../store/module.js';
import { Store } from '../../store/store.js';

/**
 * Limits for one instance, and its WASI. A limit that is left out is that of the module's store, if it has
 * one.
 *
 * @example
 * const options: InstanceOptions = { timeoutMs: 1000, maxMemoryBytes: 64 << 20 };
 */
export interface InstanceOptions extends Limits {
  /** A `Wasi` from `gims/wasi`, for a guest that needs one. Default: none. */
  readonly wasi?: WasiProvider | undefined;
}

/** Plain functions, and a style's own objects, by namespace and name. */
export type NestedImports<Extern> = Entries<Entries<Extern | ((...args: never[]) => unknown)>>;

export const PASS_WASI = 'pass `{ wasi: new Wasi() }` as the options, with Wasi from "gims/wasi"';

/**
 * Each module has a store of its own, which is then collected with it. Limits are for its instances, but for
 * `maxModuleBytes`, which also has the module looked over before the engine sees it.
 */
function newStore(options: Limits | undefined): Store {
  if (!options || !hasLimits(options)) return new Store();
  return new Store({ maxModuleBytes: options.maxModuleBytes ?? DEFAULT_MAX_MODULE_BYTES });
}

export function compile(bytes: ModuleBytes, options?: Limits): Module {
  return new Module(newStore(options), bytes);
}

export function deserialize(bytes: ModuleBytes, options?: Limits): Module {
  return Module.deserialize(newStore(options), bytes);
}

/** For the styles whose `validate` answers `false` for what is not bytes at all. */
export function isValid(bytes: unknown): boolean {
  const isBytes = ArrayBuffer.isView(bytes) || isArrayBuffer(bytes);
  return isBytes && Module.validate(new Store(), bytes);
}

/** `given` is nothing, nested objects, or stands for an import object. Its entries override those of `wasi`. */
export function importObjectOf(given: unknown, wasi?: WasiProvider): ImportObject {
  const imports = new ImportObject();
  if (wasi !== undefined) imports.extend(wasi);
  const source = beneath(given) ?? {};
  if (source instanceof ImportObject) return imports.extend(source);
  for (const [namespace, entries] of entriesOf('imports', source as Entries<Entries<unknown>>)) {
    imports.register(namespace, entries);
  }
  return imports;
}

/** The store's own budget, unless `options` set a limit: then the instance keeps its own count. */
export function budgetFor({ store }: Module, options: Limits, acrossCalls = false): Budget {
  const given = LIMIT_NAMES.filter((name) => options[name] !== undefined);
  if (given.length === 0) return store.budget;
  const limits = {
    ...store.budget.limits,
    ...Object.fromEntries(given.map((name) => [name, options[name]])),
  };
  return new Budget(limits, acrossCalls, store.budget.signatures);
}

export function settingFor(
  module: Module,
  options: InstanceOptions,
  wasiAdvice = PASS_WASI,
): Required<Setting> {
  checkOptions(options, 'wasi');
  return { wasiAdvice, budget: budgetFor(module, options) };
}

export function start(
  module: Module,
  imports: unknown,
  options: InstanceOptions = {},
  wasiAdvice?: string,
): Instance {
  const setting = settingFor(module, options, wasiAdvice);
  return new Instance(module, importObjectOf(imports, options.wasi), setting);
}

export function gasUsedBy(instance: Instance): number {
  const { owner } = instance.importer;
  owner.checkOpen();
  return owner.budget.calls.gasUsed;
}
