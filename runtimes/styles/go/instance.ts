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

export interface Options extends Limits {
  /** Counts gas across calls, for `SetGasLimit`, `GetGasUsed` and `SetGasUsed`. `gas` is then the first limit. */
  readonly metered?: boolean | undefined;
}

export type ExportedFunction = (...args: unknown[]) => Outcome;

const WASI_ADVICE = 'pass NewDefaultWasiImportObject() to InstantiateWithImportObject';

/** Go counts gas in a `uint64`. Nothing can use up more than a `number` holds exactly. */
function toGas(what: string, gas: number | bigint): number {
  const isHuge = typeof gas === 'bigint' && gas > Number.MAX_SAFE_INTEGER;
  return checkCount(what, isHuge ? Number.MAX_SAFE_INTEGER : typeof gas === 'bigint' ? Number(gas) : gas);
}

export class Instance {
  /** The exported functions. It has no prototype, so any other name gives `undefined`. */
  readonly Exports: Readonly<Record<string, ExportedFunction>>;
  readonly Memory: Memory | null;
  /** @internal */
  readonly inner: StoreInstance;

  /** @internal */
  constructor(module: Module, imports: ImportObject, options: Options) {
    checkOptions(options, 'metered');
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

  HasMemory(): boolean {
    return orPanic(InstanceError, () => this.inner.memory !== undefined);
  }

  /** Sets what `Data()` gives this instance's imports. */
  SetContextData(data: unknown): void {
    orPanic(InstanceError, () => contextOf(this.inner.importer).setData(data));
  }

  /** Calls fail with the code `out-of-gas` once `GetGasUsed` would pass `limit`. */
  SetGasLimit(limit: number | bigint): void {
    this.#withMeter((meter) => (meter.gasLimit = toGas('limit', limit)));
  }

  /** The gas used by start-up and every call since. */
  GetGasUsed(): number {
    return this.#withMeter((meter) => meter.gasUsed);
  }

  SetGasUsed(used: number | bigint): void {
    this.#withMeter((meter) => (meter.gasUsed = toGas('used', used)));
  }

  Close(): void {
    this.inner.close();
  }

  [Symbol.dispose](): void {
    this.Close();
  }

  #withMeter(action: (meter: Meter) => number): number {
    return orPanic(InstanceError, () => {
      const { owner } = this.inner.importer;
      owner.checkOpen();
      const { acrossCalls, calls } = owner.budget;
      if (acrossCalls && calls.meter) return action(calls.meter);
      throw refusal('state', 'the instance does not count gas: create it with `{ metered: true }`');
    });
  }
}

/** The context that an instance's imports are given. A context is returned as it is. */
export function GetWasmerInstanceContext(from: Instance | InstanceContext): InstanceContext {
  return from instanceof Instance ? contextOf(from.inner.importer) : IntoInstanceContext(from);
}
