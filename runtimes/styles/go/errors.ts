import { GimsError, type ErrorCode } from '../../core/errors.js';
import { messageOf } from '../../core/text.js';
import { WasiExit } from '../../wasi/exit.js';

/**
 * Go's `error`. `cause` is what went wrong beneath, such as the object that an import threw.
 *
 * @example
 * const report = (err: GoError) => console.error(err.code, err.Error());
 */
export class GoError extends GimsError {
  /** The message. */
  Error(): string {
    return this.message;
  }
}

/**
 * A call of an export failed, or a `Value` does not fit the type asked for.
 *
 * @example
 * const [, err] = instance.Exports['sum']('five', 37);
 * console.log(err instanceof ExportedFunctionError); // true
 */
export class ExportedFunctionError extends GoError {
  override name = 'ExportedFunctionError';
}

/**
 * An entry could not be added to an `Imports`.
 *
 * @example
 * const [, err] = NewImports().AppendFunction('now', Date.now);
 * if (err instanceof ImportedFunctionError) console.error(err.Error());
 */
export class ImportedFunctionError extends GoError {
  override name = 'ImportedFunctionError';
}

/**
 * An `ImportObject` could not be extended or copied.
 *
 * @example
 * const err = NewImportObject().Extend(NewImports());
 * if (err instanceof ImportObjectError) console.error(err.Error());
 */
export class ImportObjectError extends GoError {
  override name = 'ImportObjectError';
}

/**
 * `NewInstance` or `NewInstanceWithImports` failed, or an instance was misused.
 *
 * @example
 * const [, err] = NewInstance(new Uint8Array());
 * console.log(err instanceof InstanceError); // true
 */
export class InstanceError extends GoError {
  override name = 'InstanceError';
}

/**
 * A memory could not be made, grown or reached.
 *
 * @example
 * const [, err] = NewMemory(2, 1);
 * console.log(err instanceof MemoryError); // true
 */
export class MemoryError extends GoError {
  override name = 'MemoryError';
}

/**
 * A module could not be read, compiled, serialised or instantiated.
 *
 * @example
 * const [, err] = Compile(new Uint8Array());
 * console.log(err instanceof ModuleError); // true
 */
export class ModuleError extends GoError {
  override name = 'ModuleError';
}

/**
 * A value and `null`, or `null` and an error. Testing either narrows the other.
 *
 * @example
 * const [module, err]: Pair<Module> = Compile(bytes);
 * if (err) throw err;
 * console.log(module.Exports);
 */
export type Pair<Value, Failure extends GoError = GoError> = [Value, null] | [null, Failure];

export type GoErrorClass<Failure extends GoError> = new (
  code: ErrorCode,
  message: string,
  options?: { cause?: unknown },
) => Failure;

let lastMessage = '';

/**
 * The message of the latest error that this style returned, or `''`.
 *
 * @example
 * const [message] = GetLastError();
 */
export function GetLastError(): [string, null] {
  return [lastMessage, null];
}

/** Anything thrown, as an error to return. What an import throws counts as a `trap`. */
export function toGoError<Failure extends GoError>(Kind: GoErrorClass<Failure>, cause: unknown): Failure {
  const known = cause instanceof GimsError;
  lastMessage = known || cause instanceof WasiExit ? cause.message : `an import failed: ${messageOf(cause)}`;
  return new Kind(known ? cause.code : 'trap', lastMessage, { cause });
}

export function attempt<Value, Failure extends GoError>(
  Kind: GoErrorClass<Failure>,
  action: () => Value,
): Pair<Value, Failure> {
  try {
    return [action(), null];
  } catch (error) {
    return [null, toGoError(Kind, error)];
  }
}

/** For what returns only an error in Go. */
export function errorOf<Failure extends GoError>(
  Kind: GoErrorClass<Failure>,
  action: () => unknown,
): Failure | null {
  return attempt(Kind, action)[1];
}

/** For what returns no error in Go, and so panics when misused. */
export function orPanic<Value>(Kind: GoErrorClass<GoError>, action: () => Value): Value {
  const [value, error] = attempt(Kind, action);
  if (error) throw error;
  return value;
}
