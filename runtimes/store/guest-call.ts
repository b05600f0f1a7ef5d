// Calls from the host to a guest: the one path that the Store API and every style take.
import { GimsError } from '../core/errors.js';
import { abandonPromisesIn } from '../core/promises.js';
import { isError } from '../core/realm.js';
import { takeImportFailure } from './import-failure.js';
import { Slot } from './lower.js';
import type { NestedCalls } from './nested-calls.js';
import type { Owner } from './owner.js';
import { refusal } from './refusal.js';
import type { Callable } from './trampoline.js';
import { FunctionType, suitsJavaScript } from './types.js';

/** A way into a guest, with what has to happen around each call. */
export class CallSite {
  target: Callable;
  readonly type: FunctionType;
  readonly owner: Owner;
  readonly label: () => string;
  readonly calls: NestedCalls;
  readonly #arity: number;

  constructor(target: Callable, type: FunctionType, owner: Owner, label: () => string) {
    this.target = target;
    this.type = type;
    this.owner = owner;
    this.label = label;
    this.calls = owner.budget.calls;
    this.#arity = type.params.length;
  }

  checkCall(argumentCount: number): void {
    if (argumentCount !== this.#arity || this.owner.closed) this.#refuse(argumentCount);
  }

  #refuse(count: number): never {
    this.owner.checkOpen();
    const wanted = `${this.#arity} argument${this.#arity === 1 ? '' : 's'}`;
    throw refusal('count', `${this.label()} takes ${wanted}, but was given ${count}`);
  }

  /** Ends a call that threw, and says what its caller should catch. */
  fail(depth: number, cause: unknown, ...args: unknown[]): unknown {
    const ofImport = takeImportFailure(cause, this.calls);
    const stopped = this.calls.unwind(depth, cause);
    if (ofImport) return ofImport.error;
    if (!(cause instanceof GimsError)) return stopped ?? this.#explain(cause);
    // The check stopped at the first bad argument.
    if (cause.code === 'argument')
      abandonPromisesIn(...args.filter((_, i) => this.type.params[i] !== 'externref'));
    return cause;
  }

  #explain(cause: unknown): GimsError {
    if (isError(cause, 'TypeError')) {
      const reason = suitsJavaScript(this.type)
        ? cause.message
        : 'only another module can pass or receive such values';
      const message = `cannot call ${this.label()}, of type ${String(this.type)}: ${reason}`;
      return new GimsError('argument', message, { cause });
    }
    return new GimsError('trap', `the guest trapped in ${this.label()}: ${this.calls.describeTrap(cause)}`, {
      cause,
    });
  }
}

/** What a style makes of a call's outcome. `onError` may throw or return. */
export interface Convention<Result> {
  readonly onReturn: (result: unknown) => Result;
  readonly onError: (error: unknown) => Result;
}

export const PLAIN: Convention<unknown> = {
  onReturn: (result) => result,
  onError(error) {
    throw error;
  },
};

/**
 * The checked function. Small arities are written out, since a rest array costs more than the call.
 * Each puts `depth` back before it calls `fail`, for which a full stack may have no room.
 */
export function createCaller<Result>(
  site: CallSite,
  { onReturn, onError }: Convention<Result>,
): (...args: unknown[]) => Result {
  const { calls } = site;
  const slots = site.type.params.map(
    (type, index) => new Slot(type, site.owner.budget, () => `argument ${index + 1} of ${site.label()}`),
  );
  const [first, second, third, fourth] = slots as [Slot, Slot, Slot, Slot];
  switch (slots.length) {
    case 0:
      return function () {
        const depth = calls.begin();
        try {
          site.checkCall(arguments.length);
          return onReturn(calls.end(depth, site.target()));
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error));
        }
      };
    case 1:
      return function (a) {
        const depth = calls.begin();
        try {
          site.checkCall(arguments.length);
          return onReturn(calls.end(depth, site.target(first.lower(a))));
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error, a));
        }
      };
    case 2:
      return function (a, b) {
        const depth = calls.begin();
        try {
          site.checkCall(arguments.length);
          return onReturn(calls.end(depth, site.target(first.lower(a), second.lower(b))));
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error, a, b));
        }
      };
    case 3:
      return function (a, b, c) {
        const depth = calls.begin();
        try {
          site.checkCall(arguments.length);
          return onReturn(calls.end(depth, site.target(first.lower(a), second.lower(b), third.lower(c))));
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error, a, b, c));
        }
      };
    case 4:
      return function (a, b, c, d) {
        const depth = calls.begin();
        try {
          site.checkCall(arguments.length);
          return onReturn(
            calls.end(depth, site.target(first.lower(a), second.lower(b), third.lower(c), fourth.lower(d))),
          );
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error, a, b, c, d));
        }
      };
    default:
      return (...args) => {
        const depth = calls.begin();
        try {
          site.checkCall(args.length);
          for (let index = 0; index < args.length; index++) args[index] = slots[index]?.lower(args[index]);
          return onReturn(calls.end(depth, site.target(...args)));
        } catch (error) {
          calls.depth = depth;
          return onError(site.fail(depth, error, ...args));
        }
      };
  }
}

export const NO_VALUES = new FunctionType([], []);

/** Runs an instance's start-up as a call like any other: under the limits, and with the same errors. */
export function runStartUp(owner: Owner, startUp: () => void): void {
  createCaller(new CallSite(startUp, NO_VALUES, owner, () => 'start-up'), PLAIN)();
}
