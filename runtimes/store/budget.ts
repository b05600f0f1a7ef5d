import { DEFAULT_MAX_VALUE_BYTES } from '../core/bounds.js';
import { type Limits } from '../core/limits.js';
import type { Counting } from '../wasm/additions.js';
import { SHARED_COUNTING } from '../wasm/shared-counter.js';
import type { FunctionSignature } from '../wasm/types.js';
import { NestedCalls } from './nested-calls.js';

/** Limits that a set of instances draws on together, since a call into one may run the code of another. */
export class Budget {
  readonly limits: Limits;
  readonly counting: Counting;
  readonly calls: NestedCalls;
  readonly maxValueBytes: number;
  /** Signatures that a function found in a table may have. All budgets of a store share the map. */
  readonly signatures: Map<string, FunctionSignature>;

  constructor(limits: Limits, acrossCalls = false, signatures = new Map<string, FunctionSignature>()) {
    this.limits = limits;
    this.counting = { ...SHARED_COUNTING, acrossCalls };
    this.calls = new NestedCalls(limits, this.counting);
    this.maxValueBytes = limits.maxValueBytes ?? DEFAULT_MAX_VALUE_BYTES;
    this.signatures = signatures;
  }

  /** Whether code may pass straight from here to `other`, and still be counted as both expect. */
  mixesWith(other: Budget): boolean {
    return this === other || !(this.#counts || other.#counts);
  }

  get #counts(): boolean {
    return this.limits.gas !== undefined || this.limits.timeoutMs !== undefined;
  }
}
