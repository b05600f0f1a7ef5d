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
  /** Comes before each use of the local. */
  readonly #load: Code;
  readonly #store: Code;
  readonly #get: Code;
  readonly #set: Code;
  readonly #isSpent: Code;
  /** Lacks its `end`. */
  readonly #stopIfSpent: Code;

  /** The sums are done in `local`. With `staysInLocal`, the counter is written back only when others need it. */
  constructor(meter: MeterAccess, level: number, local: number, staysInLocal: boolean) {
    this.#staysInLocal = staysInLocal;
    this.#level = level;
    this.#get = [op.LOCAL_GET, ...leb(local)];
    this.#set = [op.LOCAL_SET, ...leb(local)];
    this.#store = [...this.#get, op.GLOBAL_SET, ...meter.gasIndex];
    const load = [op.GLOBAL_GET, ...meter.gasIndex, ...this.#set];
    this.#load = staysInLocal ? [] : load;
    this.reload = staysInLocal ? load : [];
    this.#isSpent = [...this.#get, op.I64_CONST, 0, op.I64_LT_S];
    const stop = level < POLLS ? [op.UNREACHABLE] : [poll(meter), this.reload];
    this.#stopIfSpent = [this.#isSpent, op.IF, format.EMPTY_BLOCK, this.#store, stop];
  }

  /**
   * What goes at the start of `run`. At a loop's head, it keeps the call that polls out of the body:
   *
   *     loop $outer                        the guest's own
   *       if spent: poll, br $outer        `checksTurns`
   *       loop                             `isWrapped`; rewrite-body.ts adds the `end`
   *         br_if $outer spent
   */
  of(run: Run): Code {
    const amount = amountDue(run);
    const stores = this.#staysInLocal ? this.#isNeededOutside(run) : amount !== 0;
    const code: (number | Code)[] = [];
    if (run.checksTurns) code.push(this.#load, this.#stopIfSpent, op.BR, 1, op.END);
    if (run.isWrapped) code.push(op.LOOP, format.EMPTY_BLOCK, this.#load, this.#isSpent, op.BR_IF, 1);
    if (stores || run.checks) code.push(this.#load);
    if (amount !== 0) code.push(this.#get, op.I64_CONST, leb(amount), op.I64_SUB, this.#set);
    if (stores) code.push(this.#store);
    if (run.checks) code.push(this.#stopIfSpent, op.END);
    return code;
  }

  #isNeededOutside({ costAtCall, to, checks, endsTurn }: Run): boolean {
    return costAtCall > 0 || to.isExit || ((checks || endsTurn) && this.#level >= KEEPS_COUNT);
  }
}
