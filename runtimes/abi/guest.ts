import { CallState } from '../core/call-state.js';
import { GimsError } from '../core/errors.js';
import type { Limits } from '../core/limits.js';
import { warnNotAwaited } from '../core/promises.js';
import { isThenable } from '../core/realm.js';
import { messageOf } from '../core/text.js';
import { OWN_COUNTING } from '../wasm/own-counter.js';
import type { ContractDescription } from './description.js';
import { failureText, type TellFailure } from './failure-text.js';
import { GuestMemory, type Realloc } from './guest-memory.js';
import {
  ALLOCATOR_FAILED,
  CLOSED,
  POISONED,
  READY,
  READY_METERED,
  RUNNING,
  RUNNING_METERED,
} from './guest-states.js';

/**
 * One instance's life: whether it may be called, and what stopped it.
 * Each method that runs on every call is a single comparison, small enough to be inlined. Those spell a state
 * as its number, since the engine reads an imported constant each time, which adds a fifth to a call.
 */
export class Guest {
  /** Generated code sets this before it calls `fail`, because a full stack may have no room for that call. */
  hasThrown = false;
  /** @internal */
  memory: WebAssembly.Memory | undefined;
  /** @internal */
  views: GuestMemory | undefined;
  /** @internal There once the start function has returned. */
  realloc: Realloc | undefined;
  /** @internal */
  tellFailure: TellFailure | undefined;
  /** @internal Whether the host has been handed the memory. */
  isMemoryExposed = false;
  /** @internal */
  readonly limits: Limits;
  /** @internal */
  declare readonly calls: CallState;
  /** @internal */
  state: number = READY;
  /** @internal Called once the instance is poisoned or closed, and none of its code is running. */
  onEnd: ((isClosing: boolean) => void) | undefined;

  readonly #contract: ContractDescription;

  /** @internal */
  constructor(contract: ContractDescription, limits: Limits) {
    this.#contract = contract;
    this.limits = limits;
    this.calls = new CallState(limits, OWN_COUNTING);
    if (this.calls.meter) this.state = READY_METERED;
  }

  /** Before a call into the guest. If this throws, nothing has changed. */
  enter(): void {
    if (this.state === (0 satisfies typeof READY)) this.state = 1 satisfies typeof RUNNING;
    else this.#enterMetered();
  }

  /** After a call that returned. The guest may have caught what an import threw; the caller still gets it. */
  leave(): void {
    if (this.state === (1 satisfies typeof RUNNING)) this.state = 0 satisfies typeof READY;
    else this.#leaveMetered();
  }

  /** Before an import runs. */
  admit(): void {
    if (this.state !== (1 satisfies typeof RUNNING)) this.#admitMetered();
  }

  /** Takes what an import without a result returned. */
  discard(returned: unknown, importName: string): void {
    if (returned !== undefined && isThenable(returned))
      warnNotAwaited(this.#contract, `the import ${importName}`);
  }

  /** Poisons the instance with what an import threw, and returns that. */
  abort(error: unknown): unknown {
    if (this.isRunning) this.#poison(error);
    return error;
  }

  /** @internal The same for the allocator. Inside an import, its error would otherwise pass for the host's own. */
  abortAllocation(error: unknown): unknown {
    if (this.isRunning) this.#poison(error, ALLOCATOR_FAILED);
    return error;
  }

  /** Poisons the instance after guest code threw, and returns what the caller should get. */
  fail(error: unknown, functionName: string): unknown {
    const stopped = this.calls.meter?.check(error);
    if (this.state === ALLOCATOR_FAILED) {
      this.#poison(this.#explain(stopped ?? this.#failure(), `${functionName}, in cabi_realloc`));
    } else if (this.isRunning) {
      this.#poison(this.#explain(stopped ?? error, functionName));
    }
    // Only now, and not in `abort`: a guest can catch what an import threw, and must stay limited.
    this.calls.meter?.end(error);
    this.onEnd?.(false);
    return this.#failure();
  }

  /** Before the host touches an exported global or memory, which it may do during a call. */
  assertOpen(): void {
    if (this.state === CLOSED) throw this.#failure();
  }

  /** @internal */
  close(): void {
    // Inside an import, the running call is about to fail, and `fail` will do the rest.
    const isIdle = this.hasThrown || !(this.isRunning || this.state === CLOSED);
    this.state = CLOSED;
    if (isIdle) this.onEnd?.(true);
  }

  /** @internal */
  get isRunning(): boolean {
    return this.state === RUNNING || this.state === RUNNING_METERED;
  }

  #poison(error: unknown, state: number = POISONED): void {
    this.calls.stop(error);
    this.state = state;
  }

  #failure(): unknown {
    return this.state === CLOSED
      ? new GimsError('closed', 'the plug-in is closed')
      : this.calls.failure?.error;
  }

  // A plug-in's calls do not nest, and its state says whether one has failed, so these go straight to the meter.
  #enterMetered(): void {
    if (this.state !== (2 satisfies typeof READY_METERED)) throw this.#refusal();
    this.calls.meter?.begin();
    this.state = 3 satisfies typeof RUNNING_METERED;
  }

  #leaveMetered(): void {
    if (this.state !== (3 satisfies typeof RUNNING_METERED)) throw this.#failure();
    const stopped = this.calls.meter?.end();
    if (stopped) throw stopped;
    this.state = 2 satisfies typeof READY_METERED;
  }

  #admitMetered(): void {
    // Time in the host uses no gas. That holds for a refusal too, which the guest may catch again and again.
    this.calls.remainingMs();
    if (this.state !== RUNNING_METERED || this.calls.failure) throw this.#failure() ?? this.#refusal();
  }

  #refusal(): unknown {
    if (this.state === CLOSED) return this.#failure();
    if (this.isRunning && this.hasThrown) this.fail(new RangeError('the stack overflowed'), 'a call');
    if (this.calls.failure === undefined) {
      return new GimsError('reentry', 'an import called back into its own plug-in');
    }
    const cause = this.#failure();
    return new GimsError('poisoned', `the plug-in has failed; load it again (${messageOf(cause)})`, {
      cause,
    });
  }

  #explain(error: unknown, place: string): GimsError {
    if (!(error instanceof GimsError)) {
      // The guest runs on what is left of the call's limits. In this state, each import throws the failure.
      this.#poison(error, RUNNING_METERED);
      const reason = this.calls.describeTrap(error, failureText(this.tellFailure, this.memory));
      return new GimsError('trap', `${place}: the guest trapped: ${reason}`, { cause: error });
    }
    const reason = error.code === 'guest-value' ? this.calls.withGrowthNote(error.message) : error.message;
    return new GimsError(error.code, `${place}: ${reason}`, error);
  }
}

/** @internal */
export function isReady({ state }: Guest): boolean {
  return state === READY || state === READY_METERED;
}

/** @internal Whether it is poisoned or closed. */
export function hasEnded({ state }: Guest): boolean {
  return state >= ALLOCATOR_FAILED;
}

/** Imports and exports share one. Made on demand, so that bindings without pointers do not carry the class. */
export function memoryOf(guest: Guest): GuestMemory {
  return (guest.views ??= new GuestMemory(guest));
}

/** @internal `call` as an import of `guest`, which is poisoned by what it throws. */
export function asImport<Args extends unknown[], Result>(
  guest: Guest,
  call: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    guest.admit();
    try {
      return call(...args);
    } catch (error) {
      throw guest.abort(error);
    }
  };
}
