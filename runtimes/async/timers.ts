/** `setTimeout` takes anything longer for 1 ms. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** How long a guest and its imports may keep the event loop waiting. */
export const SLICE_MS = 10;

export type Timer = ReturnType<typeof setTimeout>;

/** It may fire early, so `callback` must look at the clock. */
export function startTimer(ms: number, callback: () => void): Timer {
  return setTimeout(callback, Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
}

/** Resolves after the event loop has had a turn. A timer would do, but takes 1 to 4 ms. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    // A Cloudflare Worker may have neither.
    if (typeof MessageChannel === 'undefined') return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
