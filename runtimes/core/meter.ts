// The host's half of gas, time and memory limits. The guest's half is written by ../wasm/rewrite.ts.
import type { Counting } from '../wasm/additions.js';
import type { Counter } from '../wasm/counter.js';
import { GROW_TABLE, IMPOSSIBLE_GROWTH, REFILL, WAIT } from '../wasm/hooks.js';
import { GAS_BETWEEN_LOOKS, LONG_TIMEOUT_MS } from './bounds.js';
import { GimsError } from './errors.js';
import { countedBytes, type Limits } from './limits.js';

const NANOSECONDS_PER_MS = 1e6;

/** Enforces limits on one outermost call at a time. Gas is granted to the guest's counter, and taken back. */
export class Meter {
  /** Whether `maxMemoryBytes` has refused the guest memory in this call. */
  hasRefusedGrowth = false;
  /**
   * What a module from `limitModule` imports, as `METER_NAMESPACE`. It is declared only, as are the fields that lead
   * to the meter: the engine takes a field that is set once for a constant, and can then inline `swap`.
   */
  declare readonly counter: Counter;
  readonly maxMemoryBytes: number;
  /** The gas that the guest may use before the next look at the clock. */
  largestGrant: number;
  readonly #timeoutMs: number | undefined;
  readonly #countsGas: boolean;
  readonly #acrossCalls: boolean;
  #gasLimit: number;
  #isRunning = false;
  /** Gas used up to the last grant. */
  #used = 0;
  #usedBeforeCall = 0;
  #granted = 0;
  /** Set at the first look at the clock, which a short call never takes. */
  #deadline: number | undefined;
  #stopped: GimsError | undefined;

  constructor({ gas, timeoutMs, maxMemoryBytes }: Limits, { counterFor, acrossCalls = false }: Counting) {
    this.counter = counterFor(this.#answerGuest.bind(this));
    this.maxMemoryBytes = maxMemoryBytes ?? Infinity;
    this.#timeoutMs = timeoutMs;
    this.#countsGas = (gas ?? timeoutMs) !== undefined;
    this.#acrossCalls = acrossCalls;
    this.largestGrant =
      GAS_BETWEEN_LOOKS * (timeoutMs === undefined ? Infinity : timeoutMs < LONG_TIMEOUT_MS ? 1 : 10);
    this.#gasLimit = gas ?? Number.MAX_SAFE_INTEGER;
  }

  begin(): void {
    // A full stack can keep the call before from ending.
    if (this.#isRunning) this.end();
    this.#isRunning = true;
    this.hasRefusedGrowth = false;
    this.#stopped = undefined;
    this.#deadline = undefined;
    if (!this.#acrossCalls) this.#used = 0;
    this.#usedBeforeCall = this.#used;
    const grant = Math.min(this.#gasLimit - this.#used, this.largestGrant);
    if (grant !== this.#granted) this.#grant(grant);
  }

  /** Ends the call, however it went, and returns the error that replaces its result or its `trap`. */
  end(trap?: unknown): GimsError | undefined {
    if (!this.#isRunning) return this.#stopped;
    // The next call most likely starts with this much, and then need not set the counter.
    this.#grant(Math.min(this.#gasLimit, this.largestGrant));
    this.#isRunning = false;
    if (this.#used > this.#gasLimit) {
      this.#stopForGas(trap);
      // The call has used what was left, and no more; but a limit that was lowered gives no gas back.
      this.#used = Math.max(this.#gasLimit, this.#usedBeforeCall);
    }
    return this.#stopped;
  }

  /** The same error, for a call that is nested in the running one. */
  check(trap?: unknown): GimsError | undefined {
    this.#refill();
    if (this.#used > this.#gasLimit) this.#stopForGas(trap);
    return this.#stopped;
  }

  /** Time left in this call, or `Infinity`. Throws the `timeout` error once there is none. */
  remainingMs(): number {
    const left = this.#readClock();
    if (left > 0) return left;
    this.#refill();
    throw this.#stopped as GimsError;
  }

  get gasUsed(): number {
    if (this.#isRunning) this.#refill();
    return this.#used;
  }

  set gasUsed(used: number) {
    this.#refill();
    this.#used = this.#usedBeforeCall = used;
    this.#refill();
  }

  set gasLimit(limit: number) {
    this.#gasLimit = limit;
    this.#refill();
  }

  /** The hook. It throws nothing, since the guest could catch that. */
  #answerGuest(amount: number, reason: number, pages: number, tableEntries: number): number {
    const msLeft = this.#readClock();
    let allowed = amount;
    // One more millisecond, so that a wait which is cut short ends after the deadline.
    if (reason === WAIT) allowed = Math.min(amount, Math.max(0, msLeft + 1) * NANOSECONDS_PER_MS);
    else if (reason !== REFILL)
      allowed = this.#allowGrowth(amount, reason === GROW_TABLE, pages, tableEntries);
    this.#refill();
    return allowed;
  }

  /** `amount`, or -1 to make the instruction itself fail. */
  #allowGrowth(amount: number, isTable: boolean, pages: number, tableEntries: number): number {
    if (amount === 0) return 0;
    const bytes = isTable
      ? countedBytes(pages, tableEntries + amount)
      : countedBytes(pages + amount, tableEntries);
    const isOverLimit = bytes > this.maxMemoryBytes;
    this.hasRefusedGrowth ||= isOverLimit;
    if (isOverLimit || amount >= IMPOSSIBLE_GROWTH) return -1;
    if (isTable && this.#countsGas) this.#used += amount;
    return amount;
  }

  #stopForGas(cause: unknown): void {
    const message = `the guest used more than its ${this.#gasLimit} units of gas`;
    this.#stopped ??= new GimsError('out-of-gas', message, cause === undefined ? undefined : { cause });
  }

  /** Takes in what the guest has used and grants it more. A grant below zero makes it trap. */
  #refill(): void {
    this.#grant(0);
    this.#grant(this.#stopped ? -1 : Math.min(this.#gasLimit - this.#used, this.largestGrant));
  }

  #grant(gas: number): void {
    const swap = this.counter.swapOwn ?? this.counter.swap;
    this.#used += this.#granted - swap(gas);
    this.#granted = gas;
  }

  #readClock(): number {
    const timeoutMs = this.#timeoutMs;
    if (timeoutMs === undefined) return Infinity;
    const now = performance.now();
    const left = (this.#deadline ??= now + timeoutMs) - now;
    if (left <= 0) this.#stopped ??= new GimsError('timeout', `the guest ran for more than ${timeoutMs} ms`);
    return left;
  }
}
