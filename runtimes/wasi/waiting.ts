// How a call waits. It blocks the thread, unless asynchronous bindings can suspend the guest.
import { isThenable } from '../core/realm.js';
import type { WasiHost } from '../core/wasi-provider.js';

const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 16;

/** How many things a guest may wait for at once. */
export const MAX_SUBSCRIPTIONS = 4096;

/** It is a promise only while the guest is suspended. */
export type Eventual<Value> = Value | PromiseLike<Value>;

export function andThen<Value, Result>(
  value: Eventual<Value>,
  next: (value: Value) => Eventual<Result>,
): Eventual<Result> {
  return isThenable(value) ? value.then(next) : next(value);
}

/** Blocks for about `ms`, or until the call's time is up. */
function pause(host: WasiHost, ms: number): void {
  const allowed = Math.min(ms, host.remainingMs());
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, allowed);
  } catch {
    // A page's main thread may not wait, and a page that is not isolated has no shared memory.
    const end = performance.now() + allowed;
    while (performance.now() < end);
  }
}

/** The lengths of pauses that start short and lengthen, for something that can only be asked again and again. */
function lengtheningPauses(): () => number {
  let ms = FIRST_PAUSE_MS / 2;
  return () => (ms = Math.min(ms * 2, LONGEST_PAUSE_MS));
}

/** Blocks for each of those pauses in turn. */
export function backOff(host: WasiHost): () => void {
  const nextPauseMs = lengtheningPauses();
  return () => pause(host, nextPauseMs());
}

/** The pauses of a poll. Each of its things is due at a time by `performance.now()`, or else has to be asked. */
export function pausesUntil(dueTimes: readonly (number | undefined)[]): () => number {
  const firstDueMs = Math.min(...dueTimes.map((dueMs) => dueMs ?? Infinity));
  const nextPauseMs = dueTimes.includes(undefined) ? lengtheningPauses() : () => Infinity;
  return () => Math.min(nextPauseMs(), firstDueMs - performance.now());
}

/** Waits until `isDone`, which it asks after each pause. */
export function waitUntil(host: WasiHost, isDone: () => boolean, nextPauseMs: () => number): Eventual<void> {
  while (!isDone()) {
    const ms = nextPauseMs();
    const slept = host.sleep?.(ms);
    if (slept) return sleepUntil(host, isDone, nextPauseMs, slept);
    pause(host, ms);
  }
}

/** A loop, since a chain of promises would grow for as long as the wait lasts. */
async function sleepUntil(
  host: WasiHost,
  isDone: () => boolean,
  nextPauseMs: () => number,
  firstSleep: Promise<void>,
): Promise<void> {
  for (await firstSleep; !isDone(); await host.sleep?.(nextPauseMs()));
}

/** Calls `read`, which blocks until there is input. A guest that can be suspended waits for `hasInput` first. */
export function afterInput<Result>(
  host: WasiHost,
  hasInput: () => boolean,
  read: () => Result,
): Eventual<Result> {
  return host.sleep ? andThen(waitUntil(host, hasInput, lengtheningPauses()), read) : read();
}
