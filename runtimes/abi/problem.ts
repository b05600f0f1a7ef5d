import { GimsError } from '../core/errors.js';
import { abandonPromisesIn } from '../core/promises.js';
import { describeValue } from '../core/text.js';

/** What is wrong with a host value. Its path grows on the way out, so a good value never pays for one. */
export class Problem {
  #path = '';
  readonly #reason: string;

  constructor(reason: string) {
    this.#reason = reason;
  }

  /** The value is this field or element of a larger one. */
  at(step: string | number): this {
    this.#path = (typeof step === 'string' ? `.${step}` : `[${step}]`) + this.#path;
    return this;
  }

  toString(): string {
    return `${this.#path.slice(1)}: ${this.#reason}`;
  }

  /** `refused` are all the values that were to cross, since the check stopped at this one. */
  toError(functionName: string, ...refused: unknown[]): GimsError {
    abandonPromisesIn(...refused);
    return new GimsError('argument', `${functionName}: ${this.toString()}`);
  }
}

export function expected(what: string, value: unknown): Problem {
  abandonPromisesIn(value);
  return new Problem(`expected ${what}, got ${describeValue(value)}`);
}

/** The step to what a map holds under `key`. */
export function stepToValueOf(key: unknown): string {
  return `get(${describeValue(key)})`;
}
