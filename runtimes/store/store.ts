import { checkOptions, type Limits } from '../core/limits.js';
import { Budget } from './budget.js';
import { checkInstance } from './refusal.js';
import { Owner } from './owner.js';

/**
 * The limits that modules run under. A store does not keep its instances alive and needs no closing, so one
 * can serve a whole program.
 *
 * @example
 * const store = new Store({ gas: 1_000_000, maxMemoryBytes: 16 << 20 });
 * new Instance(new Module(store, bytes)).exports.getFunction('sum').call(5, 37);
 * console.log(store.gasUsed);
 */
export class Store {
  /** @internal */
  readonly budget: Budget;

  /** By default, gas, time and memory are not limited. A bad or misspelt limit is an `argument` error. */
  constructor(limits: Limits = {}) {
    this.budget = new Budget(checkOptions(limits));
  }

  /** The gas that the last call, or start-up, used. It is 0 unless `gas` or `timeoutMs` is set. */
  get gasUsed(): number {
    return this.budget.calls.gasUsed;
  }
}

export function ownerIn(store: Store, noun: string): Owner {
  return new Owner(checkInstance('store', store, Store).budget, noun);
}
