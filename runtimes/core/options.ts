// Checks of the options that a host passes.
import { GimsError } from './errors.js';
import { abandonPromisesIn } from './promises.js';
import { describeValue, quoted } from './text.js';

export function refuse(what: string, expected: string, value: unknown): never {
  abandonPromisesIn(value);
  throw new GimsError('argument', `${what}: expected ${expected}, got ${describeValue(value)}`);
}

export function checkObject(what: string, value: unknown): object {
  return Object.prototype.toString.call(value) === '[object Object]'
    ? (value as object)
    : refuse(what, 'an object', value);
}

/** A misspelled option such as `readonly` must not pass for an absent one. */
export function checkKeys(what: string, value: unknown, known: readonly string[]): void {
  const stray = Object.keys(checkObject(what, value)).find((key) => !known.includes(key));
  if (stray !== undefined) {
    throw new GimsError('argument', `${what}: ${quoted(stray)} is not one of ${known.join(', ')}`);
  }
}

export function checkArray(what: string, value: unknown): unknown[] {
  return Array.isArray(value) ? Array.from<unknown>(value) : refuse(what, 'an array', value);
}

export function checkCount(what: string, value: unknown, least: number): number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= least
    ? value
    : refuse(what, `a whole number of at least ${least}`, value);
}

/** Text that a guest receives as a C string. */
export function checkText(what: string, value: unknown): string {
  return typeof value === 'string' && !value.includes('\0') && value.isWellFormed()
    ? value
    : refuse(what, 'a string with no NUL or lone surrogate', value);
}
