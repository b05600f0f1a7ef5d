// What a rewritten module and its meter agree on.
import type { Code } from './encode.js';

// Why the guest calls the hook.
export const REFILL = 0;
export const GROW_MEMORY = 1;
export const GROW_TABLE = 2;
export const WAIT = 3;

/** No engine can grow anything by this much, which is also what the guest makes of -1. */
export const IMPOSSIBLE_GROWTH = 0xffff_ffff;

// How much a rewrite does. Each level includes those before it.
export const UNCHANGED = 0;
export const GUARDS_GROWTH = 1;
export const COUNTS_GAS = 2;
/** Stores the count on every turn of a loop, so that a trap cannot lose it. */
export const KEEPS_COUNT = 3;
/** Asks for more gas instead of trapping, which lets the meter look at the clock. */
export const POLLS = 4;

/** The module that `gas`, the counter, and `hook` are imported from, and how the names of added exports start. */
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
  /** If the meter's globals are imported: the index that one of the module's has then. */
  readonly moveGlobal?: (index: number) => number;
}
