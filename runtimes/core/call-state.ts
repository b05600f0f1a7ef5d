// The life of a call into a guest, as far as generated bindings and the Store API agree on it.
import type { Counting } from '../wasm/additions.js';
import { needsMeter } from './limited-module.js';
import type { Limits } from './limits.js';
import { Meter } from './meter.js';
import { isError } from './realm.js';
import { withPrintableStack } from './stack.js';
import { messageOf } from './text.js';

/** One plug-in has one of these. The instances of one store have one together, in which calls can nest. */
export class CallState {
  declare readonly meter: Meter | undefined;
  /** What ended the running call from the host's side. It holds even if the guest catches it. */
  failure: { readonly error: unknown } | undefined;

  constructor(limits: Limits, counting: Counting) {
    this.meter = needsMeter(limits) ? new Meter(limits, counting) : undefined;
  }

  /** Records the running call's `failure`. */
  stop(error: unknown): void {
    this.failure = { error };
    withPrintableStack(error);
  }

  /** Time left in this call, or `Infinity`. Throws the `timeout` error once there is none. */
  remainingMs(): number {
    return this.meter?.remainingMs() ?? Infinity;
  }

  get gasUsed(): number {
    return this.meter?.gasUsed ?? 0;
  }

  /**
   * Why the guest trapped, in its `ownWords` if it has any. Engines report an exhausted stack as an error too, and
   * a guest can throw any value.
   */
  describeTrap(cause: unknown, ownWords?: string): string {
    return this.withGrowthNote(
      ownWords || (isError(cause) ? messageOf(cause) : 'it threw an exception that nothing caught'),
    );
  }

  /** A guest that is refused memory mostly dies without saying why. */
  withGrowthNote(reason: string): string {
    const { meter } = this;
    if (!meter?.hasRefusedGrowth) return reason;
    return `${reason}, after maxMemoryBytes (${meter.maxMemoryBytes}) had refused it more memory`;
  }
}
