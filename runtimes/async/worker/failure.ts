// Carries an error from a worker. Cloning alone would lose its class and its code.
import { GimsError, type ErrorCode } from '../../core/errors.js';
import { isError } from '../../core/realm.js';
import { messageOf } from '../../core/text.js';
import { WasiExit } from '../../wasi/exit.js';

export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string | undefined;
  readonly code?: ErrorCode | undefined;
  readonly exitCode?: number | undefined;
  readonly cause?: Failure | undefined;
}

export function toFailure(error: unknown): Failure {
  if (!isError(error)) return { name: 'Error', message: messageOf(error) };
  const { name, message, stack, cause, code, exitCode } = error as Partial<GimsError & WasiExit> & Error;
  return { name, message, stack, code, exitCode, cause: isError(cause) ? toFailure(cause) : undefined };
}

export function toError(failure: Failure): Error {
  const { name, message, stack, code, exitCode, cause } = failure;
  if (name === 'WasiExit') return new WasiExit(exitCode ?? 0);
  if (name === 'GimsError' && code) return new GimsError(code, message, cause && { cause: toError(cause) });
  const classes: Partial<Record<string, new (message: string) => Error>> = {
    RuntimeError: WebAssembly.RuntimeError,
    LinkError: WebAssembly.LinkError,
    RangeError,
    TypeError,
  };
  // The stack of the engine's own error is where the guest's frames are.
  return Object.assign(new (classes[name] ?? Error)(message), { stack });
}
