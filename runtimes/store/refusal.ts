import { GimsError } from '../core/errors.js';
import { abandonPromisesIn } from '../core/promises.js';
import { describeValue } from '../core/text.js';

/** What a style needs to know, beyond the code, to choose among its own error classes. */
export type Reason = 'count' | 'bounds' | 'missing' | 'kind' | 'state';

const reasons = new WeakMap<GimsError, Reason>();

export function refusal(reason: Reason, message: string): GimsError {
  const error = new GimsError(reason === 'missing' || reason === 'kind' ? 'link' : 'argument', message);
  reasons.set(error, reason);
  return error;
}

export function reasonOf(error: GimsError): Reason | undefined {
  return reasons.get(error);
}

export function wrongValue(what: string, expected: string, value: unknown): GimsError {
  abandonPromisesIn(value);
  return new GimsError('argument', `${what}: expected ${expected}, got ${describeValue(value)}`);
}

export function checkCount(what: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw wrongValue(what, 'a whole number', value);
}

export function checkName(what: string, value: string): string {
  if (typeof value === 'string') return value;
  throw wrongValue(what, 'a string', value);
}

/** Catches the usual slip of untyped callers: arguments in the wrong order, or from another style. */
export function checkInstance<Kind>(
  what: string,
  value: Kind,
  kind: { prototype: Kind; name: string },
): Kind {
  if (Object.prototype.isPrototypeOf.call(kind.prototype, value as object)) return value;
  throw wrongValue(what, `${/^[AEIOU]/.test(kind.name) ? 'an' : 'a'} ${kind.name}`, value);
}
