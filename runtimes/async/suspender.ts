// Suspends a guest on the calling thread, through JavaScript Promise Integration.
import type { Guest } from '../abi/guest.js';
import { GAS_BETWEEN_LOOKS } from '../core/bounds.js';
import { GimsError } from '../core/errors.js';
import { Pending } from '../core/pending.js';
import { abandonPromisesIn } from '../core/promises.js';
import { nextTask, SLICE_MS } from './timers.js';
import { turnsOf, type Runner, type Turns } from './turns.js';

export type CoreFunction = (...args: never[]) => unknown;

interface PromiseIntegration {
  readonly Suspending: new (wait: () => unknown) => WebAssembly.ImportValue;
  readonly promising: (exported: CoreFunction) => (...args: never[]) => Promise<unknown>;
}

const engine = WebAssembly as unknown as PromiseIntegration;

export function canSuspend(): boolean {
  return 'Suspending' in WebAssembly;
}

export class Suspender implements Runner {
  /** What every trampoline calls to wait. */
  readonly wait = new engine.Suspending(() => this.#turns.finishImport(this.#pending));
  /** The trampolines' own. */
  waitAfterThis: (() => void) | undefined;
  /** Where the guest is, if JavaScript's own frames lie beneath it, so that it cannot be suspended. */
  pinnedIn: string | undefined = 'its start function';
  readonly #guest: Guest;
  readonly #turns: Turns;
  readonly #givesWay: boolean;
  #pending: Pending | undefined;
  /** How long the guest has run since it last gave way, up to `#lookedAt`. */
  #ranMs = 0;
  #lookedAt = 0;

  constructor(guest: Guest) {
    this.#guest = guest;
    this.#turns = turnsOf(guest);
    this.#turns.runner = this;
    this.#givesWay = guest.limits.timeoutMs !== undefined;
    // However long the timeout, even the slowest work must not outlast a slice by much.
    if (this.#givesWay && guest.calls.meter) guest.calls.meter.largestGrant = GAS_BETWEEN_LOOKS;
  }

  get gasUsed(): number {
    return this.#guest.calls.gasUsed;
  }

  /** An export as a function that returns a promise. */
  promising(exported: CoreFunction): CoreFunction {
    const call = engine.promising(exported);
    if (!this.#givesWay) return call;
    return (...args) => {
      // The first look at the clock sets the deadline.
      this.#guest.calls.remainingMs();
      this.#lookedAt = performance.now();
      return call(...args);
    };
  }

  /** For an export that is called where nothing can be suspended, as the allocator is while a value is written. */
  pinning<Args extends number[]>(exported: (...args: Args) => number, name: string): typeof exported {
    return (...args) => {
      const before = this.pinnedIn;
      this.pinnedIn = name;
      try {
        return exported(...args);
      } finally {
        this.pinnedIn = before;
      }
    };
  }

  /** The plain function for a trampoline. `placeholder` is a value of its result's type. */
  importing(run: CoreFunction, label: string, placeholder: number | bigint): CoreFunction {
    return (...args) => {
      const returned = this.#givingWay(this.#turns.callImport(run, args));
      if (!(returned instanceof Pending)) return returned;
      if (this.pinnedIn !== undefined) throw this.#cannotWait(returned, label);
      this.#pending = returned;
      this.waitAfterThis?.();
      return placeholder;
    };
  }

  /** For WASI. */
  sleep(ms: number): Promise<void> | undefined {
    return this.pinnedIn === undefined ? this.#turns.sleep(ms) : undefined;
  }

  /** What an import `returned`, but only after a turn of the event loop if the guest has had its slice of time. */
  #givingWay(returned: unknown): unknown {
    if (!this.#givesWay || this.pinnedIn !== undefined) return returned;
    const now = performance.now();
    this.#ranMs += now - this.#lookedAt;
    this.#lookedAt = now;
    if (returned instanceof Pending) {
      // A promise may settle without a turn of the event loop, so the wait counts as well.
      return new Pending(returned.answer, (answer) => this.#givingWay(returned.finish(answer)));
    }
    if (this.#ranMs < SLICE_MS) return returned;
    return new Pending(nextTask(), () => {
      this.#ranMs = 0;
      this.#lookedAt = performance.now();
      return returned;
    });
  }

  #cannotWait({ answer }: Pending, label: string): unknown {
    abandonPromisesIn(answer);
    const reason = `the guest called it from ${this.pinnedIn}, where only a worker can wait`;
    const message = `${label} returned a promise, but ${reason}; pass the option \`worker: true\``;
    return this.#guest.abort(new GimsError('argument', message));
  }
}
