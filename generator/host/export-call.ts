// The body of the function through which the host calls one export.
import { layoutOf } from '../../spec/layout.js';
import type { FunctionEntry, Type } from '../../spec/model.js';
import { signatureOf } from '../../spec/signature.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call } from './code.js';
import { beginTransfer, holds } from './handles.js';
import type { Helpers } from './helpers.js';
import { lift, read } from './lift.js';
import { lower, write, type Steps } from './lower.js';
import { keyOf, Scope } from './names.js';

export interface ExportCall {
  readonly entry: FunctionEntry;
  /** The variables that hold the guest's function and its clean-up. */
  readonly raw: string;
  readonly post: string;
  /** What errors call the function. */
  readonly path: string;
}

interface Argument {
  readonly type: Type;
  readonly key: string;
  readonly variable: string;
}

/** `parameters` are the function's own, which leaves out a method's `this`. */
export function writeExportCall(
  helpers: Helpers,
  exported: ExportCall,
): { parameters: Argument[]; body: string[] } {
  const { entry, path } = exported;
  const scope = new Scope();
  const isMethod = entry.member?.role === 'method';
  const args = entry.params.map((param, index): Argument => {
    const variable = isMethod && index === 0 ? 'this' : scope.declare(keyOf(param));
    return { type: param.type, key: keyOf(param), variable };
  });
  const types = args.map(({ type }) => type);
  const checks = args.map(({ type, key, variable }) => checkAt(helpers, type, variable, quote(key)));
  const variables = args.map(({ variable }) => variable);

  const steps: Steps = { scope, statements: holds(types, 'own') ? ['transfer.commit();'] : [] };
  callAndLift(helpers, exported, call(exported.raw, lowerArguments(helpers, entry, args, steps)), steps);
  const onError = ['guest.hasThrown = true;', `throw guest.fail(error, ${quote(path)});`];
  return {
    parameters: isMethod ? args.slice(1) : args,
    body: [
      ...(isMethod ? [`handles.assertOpen(this, ${quote(path)});`] : []),
      ...beginTransfer(types, entry.result ? [entry.result] : []),
      ...refuse(scope, checks, path, variables),
      'guest.enter();',
      `${block('try', steps.statements)} ${block('catch (error)', onError)}`,
    ],
  };
}

function lowerArguments(
  helpers: Helpers,
  entry: FunctionEntry,
  args: readonly Argument[],
  steps: Steps,
): string[] {
  const { paramLayout, paramsInMemory } = signatureOf(entry, 'export');
  if (!paramsInMemory)
    return args.flatMap(({ type, variable, key }) => lower(helpers, type, variable, key, steps));
  const at = steps.scope.claim('paramsAt');
  steps.statements.push(
    `const ${at} = memory.allocate(${paramLayout.size}, ${paramLayout.align});`,
    ...args.map(({ type, variable }, index) =>
      write(helpers, type, variable, at, paramLayout.members[index]?.offset),
    ),
  );
  return [at];
}

function callAndLift(helpers: Helpers, { entry, post }: ExportCall, invocation: string, steps: Steps): void {
  const { scope, statements } = steps;
  const paramTypes = entry.params.map(({ type }) => type);
  const afterCall = holds(paramTypes, 'borrow', 'host') ? ['handles.assertBorrowsDropped();'] : [];
  // Any import may close one of the guest's objects, whatever this function's own types are.
  const leave = [...(helpers.guestHasResources ? ['handles.endCall();'] : []), 'guest.leave();'];
  if (!entry.result) {
    statements.push(`${invocation};`, ...afterCall, `${post}?.();`, ...leave);
    return;
  }
  const returned = scope.claim('returned');
  statements.push(`const ${returned} = ${invocation};`, ...afterCall);
  const result = liftResult(helpers, entry, entry.result, returned, steps);
  const deliver = holds([entry.result], 'own', 'host') ? ['transfer.deliver();'] : [];
  statements.push(`${post}?.(${returned});`, ...leave, ...deliver, `return ${result};`);
}

/** Returns the variable that holds the result. */
function liftResult(
  helpers: Helpers,
  entry: FunctionEntry,
  type: Type,
  returned: string,
  steps: Steps,
): string {
  const { scope, statements } = steps;
  const { size, align, hasPointers } = layoutOf(type);
  if (hasPointers) statements.push('memory.startValue();');
  const at = signatureOf(entry, 'export').resultInMemory ? scope.claim('resultAt') : undefined;
  if (at) statements.push(`const ${at} = memory.check(${returned}, ${size}, ${align});`);
  const value = at ? read(helpers, type, at) : lift(helpers, type, [returned]);
  if (value === returned) return returned;
  const result = scope.claim('result');
  statements.push(`const ${result} = ${value};`);
  return result;
}
