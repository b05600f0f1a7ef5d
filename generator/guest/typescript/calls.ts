// The function that carries each call. A guest's values have the host's shapes, so the host's own converters serve,
// the other way round: an export lifts its arguments, and checks and lowers its result.
import { layoutOf } from '../../../spec/layout.js';
import type { Direction, FunctionEntry, Type } from '../../../spec/model.js';
import { signatureOf } from '../../../spec/signature.js';
import { typesOf } from '../../../spec/types.js';
import { checkAt, refuse } from '../../host/check.js';
import { block, call } from '../../host/code.js';
import { lowerArguments, type Argument } from '../../host/export-call.js';
import type { Helpers } from '../../host/helpers.js';
import { liftArguments } from '../../host/import-call.js';
import { lift, read } from '../../host/lift.js';
import { lower, write, type Steps } from '../../host/lower.js';
import { keyOf, Scope } from '../../host/names.js';
import { coreTypeName } from '../../host/types.js';
import { quote } from '../../text.js';
import { when } from '../shared/calls.js';
import { holdsLoans, isMethod } from '../shared/resources.js';

function openTransfer(entry: FunctionEntry): string[] {
  const hasHandles = typesOf(entry).some((type) => layoutOf(type).hasHandles);
  return when(hasHandles, 'const transfer = new abi.Transfer();');
}

function endLoans({ params }: FunctionEntry, direction: Direction): string[] {
  return when(
    params.some(({ type }) => holdsLoans(type, direction)),
    'transfer.endLoans();',
  );
}

/** Returns the variable that holds the address of room for a result. */
function reserveResult(type: Type, { scope, statements }: Steps): string {
  const { size, align } = layoutOf(type);
  const at = scope.claim('resultAt');
  statements.push(`const ${at} = memory.allocate(${size}, ${align});`);
  return at;
}

/** A method called `key`, which calls the core function `raw`. Errors call it `path`. */
export function importCall(
  helpers: Helpers,
  entry: FunctionEntry,
  key: string,
  raw: string,
  path: string,
): string {
  const { needs, resultInMemory } = signatureOf(entry, 'import');
  const scope = new Scope();
  const args = entry.params.map((param, index): Argument => {
    const variable = isMethod(entry) && index === 0 ? 'this' : scope.declare(keyOf(param));
    return { type: param.type, key: keyOf(param), variable };
  });
  const checks = args.map(({ type, key, variable }) => checkAt(helpers, type, variable, quote(key)));
  const mark = scope.claim('mark');
  const statements = [
    ...openTransfer(entry),
    ...refuse(scope, checks, path, []),
    ...when(needs, `const ${mark} = memory.mark();`),
  ];
  const steps = { scope, statements };
  const cores = lowerArguments(helpers, entry, args, steps);

  const result = entry.result && scope.claim('result');
  if (!entry.result) statements.push(`${call(raw, cores)};`);
  else if (resultInMemory) {
    const at = reserveResult(entry.result, steps);
    statements.push(`${call(raw, [...cores, at])};`, `const ${result} = ${read(helpers, entry.result, at)};`);
  } else {
    const returned = scope.claim('returned');
    statements.push(
      `const ${returned} = ${call(raw, cores)};`,
      `const ${result} = ${lift(helpers, entry.result, [returned])};`,
    );
  }
  statements.push(
    ...endLoans(entry, 'import'),
    ...when(needs, `memory.release(${mark});`),
    ...when(result, `return ${result};`),
  );
  const params = args.map(({ type, variable }) => `${variable}: ${helpers.types.spell(type, 'input')}`);
  return block(call(key, params), statements);
}

/** An arrow function on core values. `invoke` gives the call of the author's function. */
export function exportCall(
  helpers: Helpers,
  entry: FunctionEntry,
  invoke: (args: readonly string[]) => string,
  path: string,
): string {
  const { needs, params, resultInMemory } = signatureOf(entry, 'export');
  const scope = new Scope();
  const steps = { scope, statements: openTransfer(entry), slots: [] as string[] };
  const { statements, slots } = steps;
  const args = liftArguments(helpers, entry, steps).map((value, index) => {
    if (slots.includes(value)) return value;
    const key = keyOf(entry.params[index]!);
    const variable = scope.declare(slots.includes(key) ? `${key}Value` : key);
    statements.push(`const ${variable} = ${value};`);
    return variable;
  });
  // That frees the arguments, and whatever the last call returned.
  statements.push(...when(needs, 'memory.release();'));

  const invocation = call('abi.finish', [invoke(args), quote(path)]);
  const result = scope.claim('result');
  let returned: string | undefined;
  if (entry.result) {
    statements.push(
      `const ${result} = ${invocation};`,
      ...refuse(scope, [checkAt(helpers, entry.result, result, "'result'")], path, []),
    );
    returned = resultInMemory
      ? reserveResult(entry.result, steps)
      : lower(helpers, entry.result, result, result, steps).join();
    if (resultInMemory) statements.push(write(helpers, entry.result, result, returned));
  } else statements.push(`${invocation};`);
  statements.push(...endLoans(entry, 'export'), ...when(returned, `return ${returned};`));
  const head = call(
    '',
    params.map((core, index) => `${slots[index]}: ${coreTypeName(core)}`),
  );
  return block(`${head} =>`, statements);
}
