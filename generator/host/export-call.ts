// The body of the function through which the host calls one export.
import { layoutOf } from '../../spec/layout.js';
import type { FunctionEntry, Type } from '../../spec/model.js';
import { signatureOf } from '../../spec/signature.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call } from './code.js';
import { beginTransfer, holds, resourceConstant } from './handles.js';
import type { Calling, Helpers } from './helpers.js';
import { lift, read } from './lift.js';
import { lower, write, type Steps } from './lower.js';
import { receive, send } from './messages.js';
import { keyOf, Scope } from './names.js';

export interface ExportCall {
  readonly entry: FunctionEntry;
  readonly calling: Calling;
  /** The variables that hold the guest's function and its clean-up, which a worker calls by itself. */
  readonly raw: string;
  readonly post: string;
  /** What errors call the function. */
  readonly path: string;
}

export interface Argument {
  readonly type: Type;
  readonly key: string;
  readonly variable: string;
}

/** `parameters` are the function's own, which leaves out a method's `this`. */
export function writeExportCall(
  helpers: Helpers,
  exported: ExportCall,
): { parameters: Argument[]; body: string[] } {
  const { entry, calling, path } = exported;
  const scope = new Scope();
  const isMethod = entry.member?.role === 'method';
  const args = entry.params.map((param, index): Argument => {
    const variable = isMethod && index === 0 ? 'this' : scope.declare(keyOf(param));
    return { type: param.type, key: keyOf(param), variable };
  });
  // Most methods pass no object but their own, and a `Transfer` would cost ten times as much as the call.
  const lendsOnlySelf = isMethod && calling !== 'worker' && canLendSelfAlone(entry);
  const moved = lendsOnlySelf ? args.slice(1) : args;
  const types = moved.map(({ type }) => type);
  const checks = moved.map(({ type, key, variable }) => checkAt(helpers, type, variable, quote(key)));
  const variables = moved.map(({ variable }) => variable);
  const self = lendsOnlySelf ? [scope.claim('selfHandle')] : [];

  const steps: Steps = { scope, statements: holds(types, 'own') ? ['transfer.commit();'] : [] };
  const result =
    calling === 'worker'
      ? sendAndReceive(helpers, exported, args, steps)
      : lowerAndLift(helpers, exported, self, moved, steps);
  steps.statements.push(
    // Any import may close one of the guest's objects, whatever this function's own types are.
    ...(helpers.guestHasResources ? ['handles.endCall();'] : []),
    'guest.leave();',
    ...(entry.result && holds([entry.result], 'own', 'host') ? ['transfer.deliver();'] : []),
    ...(result === undefined ? [] : [`return ${result};`]),
  );
  const onError = ['guest.hasThrown = true;', `throw guest.fail(error, ${quote(path)});`];
  const body = [
    ...(isMethod && !lendsOnlySelf ? [`handles.assertOpen(this, ${quote(path)});`] : []),
    ...beginTransfer(types, entry.result ? [entry.result] : [], calling),
    ...refuse(scope, checks, path, variables),
    ...self.map((variable) => `const ${variable} = ${lendSelf(helpers, entry, path)};`),
    'guest.enter();',
    `${block('try', steps.statements)} ${block('catch (error)', onError)}`,
  ];
  return {
    parameters: isMethod ? args.slice(1) : args,
    body: calling === 'direct' ? body : [`return turns.take(${block('async () =>', body)});`],
  };
}

function canLendSelfAlone(entry: FunctionEntry): boolean {
  const hasOtherHandles = entry.params.slice(1).some(({ type }) => layoutOf(type).hasHandles);
  return !hasOtherHandles && !signatureOf(entry, 'export').paramsInMemory;
}

function lendSelf(helpers: Helpers, { member }: FunctionEntry, path: string): string {
  return call('handles.lendSelf', [resourceConstant(helpers, member!.resource), 'this', quote(path)]);
}

/** `lowered` are core values that come before `args`. Returns the variable that holds the result, if there is one. */
function lowerAndLift(
  helpers: Helpers,
  { entry, calling, raw, post }: ExportCall,
  lowered: readonly string[],
  args: readonly Argument[],
  steps: Steps,
): string | undefined {
  const { scope, statements } = steps;
  const invocation =
    (calling === 'direct' ? '' : 'await ') +
    call(raw, [...lowered, ...lowerArguments(helpers, entry, args, steps)]);
  const returned = entry.result ? scope.claim('returned') : '';
  statements.push(returned ? `const ${returned} = ${invocation};` : `${invocation};`);
  if (lendsHostObjects(args)) statements.push('handles.assertBorrowsDropped();');
  const result = entry.result && liftResult(helpers, entry, entry.result, returned, steps);
  statements.push(
    calling === 'direct' ? `${post}?.(${returned});` : `if (${post}) await ${post}(${returned});`,
  );
  return result;
}

function sendAndReceive(
  helpers: Helpers,
  { entry, raw }: ExportCall,
  args: readonly Argument[],
  { scope, statements }: Steps,
): string | undefined {
  const invocation = `await ${call(
    raw,
    args.map(({ type, variable }) => send(helpers, type, variable)),
  )}`;
  const result = entry.result && scope.claim('result');
  statements.push(
    entry.result ? `const ${result} = ${receive(helpers, entry.result, invocation)};` : `${invocation};`,
    ...(lendsHostObjects(args) ? ['transfer.endBorrows();'] : []),
  );
  return result;
}

function lendsHostObjects(args: readonly Argument[]): boolean {
  return holds(
    args.map(({ type }) => type),
    'borrow',
    'host',
  );
}

export function lowerArguments(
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
