import { ALLOCATOR_NAMES, INITIALIZER_NAMES } from '../abi/names.js';
import { limitModuleSync } from '../core/limited-module.js';
import { instantiationError } from '../core/link.js';
import { METER_NAMESPACE } from '../wasm/hooks.js';
import type { Budget } from './budget.js';
import { Exports } from './exports.js';
import { Func, type Importer } from './func.js';
import { NO_VALUES, runStartUp } from './guest-call.js';
import { ImportObject } from './import-object.js';
import { bindImports, checkLinks } from './linking.js';
import { Memory } from './memory.js';
import { Module, type ModuleContents } from './module.js';
import { checkInstance } from './refusal.js';
import { Owner } from './owner.js';
import type { Callable } from './trampoline.js';

/** What a style changes about instantiation. */
export interface Setting {
  /** How this style supplies WASI, for the error that a guest without it gets. */
  readonly wasiAdvice: string;
  /** In place of the store's, for an instance that keeps its own count. */
  readonly budget?: Budget;
}

const STORE_SETTING: Setting = {
  wasiAdvice: 'pass `new ImportObject().extend(new Wasi())` as the imports, with Wasi from "gims/wasi"',
};

function instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Exports {
  try {
    return new WebAssembly.Instance(module, imports).exports;
  } catch (cause) {
    throw instantiationError(cause) ?? cause;
  }
}

/** The export `memory`, or else the first memory that is exported. */
function mainMemoryName({ exportTypes, exports }: ModuleContents): string | undefined {
  if (exportTypes.get('memory')?.kind === 'memory') return 'memory';
  return exports.find(({ type }) => type.kind === 'memory')?.name;
}

/**
 * A running module. It stays callable after a trap, and its imports may call back into it.
 *
 * @example
 * using instance = new Instance(module);
 * console.log(instance.exports.getFunction('sum').call(5, 37));
 */
export class Instance {
  /** @internal */
  readonly importer: Importer;
  readonly #owner: Owner;
  #exports!: Exports;
  #memory: Memory | undefined;
  #allocator: Func | undefined;

  /**
   * Links the module and runs its start function. With WASI among the imports, `_initialize` runs too. By
   * default there are no imports. A `link` error lists those that are missing or of the wrong type.
   */
  constructor(module: Module, imports?: ImportObject);
  /** @internal */
  constructor(module: Module, imports: ImportObject, setting: Setting);
  constructor(module: Module, imports = new ImportObject(), setting = STORE_SETTING) {
    const { contents, store } = checkInstance('module', module, Module);
    checkInstance('imports', imports, ImportObject);
    this.#owner = new Owner(setting.budget ?? store.budget, 'instance');
    this.importer = this.#asImporter();
    checkLinks(contents, imports, this.#owner.budget, setting.wasiAdvice);
    try {
      runStartUp(this.#owner, () => this.#start(contents, imports));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The functions, memories, globals, tables and tags that the module exports. */
  get exports(): Exports {
    this.#owner.checkOpen();
    return this.#exports;
  }

  /** The export `memory`, or else the first memory that the instance exports or imports. */
  get memory(): Memory | undefined {
    this.#owner.checkOpen();
    return this.#memory;
  }

  /** Lets go of the guest's memory and WASI descriptors. Any later use of it or its exports is an error. */
  close(): void {
    this.#memory = this.#allocator = undefined;
    this.#owner.close();
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Apart from the constructor, so that the closure does not keep the module and the imports alive. */
  #asImporter(): Importer {
    return { owner: this.#owner, memory: () => this.memory, allocator: () => this.#allocator };
  }

  #start(contents: ModuleContents, imports: ImportObject): void {
    const owner = this.#owner;
    const entry = contents.imports.find(({ type }) => type.kind === 'memory');
    const imported = entry && (imports.find(entry.module, entry.name) as Memory);
    this.#memory = imported && new Memory(owner, imported.type, imported.raw());

    const bound = bindImports(contents, imports, this.importer);
    const { limits, counting, calls } = owner.budget;
    const ofMeter = calls.meter && { [METER_NAMESPACE]: calls.meter.counter };
    const raw = instantiate(limitModuleSync(contents.core, limits, counting), { ...bound, ...ofMeter });
    this.#exports = new Exports(owner, contents.exportTypes, raw);
    const name = mainMemoryName(contents);
    if (name !== undefined) this.#memory = this.#exports.getMemory(name);

    if (!imports.hasWasi) return;
    const allocator = ALLOCATOR_NAMES.find((each) => contents.exportTypes.get(each)?.kind === 'function');
    if (allocator) this.#allocator = this.#exports.getFunction(allocator);
    const initializer = INITIALIZER_NAMES.find(
      (each) => String(contents.exportTypes.get(each)) === String(NO_VALUES),
    );
    if (!initializer) return;
    (raw[initializer] as Callable)();
    // Programs written for other hosts call it themselves, and wasi-libc traps if it runs twice.
    this.#exports.replace(initializer, new Func(owner, NO_VALUES, ALREADY_DONE));
  }
}

const ALREADY_DONE = { host: (): Callable => () => undefined };
