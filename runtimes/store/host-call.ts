// Calls from a guest to the host.
import { GimsError } from '../core/errors.js';
import { warnNotAwaited } from '../core/promises.js';
import { isThenable } from '../core/realm.js';
import { carry } from './import-failure.js';
import { Slot } from './lower.js';
import type { Owner } from './owner.js';
import { wrongValue } from './refusal.js';
import type { Callable } from './trampoline.js';
import type { ValueTypes } from './types.js';

/**
 * Throw it from a host function to end the guest's call at once. The caller catches this same object.
 *
 * @example
 * function abort(status: number): never {
 *   throw new Trap(`the guest gave up with status ${status}`);
 * }
 */
export class Trap extends GimsError {
  override name = 'Trap';

  /** Makes an error with the code `trap`. */
  constructor(message: string, options?: { cause?: unknown }) {
    super('trap', message, options);
  }
}

function resultCheck(results: ValueTypes, owner: Owner, label: () => string): Pick<Slot, 'lower'> {
  const [only] = results;
  if (only === undefined) {
    return {
      lower(returned) {
        // The signatures stand for the store.
        if (returned !== undefined && isThenable(returned)) warnNotAwaited(owner.budget.signatures, label());
      },
    };
  }
  if (results.length === 1) return new Slot(only, owner.budget, () => `the result of ${label()}`);
  const slots = results.map(
    (type, index) => new Slot(type, owner.budget, () => `result ${index + 1} of ${label()}`),
  );
  return {
    lower(values) {
      if (Array.isArray(values) && values.length === slots.length) {
        return slots.map((slot, index) => slot.lower(values[index]));
      }
      throw wrongValue(`the results of ${label()}`, `an array of ${slots.length} values`, values);
    },
  };
}

function admit(owner: Owner): void {
  owner.checkOpen();
  owner.budget.calls.admit();
}

/** Makes `run` an import of `owner`: its results are checked, and what it throws ends the call. */
export function createImport(
  run: Callable,
  { params, results }: { params: ValueTypes; results: ValueTypes },
  owner: Owner,
  label: () => string,
): Callable {
  const { calls } = owner.budget;
  const result = resultCheck(results, owner, label);
  switch (params.length) {
    case 0:
      return () => {
        try {
          admit(owner);
          return result.lower(run());
        } catch (error) {
          throw carry(error, calls);
        }
      };
    case 1:
      return (a) => {
        try {
          admit(owner);
          return result.lower(run(a));
        } catch (error) {
          throw carry(error, calls);
        }
      };
    case 2:
      return (a, b) => {
        try {
          admit(owner);
          return result.lower(run(a, b));
        } catch (error) {
          throw carry(error, calls);
        }
      };
    case 3:
      return (a, b, c) => {
        try {
          admit(owner);
          return result.lower(run(a, b, c));
        } catch (error) {
          throw carry(error, calls);
        }
      };
    case 4:
      return (a, b, c, d) => {
        try {
          admit(owner);
          return result.lower(run(a, b, c, d));
        } catch (error) {
          throw carry(error, calls);
        }
      };
    default:
      return (...args) => {
        try {
          admit(owner);
          return result.lower(run(...args));
        } catch (error) {
          throw carry(error, calls);
        }
      };
  }
}
