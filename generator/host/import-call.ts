// The core function that a guest imports for one of the host's.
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
import { flatNames } from './members.js';
import { keyOf, type Scope } from './names.js';
import { coreTypeName } from './types.js';

export interface ImportCall {
  readonly entry: FunctionEntry;
  /** The name of the function, as a property. */
  readonly property: string;
  /** What errors call the function. */
  readonly path: string;
  /** An expression that calls the host. */
  readonly invoke: (args: readonly string[]) => string;
}

/** The steps of an import, and the names of its core parameters. */
interface ImportSteps extends Steps {
  readonly slots: string[];
}

export function writeImportCall(
  helpers: Helpers,
  { entry, property, path, invoke }: ImportCall,
  scope: Scope,
): string {
  const signature = signatureOf(entry, 'import');
  const paramTypes = entry.params.map(({ type }) => type);
  const statements = [
    ...beginTransfer(entry.result ? [entry.result] : [], paramTypes),
    ...(signature.paramLayout.hasPointers ? ['memory.startValue();'] : []),
  ];
  const steps: ImportSteps = { scope, statements, slots: [] };
  const lifted = liftArguments(helpers, entry, steps);
  const invocation = invoke(signature.paramLayout.hasHandles ? deliver(entry, lifted, steps) : lifted);

  let returned: string | undefined;
  if (entry.result) {
    const result = scope.claim('result');
    statements.push(
      `const ${result} = ${invocation};`,
      ...refuse(scope, [checkAt(helpers, entry.result, result, "'result'")], path, [result]),
      ...(holds([entry.result], 'own') ? ['transfer.commit();'] : []),
    );
    if (signature.resultInMemory) writeResult(helpers, entry.result, result, steps);
    else returned = lower(helpers, entry.result, result, 'result', steps).join();
  } else {
    statements.push(`${call('guest.discard', [invocation, quote(path)])};`);
  }
  if (holds(paramTypes, 'borrow')) statements.push('transfer.endBorrows();');
  if (returned !== undefined) statements.push(`return ${returned};`);

  const parameters = signature.params.map((core, slot) => `${steps.slots[slot]}: ${coreTypeName(core)}`);
  const [result] = signature.results;
  return block(`${call(property, parameters)}: ${result ? coreTypeName(result) : 'void'}`, [
    'guest.admit();',
    `${block('try', statements)} ${block('catch (error)', ['throw guest.abort(error);'])}`,
  ]);
}

/** An expression for each argument. */
function liftArguments(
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
  const types = entry.params.map(({ type }) => type);
  if (holds(types, 'own', 'host')) statements.push('transfer.deliver();');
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
