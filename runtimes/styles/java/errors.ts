import { GimsError } from '../../core/errors.js';
import { reasonOf } from '../../store/refusal.js';

/**
 * Every failure that this style reports. It keeps the `code` of a `GimsError`.
 *
 * @example
 * try {
 *   new Module(new Uint8Array());
 * } catch (error) {
 *   if (error instanceof RuntimeException) console.error(error.code, error.getMessage());
 * }
 */
export class RuntimeException extends GimsError {
  override name = 'RuntimeException';

  /** The message. */
  getMessage(): string {
    return this.message;
  }

  /** The failure that led to it, or `null`. */
  getCause(): unknown {
    return this.cause ?? null;
  }
}

/**
 * An export is of another kind than the one asked for.
 *
 * @example
 * try {
 *   instance.exports.getFunction('memory');
 * } catch (error) {
 *   console.log(error instanceof ClassCastException); // true
 * }
 */
export class ClassCastException extends RuntimeException {
  override name = 'ClassCastException';
}

/** The exception to throw for `error`. A host's own error stays the same object. */
export function toJavaError(error: unknown): unknown {
  if (!(error instanceof GimsError) || error instanceof RuntimeException) return error;
  const Kind = reasonOf(error) === 'kind' ? ClassCastException : RuntimeException;
  return new Kind(error.code, error.message, { cause: error });
}

export function rethrow(error: unknown): never {
  throw toJavaError(error);
}

export function guarded<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    return rethrow(error);
  }
}
