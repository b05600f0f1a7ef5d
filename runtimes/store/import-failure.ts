// Carries what an import threw past the guest, to the call that the host made.
import { withPrintableStack } from '../core/stack.js';
import { OUTERMOST, type NestedCalls } from './nested-calls.js';
import { newTrap } from './trampoline.js';

/** By the trap that carries it. Stores without limits call each other directly, so the catcher may be another. */
const carried = new WeakMap<object, { readonly error: unknown; readonly calls: NestedCalls }>();

/** Returns what the import should throw in place of `error`. */
export function carry(error: unknown, calls: NestedCalls): unknown {
  if (calls.depth !== OUTERMOST) calls.stop(error);
  const trap = newTrap();
  carried.set(trap, { error: withPrintableStack(error), calls });
  return trap;
}

/** What an import threw, if that is why a call ended with `cause`. Its store can then go on. */
export function takeImportFailure(
  cause: unknown,
  calls: NestedCalls,
): { readonly error: unknown } | undefined {
  const inTrap = carried.get(cause as object);
  const failure = inTrap ?? calls.failure;
  (inTrap?.calls ?? calls).failure = undefined;
  return failure;
}
