import { Pending } from '../core/pending.js';
import type { WasiHost } from '../core/wasi-provider.js';
import { fail } from './errno.js';

const REALTIME = 0;
const MONOTONIC = 1;
const LAST_CLOCK = 3;
const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 16;

export function realTime(): bigint {
  return BigInt(Date.now()) * 1_000_000n;
}

/** In nanoseconds. The two CPU-time clocks give the time since `startedMs`, for want of a portable measure. */
export function readClock(id: number, startedMs: number): bigint {
  if (id > LAST_CLOCK) fail('inval');
  if (id === REALTIME) return realTime();
  return BigInt(Math.floor((performance.now() - (id === MONOTONIC ? 0 : startedMs)) * 1000)) * 1000n;
}

export function clockResolution(id: number): bigint {
  if (id > LAST_CLOCK) fail('inval');
  return id === REALTIME ? 1_000_000n : 1000n;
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
export function lengtheningPauses(): () => number {
  let ms = FIRST_PAUSE_MS / 2;
  return () => (ms = Math.min(ms * 2, LONGEST_PAUSE_MS));
}

/** Blocks for each of those pauses in turn. */
export function backOff(host: WasiHost): () => void {
  const nextPauseMs = lengtheningPauses();
  return () => pause(host, nextPauseMs());
}

/** Asks `attempt` until it has a result. Between attempts the guest is suspended if it can be, and else blocks. */
export function waitFor<Result>(
  host: WasiHost,
  attempt: () => Result | undefined,
  nextPauseMs: () => number,
): Result | Pending<Result> {
  for (;;) {
    const result = attempt();
    if (result !== undefined) return result;
    const ms = nextPauseMs();
    const slept = host.sleep?.(ms);
    if (slept) return new Pending(slept, () => waitFor(host, attempt, nextPauseMs));
    pause(host, ms);
  }
}
