// The function through which a guest calls one of the host's.
import { layoutOf } from '../../spec/layout.js';
import type { FunctionEntry, Type } from '../../spec/model.js';
import { signatureOf } from '../../spec/signature.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call } from './code.js';
import { beginTransfer, holds } from './handles.js';
import type { Calling, Helpers } from './helpers.js';
import { lift, read } from './lift.js';
import { lower, write, type Steps } from './lower.js';
import { flatNames } from './members.js';
import { receive, send } from './messages.js';
import { keyOf, type Scope } from './names.js';
import { coreTypeName } from './types.js';

export interface ImportCall {
  readonly entry: FunctionEntry;
  readonly calling: Calling;
  /** The name of the function, as a property. */
  readonly property: string;
  /** What errors call the function. */
  readonly path: string;
  /** An expression that calls the host. */
  readonly invoke: (args: readonly string[]) => string;
}

/** The steps of an import, and the names of its parameters. */
interface ImportSteps extends Steps {
  readonly slots: string[];
}

export function writeImportCall(helpers: Helpers, imported: ImportCall, scope: Scope): string {
  const { entry, calling, invoke } = imported;
  const { paramLayout } = signatureOf(entry, 'import');
  const statements = [
    ...beginTransfer(entry.result ? [entry.result] : [], paramTypesOf(entry), calling),
    ...(paramLayout.hasPointers && calling !== 'worker' ? ['memory.startValue();'] : []),
  ];
  const steps: ImportSteps = { scope, statements, slots: [] };
  const args = (calling === 'worker' ? receiveArguments : liftArguments)(helpers, entry, steps);
  const invocation = invoke(paramLayout.hasHandles ? deliver(entry, args, steps) : args);
  const result = entry.result ? scope.claim('result') : '';
  const rest = afterAnswer(helpers, imported, result, { ...steps, statements: [] });

  if (calling === 'direct') {
    const discarded = `${call('guest.discard', [invocation, quote(imported.path)])};`;
    statements.push(result ? `const ${result} = ${invocation};` : discarded, ...rest);
  } else {
    const answer = scope.claim('answer');
    const finish = rest.length > 0 ? `, ${block(`(${result}) =>`, rest)}` : '';
    statements.push(`const ${answer} = ${invocation};`, `return abi.whenAnswered(${answer}${finish});`);
  }
  return block(headOf(helpers, imported, steps.slots), [
    'guest.admit();',
    `${block('try', statements)} ${block('catch (error)', ['throw guest.abort(error);'])}`,
  ]);
}

function paramTypesOf(entry: FunctionEntry): Type[] {
  return entry.params.map(({ type }) => type);
}

function headOf(
  helpers: Helpers,
  { entry, calling, property }: ImportCall,
  slots: readonly string[],
): string {
  const { params, results } = signatureOf(entry, 'import');
  const types =
    calling === 'worker'
      ? paramTypesOf(entry).map((type) => helpers.types.spell(type, 'output'))
      : params.map(coreTypeName);
  const head = call(
    property,
    types.map((type, slot) => `${slots[slot]}: ${type}`),
  );
  if (calling !== 'direct') return `${head}: unknown`;
  return `${head}: ${results[0] ? coreTypeName(results[0]) : 'void'}`;
}

/** The statements that follow once the host's answer is in the variable `result`. */
function afterAnswer(
  helpers: Helpers,
  { entry, calling, path }: ImportCall,
  result: string,
  steps: ImportSteps,
): string[] {
  const { scope, statements } = steps;
  let returned: string | undefined;
  if (entry.result) {
    statements.push(
      ...refuse(scope, [checkAt(helpers, entry.result, result, "'result'")], path, [result]),
      ...(holds([entry.result], 'own') ? ['transfer.commit();'] : []),
    );
    if (calling === 'worker') returned = send(helpers, entry.result, result);
    else if (signatureOf(entry, 'import').resultInMemory) writeResult(helpers, entry.result, result, steps);
    else returned = lower(helpers, entry.result, result, 'result', steps).join();
  }
  if (holds(paramTypesOf(entry), 'borrow')) statements.push('transfer.endBorrows();');
  if (returned !== undefined) statements.push(`return ${returned};`);
  return statements;
}

/** An expression for each argument that has come from a worker. */
function receiveArguments(helpers: Helpers, entry: FunctionEntry, { scope, slots }: ImportSteps): string[] {
  return entry.params.map((param) => {
    const slot = scope.declare(keyOf(param));
    slots.push(slot);
    return receive(helpers, param.type, slot);
  });
}

/** An expression for each argument. */
export function liftArguments(
  helpers: Helpers,
  entry: FunctionEntry,
  { scope, statements, slots }: ImportSteps,
): string[] {
  const { paramLayout, paramsInMemory } = signatureOf(entry, 'import');
  if (paramsInMemory) {
    const pointer = scope.claim('paramsPointer');
    const at = scope.claim('paramsAt');
    slots.push(pointer);
    statements.push(`const ${at} = memory.check(${pointer}, ${paramLayout.size}, ${paramLayout.align});`);
    return paramLayout.members.map(({ type, offset }) => read(helpers, type, at, offset));
  }
  return entry.params.map((param) => {
    const flat = flatNames(param.type, keyOf(param)).map((name) => scope.declare(name));
    slots.push(...flat);
    return lift(helpers, param.type, flat);
  });
}

/** The host takes over what it is handed only once all the arguments have proved good. */
function deliver(
  entry: FunctionEntry,
  lifted: readonly string[],
  { scope, statements, slots }: ImportSteps,
): string[] {
  const variables = entry.params.map((param, index) => {
    const value = lifted[index] ?? '';
    if (slots.includes(value)) return value;
    const key = keyOf(param);
    const variable = scope.declare(slots.includes(key) ? `${key}Value` : key);
    statements.push(`const ${variable} = ${value};`);
    return variable;
  });
  if (holds(paramTypesOf(entry), 'own', 'host')) statements.push('transfer.deliver();');
  return variables;
}

function writeResult(
  helpers: Helpers,
  type: Type,
  result: string,
  { scope, statements, slots }: ImportSteps,
): void {
  const { size, align } = layoutOf(type);
  const pointer = scope.claim('resultPointer');
  const at = scope.claim('resultAt');
  slots.push(pointer);
  statements.push(
    `const ${at} = memory.check(${pointer}, ${size}, ${align});`,
    write(helpers, type, result, at),
  );
}
