import { GimsError } from '../../core/errors.js';
import { reasonOf } from '../../store/refusal.js';

/**
 * The base of every error that this style raises. It keeps the `code` of a `GimsError`.
 *
 * @example
 * const outcome = instance.exports.protect_send('sum', 5, 37);
 * if (outcome instanceof StandardError) console.error(outcome.code, outcome.message);
 */
export class StandardError extends GimsError {
  override name = 'StandardError';
}

/**
 * The wrong number of arguments.
 *
 * @example
 * console.log(instance.exports.protect_send('sum', 5) instanceof ArgumentError); // true
 */
export class ArgumentError extends StandardError {
  override name = 'ArgumentError';
}

/**
 * A value that cannot be converted. It is not JavaScript's `TypeError`.
 *
 * @example
 * console.log(instance.exports.protect_send('sum', 'five', 37) instanceof TypeError); // true
 */
export class TypeError extends StandardError {
  override name = 'TypeError';
}

/**
 * No such export.
 *
 * @example
 * console.log(instance.exports.protect_send('missing') instanceof NameError); // true
 */
export class NameError extends StandardError {
  override name = 'NameError';
}

/**
 * An index outside a view or a table.
 *
 * @example
 * try {
 *   instance.memory.uint8_view()[-1] = 0;
 * } catch (error) {
 *   console.log(error instanceof IndexError); // true
 * }
 */
export class IndexError extends StandardError {
  override name = 'IndexError';
}

/**
 * Any failure that has no class of its own, such as a trap, a limit or a module that does not link.
 *
 * @example
 * const outcome = instance.exports.protect_send('run');
 * if (outcome instanceof RuntimeError && outcome.code === 'timeout') console.error('it took too long');
 */
export class RuntimeError extends StandardError {
  override name = 'RuntimeError';
}

const BY_REASON = {
  count: ArgumentError,
  bounds: IndexError,
  missing: NameError,
  kind: TypeError,
  state: RuntimeError,
};

/** The error to raise for `error`. A host's own error stays the same object. */
export function toRubyError(error: unknown): unknown {
  if (!(error instanceof GimsError) || error instanceof StandardError) return error;
  const reason = reasonOf(error);
  const Kind = reason ? BY_REASON[reason] : error.code === 'argument' ? TypeError : RuntimeError;
  return new Kind(error.code, error.message, { cause: error });
}

export function raise(error: unknown): never {
  throw toRubyError(error);
}

export function guarded<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    return raise(error);
  }
}
