import { fail } from './errno.js';

const REALTIME = 0;
const MONOTONIC = 1;
const LAST_CLOCK = 3;

// In nanoseconds, as all readings are.
export const REAL_RESOLUTION = 1_000_000n;
export const MONOTONIC_RESOLUTION = 1000n;

export function realTime(): bigint {
  return BigInt(Date.now()) * REAL_RESOLUTION;
}

export function monotonicTime(sinceMs = 0): bigint {
  return BigInt(Math.floor((performance.now() - sinceMs) * 1000)) * MONOTONIC_RESOLUTION;
}

/** The two CPU-time clocks give the time since `startedMs`, for want of a portable measure. */
export function readClock(id: number, startedMs: number): bigint {
  if (id > LAST_CLOCK) fail('inval');
  if (id === REALTIME) return realTime();
  return monotonicTime(id === MONOTONIC ? 0 : startedMs);
}

export function clockResolution(id: number): bigint {
  if (id > LAST_CLOCK) fail('inval');
  return id === REALTIME ? REAL_RESOLUTION : MONOTONIC_RESOLUTION;
}
