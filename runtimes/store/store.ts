import { checkOptions, type Limits } from '../core/limits.js';
import { Budget } from './budget.js';
import { checkInstance } from './refusal.js';
import { Owner } from './owner.js';

/** The limits that modules run under. It keeps no instance alive, so one store can serve for good. */
export class Store {
  /** @internal */
  readonly budget: Budget;

  constructor(limits: Limits = {}) {
    checkOptions(limits);
    this.budget = new Budget({ ...limits });
  }

  /** The gas that the last call, or start-up, used. It is 0 unless `gas` or `timeoutMs` is set. */
  get gasUsed(): number {
    return this.budget.calls.gasUsed;
  }
}

export function ownerIn(store: Store, noun: string): Owner {
  return new Owner(checkInstance('store', store, Store).budget, noun);
}
