import { checkOptions, type Limits } from '../../core/limits.js';
import type { Meter } from '../../core/meter.js';
import { Func } from '../../store/func.js';
import { Instance as StoreInstance } from '../../store/instance.js';
import type { ImportObject } from '../../store/import-object.js';
import type { Module } from '../../store/module.js';
import { checkCount, refusal } from '../../store/refusal.js';
import { checkFlag } from '../../store/types.js';
import { define } from '../shared/skins.js';
import { budgetFor } from '../shared/start.js';
import { contextOf, IntoInstanceContext, type InstanceContext } from './context.js';
import { InstanceError, orPanic } from './errors.js';
import { Memory } from './memory.js';
import { conventionFor, type Outcome } from './value.js';

/**
 * The limits of an instance. By default, gas, time and memory are not limited.
 *
 * @example
 * const options: Options = { metered: true, gas: 1_000_000, maxMemoryBytes: 16 << 20 };
 */
export interface Options extends Limits {
  /**
   * Counts gas across calls, for `SetGasLimit`, `GetGasUsed` and `SetGasUsed`. `gas` is then the first limit.
   * Default: `false`.
   */
  readonly metered?: boolean | undefined;
}

/**
 * A guest's function. It takes plain numbers or `Value`s, and returns a `Value` or an error.
 *
 * @example
 * const sum: ExportedFunction = instance.Exports['sum'];
 * const [result, err] = sum(5, 37);
 */
export type ExportedFunction = (...args: unknown[]) => Outcome;

const WASI_ADVICE = 'pass NewDefaultWasiImportObject() to InstantiateWithImportObject';

/** Go counts gas in a `uint64`. Nothing can use up more than a `number` holds exactly. */
function toGas(what: string, gas: number | bigint): number {
  const isHuge = typeof gas === 'bigint' && gas > Number.MAX_SAFE_INTEGER;
  return checkCount(what, isHuge ? Number.MAX_SAFE_INTEGER : typeof gas === 'bigint' ? Number(gas) : gas);
}

/**
 * A running module. It stays callable after a trap.
 *
 * @example
 * const [result, err] = instance.Exports['sum'](5, 37);
 * if (err) throw err;
 * console.log(result.ToI32());
 */
export class Instance {
  /** The exported functions. It has no prototype, so any other name gives `undefined`. */
  readonly Exports: Readonly<Record<string, ExportedFunction>>;
  /** The export `memory`, or else the first memory that it exports or imports, or else `null`. */
  readonly Memory: Memory | null;
  /** @internal */
  readonly inner: StoreInstance;

  /** @internal */
  constructor(module: Module, imports: ImportObject, given: Options) {
    const options = checkOptions(given, 'metered');
    const metered = checkFlag('metered', options.metered ?? false);
    const limits = metered ? { ...options, gas: options.gas ?? Number.MAX_SAFE_INTEGER } : options;
    const budget = budgetFor(module, limits, metered);
    this.inner = new StoreInstance(module, imports, { wasiAdvice: WASI_ADVICE, budget });
    // `Object.create(null)` would make a hash table, in which a look-up costs more than the call.
    this.Exports = Object.setPrototypeOf({}, null) as Instance['Exports'];
    for (const [name, extern] of this.inner.exports) {
      if (extern instanceof Func)
        define(this.Exports, name, extern.caller(conventionFor(extern.type.results)));
    }
    const { memory } = this.inner;
    this.Memory = memory ? new Memory(memory) : null;
  }

  /** Whether `Memory` is there. */
  HasMemory(): boolean {
    return orPanic(InstanceError, () => this.inner.memory !== undefined);
  }

  /** Sets what `Data()` gives this instance's imports. */
  SetContextData(data: unknown): void {
    orPanic(InstanceError, () => contextOf(this.inner.importer).setData(data));
  }

  /**
   * Calls fail with the code `out-of-gas` once `GetGasUsed` would pass `limit`. It needs `{ metered: true }`.
   */
  SetGasLimit(limit: number | bigint): void {
    this.#withMeter((meter) => (meter.gasLimit = toGas('limit', limit)));
  }

  /** The gas used by start-up and every call since. It needs `{ metered: true }`. */
  GetGasUsed(): number {
    return this.#withMeter((meter) => meter.gasUsed);
  }

  /** Sets the count, such as to 0 for a fresh budget. It needs `{ metered: true }`. */
  SetGasUsed(used: number | bigint): void {
    this.#withMeter((meter) => (meter.gasUsed = toGas('used', used)));
  }

  /** Releases the instance's memory and WASI descriptors. Any later use is an error. */
  Close(): void {
    this.inner.close();
  }

  /** Calls `Close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.Close();
  }

  #withMeter(action: (meter: Meter) => number): number {
    return orPanic(InstanceError, () => {
      const { owner } = this.inner.importer;
      owner.checkOpen();
      const { counting, calls } = owner.budget;
      if (counting.acrossCalls && calls.meter) return action(calls.meter);
      throw refusal('state', 'the instance does not count gas: create it with `{ metered: true }`');
    });
  }
}

/**
 * The context that an instance's imports are given. A context is returned as it is.
 *
 * @example
 * instance.SetContextData('alice');
 * console.log(GetWasmerInstanceContext(instance).Data<string>()); // alice
 */
export function GetWasmerInstanceContext(from: Instance | InstanceContext): InstanceContext {
  return from instanceof Instance ? contextOf(from.inner.importer) : IntoInstanceContext(from);
}
