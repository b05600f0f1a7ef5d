// What a rewritten module and its meter agree on.
import type { Code } from './encode.js';

// Why the guest calls the hook.
export const REFILL = 0;
export const GROW_MEMORY = 1;
export const GROW_TABLE = 2;
export const WAIT = 3;

// How much a rewrite does. Each level includes those before it.
export const UNCHANGED = 0;
export const GUARDS_GROWTH = 1;
export const COUNTS_GAS = 2;
/** Stores the count on every turn of a loop, so that a trap cannot lose it. */
export const KEEPS_COUNT = 3;
/** Asks for more gas instead of trapping, which lets the meter look at the clock. */
export const POLLS = 4;

/** Holds two globals: `gas`, the counter, and `hook`, a reference to the meter's function. */
export const METER_NAMESPACE = 'gims:meter';

/** Returns the amount that the guest may use. The guest traps if the hook leaves `gas` below zero. */
export type Hook = (amount: number, reason: number, pages: number, tableEntries: number) => number;

/** How a rewritten function reaches the meter. */
export interface MeterAccess {
  /** The index of the counter among the globals, encoded. */
  readonly gasIndex: Code;
  /** Calls the hook with `(i64 amount, i32 reason)`, and leaves the amount to use. */
  readonly callHook: Code;
  /** The same, but takes the amount off the counter, and calls the hook only if that runs out. */
  readonly callSpend: Code;
  /** The index that one of the module's globals has once the meter's are imported. */
  readonly moveGlobal: (index: number) => number;
}
