// wasi:io/poll
import { GimsError } from '../../core/errors.js';
import type { WasiHost } from '../../core/wasi-provider.js';
import { refuse } from '../../core/options.js';
import { monotonicTime } from '../time.js';
import { andThen, MAX_SUBSCRIPTIONS, pausesUntil, waitUntil, type Eventual } from '../waiting.js';
import type * as glue from './glue.js';

export class Pollable implements glue.Pollable {
  readonly ready: () => boolean;
  /** When it will be ready, by `performance.now()`, if that is known. */
  readonly dueMs: number | undefined;
  readonly #host: WasiHost;

  constructor(host: WasiHost, ready: () => boolean, dueMs?: number) {
    this.#host = host;
    this.ready = ready;
    this.dueMs = dueMs;
  }

  block(): unknown {
    return poll(this.#host, [this]);
  }
}

/** Ready once the monotonic clock has reached `instant`. */
export function timer(host: WasiHost, instant: bigint): Pollable {
  return new Pollable(host, () => monotonicTime() >= instant, Number(instant) / 1e6);
}

/** Waits until some are ready, and gives their indices. The host may have made any of them. */
export function poll(host: WasiHost, pollables: readonly glue.Pollable[]): Eventual<number[]> {
  if (pollables.length === 0) throw new GimsError('guest-value', 'the guest polled an empty list');
  if (pollables.length > MAX_SUBSCRIPTIONS) {
    throw new GimsError('limit', `the guest polled more than ${MAX_SUBSCRIPTIONS} things at once`);
  }
  let ready: number[] = [];
  const findReady = (): boolean => {
    ready = pollables.flatMap((pollable, index) => (isReady(pollable) ? index : []));
    return ready.length > 0;
  };
  const dueTimes = pollables.map((pollable) => (pollable instanceof Pollable ? pollable.dueMs : undefined));
  return andThen(waitUntil(host, findReady, pausesUntil(dueTimes)), () => ready);
}

function isReady(pollable: glue.Pollable): boolean {
  const answer = pollable.ready();
  return typeof answer === 'boolean'
    ? answer
    : refuse("the result of a Pollable's ready", 'a boolean', answer);
}
