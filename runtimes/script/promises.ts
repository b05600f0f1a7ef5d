// The engine gives no way to run its own queue of jobs, so a native promise would never call back. A guest gets this
// class in its place, and `gims build` rewrites `async` and `await` to use it. The native class lends it all but `then`.
import { classOf } from '../core/realm.js';

type Settle = (value: unknown) => void;
type Outcome = { readonly isRejected: boolean; readonly value: unknown };

let tasks: (() => void)[] = [];
/** The reason for each rejected promise that nothing has waited for. */
const unhandled = new Map<object, unknown>();

export function queueMicrotask(task: () => void): void {
  tasks.push(task);
}

export class QueuedPromise {
  #outcome: Outcome | undefined;
  #waiting: ((outcome: Outcome) => void)[] = [];

  constructor(executor: (resolve: Settle, reject: Settle) => void) {
    if (typeof executor !== 'function') throw new TypeError('a promise needs a function to run');
    this.#follow(executor);
  }

  then(onFulfilled?: unknown, onRejected?: unknown): QueuedPromise {
    unhandled.delete(this);
    return new QueuedPromise((resolve, reject) => {
      const react = ({ isRejected, value }: Outcome): void =>
        queueMicrotask(() => {
          const handler = isRejected ? onRejected : onFulfilled;
          try {
            if (typeof handler === 'function') resolve((handler as Settle)(value));
            else (isRejected ? reject : resolve)(value);
          } catch (error) {
            reject(error);
          }
        });
      if (this.#outcome) react(this.#outcome);
      else this.#waiting.push(react);
    });
  }

  /** Only the first thing that `executor` does counts. */
  #follow(executor: (resolve: Settle, reject: Settle) => void): void {
    let isDecided = false;
    const once = (decide: Settle) => (value: unknown) => {
      if (isDecided) return;
      isDecided = true;
      try {
        decide(value);
      } catch (error) {
        this.#settle({ isRejected: true, value: error });
      }
    };
    const reject = once((value) => this.#settle({ isRejected: true, value }));
    try {
      executor(
        once((value) => this.#resolve(value)),
        reject,
      );
    } catch (error) {
      reject(error);
    }
  }

  #resolve(value: unknown): void {
    if (value === this) throw new TypeError('a promise cannot be resolved with itself');
    const then: unknown = Object(value) === value && (value as { then?: unknown }).then;
    if (typeof then !== 'function') this.#settle({ isRejected: false, value });
    else queueMicrotask(() => this.#follow((resolve, reject) => void then.call(value, resolve, reject)));
  }

  #settle(outcome: Outcome): void {
    this.#outcome = outcome;
    if (outcome.isRejected && this.#waiting.length === 0) unhandled.set(this, outcome.value);
    for (const react of this.#waiting.splice(0)) react(outcome);
  }

  static {
    Object.setPrototypeOf(this, Promise);
    Object.setPrototypeOf(this.prototype, Promise.prototype);
    Object.defineProperty(this, 'name', { value: 'Promise' });
  }
}

/** Runs tasks until none is left. As in Node, a rejection that nothing has handled by then is a failure. */
export function runTasks(): void {
  while (tasks.length > 0) {
    const batch = tasks;
    tasks = [];
    for (const task of batch) task();
  }
  if (unhandled.size > 0) throw unhandled.values().next().value;
}

/** What the export called `path` has returned, or promised, once the tasks that it queued have run. */
export function finish<Result>(returned: Result | PromiseLike<Result>, path: string): Result {
  // Not any thenable: a resource may have a method called `then`.
  if (classOf(returned) !== 'Promise') {
    runTasks();
    return returned as Result;
  }
  const results: Result[] = [];
  new QueuedPromise((resolve) => resolve(returned)).then((result: Result) => results.push(result));
  runTasks();
  if (results.length === 0) throw new Error(`${path} returned a promise that nothing is left to settle`);
  return results[0]!;
}
