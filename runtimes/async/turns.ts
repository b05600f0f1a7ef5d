// The calls of one asynchronous plug-in, which run one at a time, and what the running one waits for.
import { hasEnded, type Guest } from '../abi/guest.js';
import { inCallersContext } from '../core/async-context.js';
import { Pending } from '../core/pending.js';
import { Queue } from '../core/queue.js';
import { nextTask, startTimer, type Timer } from './timers.js';

interface Turn {
  readonly call: () => Promise<unknown>;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

/** Where a guest runs, as far as a turn is concerned. */
export interface Runner {
  /** What the running call has used. */
  readonly gasUsed: number;
  /** `hasEnded` says that the guest is poisoned or closed. It may be said more than once. */
  afterTurn?(hasEnded: boolean): void;
}

export class Turns {
  /** @internal Of the last call that has ended. */
  gasUsed = 0;
  /** @internal Whether the host's code is running inside an import, before its first `await`. */
  isInImport = false;
  /** @internal */
  isBusy = false;
  /** @internal */
  runner: Runner | undefined;
  readonly #guest: Guest;
  readonly #queue = new Queue<Turn>();
  readonly #onIdle: (() => void)[] = [];
  /** Ends the wait that the running call is in. */
  #interrupt: ((error: unknown) => void) | undefined;
  #deadlineTimer: Timer | undefined;
  #sleepTimer: Timer | undefined;

  /** @internal */
  constructor(guest: Guest) {
    this.#guest = guest;
  }

  /** Runs `call` once those before it have ended. From inside an import it runs at once, and the guest refuses it. */
  take<Result>(call: () => Promise<Result>): Promise<Result> {
    return this.isInImport ? call() : this.enqueue(call);
  }

  /** @internal */
  enqueue<Result>(call: () => Promise<Result>): Promise<Result> {
    if (this.isBusy) {
      return new Promise((resolve, reject) =>
        this.#queue.add({ call: inCallersContext(call), resolve, reject }),
      );
    }
    // A call that need not wait for its turn is a fifth quicker without a promise of that kind.
    this.isBusy = true;
    return call().then(this.#endWithResult, this.#endWithError);
  }

  /** @internal */
  get hasQueue(): boolean {
    return !this.#queue.isEmpty;
  }

  /** @internal Runs the host's side of an import, as far as it gets without waiting. */
  callImport<Args extends unknown[]>(run: (...args: Args) => unknown, args: Args): unknown {
    const wasInImport = this.isInImport;
    this.isInImport = true;
    try {
      return run(...args);
    } finally {
      this.isInImport = wasInImport;
    }
  }

  /** @internal The rest of an import: its result, or a promise of that. */
  finishImport(returned: unknown): unknown {
    if (!(returned instanceof Pending)) return returned;
    return this.wait(returned.answer, (answer) => {
      this.#guest.admit();
      return this.finishImport(returned.finish(answer));
    });
  }

  /**
   * @internal Waits for `answer`, and gives what `finish` makes of it. A failure of either poisons the guest. The
   * deadline and `close` cut the wait short, and whatever `answer` does after that is dropped.
   */
  wait<Answer, Result>(answer: PromiseLike<Answer>, finish: (answer: Answer) => Result): Promise<Result> {
    // One promise does it all, since each more would cost as much as the engine's own suspending.
    return new Promise((resolve, reject) => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- The host may throw any value.
      const fail = (error: unknown): void => reject(this.#guest.abort(error));
      Promise.resolve(answer).then((value) => {
        try {
          resolve(finish(value));
        } catch (error) {
          fail(error);
        }
      }, fail);
      this.#interrupt = reject;
      this.#guest.assertOpen();
      if (this.#deadlineTimer === undefined) this.#watchDeadline();
    });
  }

  /** @internal For WASI. If the running call ends first it never resolves, which ends a poll's loop. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => (this.#sleepTimer = startTimer(ms, resolve)));
  }

  /** @internal After the guest has been closed. */
  cancelAll(): void {
    try {
      this.#guest.assertOpen();
    } catch (closed) {
      this.#interrupt?.(closed);
      for (let turn; (turn = this.#queue.take());) turn.reject(closed);
    }
    if (!this.isBusy) this.runner?.afterTurn?.(true);
  }

  /** @internal A caller who makes one call as soon as another has ended is waited for too. */
  async whenIdle(): Promise<void> {
    while (this.isBusy) {
      await new Promise<void>((resolve) => this.#onIdle.push(resolve));
      await nextTask();
    }
  }

  readonly #endWithResult = <Result>(result: Result): Result => {
    this.#end();
    return result;
  };

  readonly #endWithError = (error: unknown): never => {
    this.#end();
    throw error;
  };

  /** A queued call is settled in the very step that ends it, so that its caller reads its own `gasUsed`. */
  #run({ call, resolve, reject }: Turn): void {
    const ending = (settle: (outcome: never) => void) => (outcome: unknown) => {
      settle(outcome as never);
      this.#end();
    };
    call().then(ending(resolve), ending(reject));
  }

  #end(): void {
    clearTimeout(this.#deadlineTimer);
    clearTimeout(this.#sleepTimer);
    this.#deadlineTimer = this.#interrupt = undefined;
    this.gasUsed = this.runner?.gasUsed ?? 0;
    this.runner?.afterTurn?.(hasEnded(this.#guest));
    const next = this.#queue.take();
    if (next) return this.#run(next);
    this.isBusy = false;
    while (this.#onIdle.length > 0) this.#onIdle.pop()?.();
  }

  #watchDeadline(): void {
    try {
      const ms = this.#guest.calls.remainingMs();
      if (ms !== Infinity) this.#deadlineTimer = startTimer(ms, () => this.#watchDeadline());
    } catch (timeout) {
      this.#deadlineTimer = undefined;
      this.#interrupt?.(timeout);
    }
  }
}

const turnsByGuest = new WeakMap<Guest, Turns>();

export function turnsOf(guest: Guest): Turns {
  const turns = turnsByGuest.get(guest) ?? new Turns(guest);
  turnsByGuest.set(guest, turns);
  return turns;
}
