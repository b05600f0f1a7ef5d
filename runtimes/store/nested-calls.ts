// What the Store API adds to the life of a call: an import may call back into a guest.
import { CallState } from '../core/call-state.js';

/** The depth that a call begins at when no other is under way. */
export const OUTERMOST = 0;

export class NestedCalls extends CallState {
  /** How many calls are under way. On a full stack no method can be called, so a caller may put it back itself. */
  depth = OUTERMOST;

  /** Returns the depth to pass to `end` or `unwind`. If it throws, no call has begun. */
  begin(): number {
    const { depth } = this;
    if (depth === OUTERMOST) {
      this.failure = undefined;
      this.meter?.begin();
    }
    this.depth = depth + 1;
    return depth;
  }

  /** Before an import runs. Time in the host uses no gas, so this looks at the clock. */
  admit(): void {
    if (this.failure !== undefined) throw this.failure.error;
    this.meter?.remainingMs();
  }

  /** After the guest has returned `result`. Throws if the call has failed all the same. */
  end(depth: number, result: unknown): unknown {
    if (this.failure !== undefined) throw this.failure.error;
    this.depth = depth;
    const stopped = this.meter && this.unwind(depth, undefined);
    if (stopped) throw stopped;
    return result;
  }

  /** After the guest has thrown `cause`. Returns the error of the limit that made it, if one did. */
  unwind(depth: number, cause: unknown): Error | undefined {
    this.depth = depth;
    return depth === OUTERMOST ? this.meter?.end(cause) : this.meter?.check(cause);
  }
}
