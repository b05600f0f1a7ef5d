import { isThenable } from './realm.js';

/** What an import gives in place of its result while that is not there yet. Only asynchronous bindings see one. */
export class Pending<Result = unknown> {
  readonly answer: PromiseLike<unknown>;
  /** Makes the import's result of what `answer` resolved to. */
  readonly finish: (answer: unknown) => Result | Pending<Result>;

  constructor(answer: PromiseLike<unknown>, finish: (answer: unknown) => Result | Pending<Result>) {
    this.answer = answer;
    this.finish = finish;
  }
}

/** Calls `finish` with the host's answer: at once, unless that is a promise. */
export function whenAnswered<Answer, Result = void>(
  answer: Answer | PromiseLike<Answer>,
  finish: (answer: Answer) => Result = () => undefined as Result,
): Result | Pending<Result> {
  return isThenable(answer) ? new Pending(answer, finish as (answer: unknown) => Result) : finish(answer);
}
