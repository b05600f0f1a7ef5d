// The instructions with which one function pays gas.
import { leb, type Code } from './encode.js';
import * as format from './format.js';
import { KEEPS_COUNT, POLLS, REFILL, type MeterAccess } from './hooks.js';
import * as op from './opcodes.js';
import { amountDue, type Run } from './runs.js';

/** Has the meter look at the clock and grant more gas. */
export function poll({ callHook }: MeterAccess): Code {
  return [op.I64_CONST, 0, op.I32_CONST, REFILL, callHook, op.DROP];
}

export class Payments {
  /** Follows the function's entry and each call. */
  readonly reload: Code;
  readonly #staysInLocal: boolean;
  readonly #level: number;
  readonly #load: Code;
  readonly #store: Code;
  readonly #get: Code;
  readonly #subtractAndSet: Code;
  readonly #check: Code;
  readonly #checkAndStore: Code;

  /** The sums are done in `local`. With `staysInLocal`, the counter is written back only when others need it. */
  constructor(meter: MeterAccess, level: number, local: number, staysInLocal: boolean) {
    const index = leb(local);
    this.#staysInLocal = staysInLocal;
    this.#level = level;
    this.#get = [op.LOCAL_GET, ...index];
    this.#subtractAndSet = [op.I64_SUB, op.LOCAL_SET, ...index];
    this.#load = [op.GLOBAL_GET, ...meter.gasIndex, op.LOCAL_SET, ...index];
    this.#store = [...this.#get, op.GLOBAL_SET, ...meter.gasIndex];
    this.reload = staysInLocal ? this.#load : [];

    const ifSpent = [...this.#get, op.I64_CONST, 0, op.I64_LT_S, op.IF, format.EMPTY_BLOCK];
    const stop = level < POLLS ? [op.UNREACHABLE] : [poll(meter), this.reload];
    this.#check = [ifSpent, stop, op.END];
    this.#checkAndStore = [ifSpent, this.#store, stop, op.END];
  }

  /** What goes at the start of `run`. */
  of(run: Run): Code {
    const amount = amountDue(run);
    const stores = this.#staysInLocal ? this.#isNeededOutside(run) : amount !== 0;
    const code: Code[] = [];
    if (!this.#staysInLocal && (stores || run.checks)) code.push(this.#load);
    if (amount !== 0) code.push(this.#get, [op.I64_CONST, leb(amount)], this.#subtractAndSet);
    if (stores) code.push(this.#store);
    if (run.checks) code.push(this.#staysInLocal && !stores ? this.#checkAndStore : this.#check);
    return code;
  }

  #isNeededOutside({ costAtCall, to, checks }: Run): boolean {
    return costAtCall > 0 || to.isExit || (checks && this.#level >= KEEPS_COUNT);
  }
}
