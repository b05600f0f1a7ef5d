import { BENEATH } from '../../store/extern.js';
import { Instance } from '../../store/instance.js';
import { checkLinks } from '../../store/linking.js';
import type { Module as StoreModule, ModuleBytes } from '../../store/module.js';
import { checkInstance, refusal, wrongValue } from '../../store/refusal.js';
import type { ValueTypes } from '../../store/types.js';
import { Value } from '../../store/value.js';
import * as format from '../../wasm/format.js';
import { compile, gasUsedBy, importObjectOf, settingFor, type InstanceOptions } from '../shared/start.js';
import {
  externValOf,
  NopExternals,
  withExternals,
  type Externals,
  type ExternVal,
  type FuncInstance,
  type GlobalInstance,
  type MemoryInstance,
  type TableInstance,
} from './externs.js';
import { ImportsBuilder, type ModuleImportResolver } from './imports.js';
import type { RuntimeValue } from './values.js';

/**
 * Compiled code, from which any number of instances can be made.
 *
 * @example
 * const module = Module.from_buffer(bytes);
 */
export class Module {
  /** @internal */
  readonly [BENEATH]: StoreModule;

  private constructor(module: StoreModule) {
    this[BENEATH] = module;
  }

  /** Compiles a binary module. */
  static from_buffer(bytes: ModuleBytes): Module {
    return new Module(compile(bytes));
  }

  /** Releases the code. Instances that are running keep working. */
  close(): void {
    this[BENEATH].close();
  }
}

function box(types: ValueTypes, result: unknown): RuntimeValue | undefined {
  const [type] = types;
  if (type === undefined) return undefined;
  if (types.length === 1) return new Value(type, result);
  return Value.ExternRef(types.map((each, index) => new Value(each, (result as unknown[])[index])));
}

/**
 * A running instance. It is also a resolver, which supplies its exports to other modules.
 *
 * @example
 * using instance: ModuleRef = ModuleInstance.new(module, ImportsBuilder.new()).assert_no_start();
 * const sum = instance.invoke_export('sum', [RuntimeValue.I32(5), RuntimeValue.I32(37)], NopExternals);
 * console.log(sum?.value); // 42
 */
export class ModuleRef implements ModuleImportResolver {
  readonly #instance: Instance;

  /** @internal */
  constructor(instance: Instance) {
    this.#instance = instance;
  }

  /**
   * Calls an exported function, whose own calls to the host go to `externals`. It gives `undefined` for no
   * result. Several results come as one value that holds an array of them.
   */
  invoke_export(name: string, args: readonly RuntimeValue[], externals: Externals): RuntimeValue | undefined {
    const { call, type } = this.#instance.exports.getFunction(name);
    if (!Array.isArray(args)) throw wrongValue('args', 'an array of RuntimeValues', args);
    return box(
      type.results,
      withExternals(externals, () => call(...(args as unknown[]))),
    );
  }

  /** The export of that name, or `undefined`. */
  export_by_name(name: string): ExternVal | undefined {
    const extern = this.#instance.exports.get(name);
    return extern && externValOf(extern);
  }

  /** The exported function of that name, or `undefined`. */
  resolve_func(name: string): FuncInstance | undefined {
    return this.export_by_name(name)?.as_func();
  }

  /** The exported memory of that name, or `undefined`. */
  resolve_memory(name: string): MemoryInstance | undefined {
    return this.export_by_name(name)?.as_memory();
  }

  /** The exported global of that name, or `undefined`. */
  resolve_global(name: string): GlobalInstance | undefined {
    return this.export_by_name(name)?.as_global();
  }

  /** The exported table of that name, or `undefined`. */
  resolve_table(name: string): TableInstance | undefined {
    return this.export_by_name(name)?.as_table();
  }

  /** The gas that the last call used. It is 0 unless `gas` or `timeoutMs` is set. */
  gas_used(): number {
    return gasUsedBy(this.#instance);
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
 * A module that is linked, but has run no code. It can be started once.
 *
 * @example
 * const linked = ModuleInstance.new(module, ImportsBuilder.new(), { gas: 1_000_000 });
 * const instance = linked.run_start(NopExternals);
 */
export class ModuleInstance {
  readonly #hasStart: boolean;
  #start: (() => Instance) | undefined;

  private constructor(hasStart: boolean, start: () => Instance) {
    this.#hasStart = hasStart;
    this.#start = start;
  }

  /** Resolves and checks the imports. By default, gas, time and memory are not limited. */
  static new(module: Module, imports: ImportsBuilder, options: InstanceOptions = {}): ModuleInstance {
    const inner = checkInstance('module', module, Module)[BENEATH];
    const setting = settingFor(inner, options);
    const resolved = checkInstance('imports', imports, ImportsBuilder).resolve(inner.imports);
    const linked = importObjectOf(resolved, options.wasi);
    checkLinks(inner.contents, linked, setting.budget, setting.wasiAdvice);
    const hasStart = inner.contents.core.info.sections.some(({ id }) => id === format.START_SECTION);
    // The engine runs the start function as it instantiates, so that has to wait for the externals.
    return new ModuleInstance(hasStart, () => new Instance(inner, linked, setting));
  }

  /** Whether the module has a start function. */
  has_start(): boolean {
    return this.#hasStart;
  }

  /** Starts a module that has no start function, and throws if it has one. */
  assert_no_start(): ModuleRef {
    if (this.#hasStart) throw refusal('state', 'the module has a start function: use run_start');
    return this.run_start(NopExternals);
  }

  /** Starts the module. If its start function calls the host, those calls go to `externals`. */
  run_start(externals: Externals): ModuleRef {
    return withExternals(externals, () => {
      const start = this.#start;
      if (!start) throw refusal('state', 'the instance has been started already');
      this.#start = undefined;
      return new ModuleRef(start());
    });
  }
}
