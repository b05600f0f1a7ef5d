import type { FunctionDeclarationStructure } from 'ts-morph';
import { layoutOf } from '../../spec/layout.js';
import type { Contract, Export, FunctionEntry, GlobalEntry } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { signatureOf } from '../../spec/signature.js';
import { isFunction } from '../../spec/types.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call, object } from './code.js';
import { exportSlots } from './groups.js';
import { declareFunction, type Helpers } from './helpers.js';
import { lift, read } from './lift.js';
import { lower, write, type Steps } from './lower.js';
import { keyOf, Scope } from './names.js';
import { lowerScalar } from './scalars.js';
import { coreTypeName } from './types.js';

export function declareBindExports(helpers: Helpers, contract: Contract): FunctionDeclarationStructure {
  const labels = new Scope();
  const lookups: string[] = [];
  const member = (entry: Export): string => {
    const label = labels.claim(pascalCase(entry.name));
    const path = (entry.group ? `${keyOf(entry.group)}.` : '') + keyOf(entry);
    const find = (name: string, link: string, type: string, optional: boolean): void => {
      const spelt = !optional ? type : type.startsWith('(') ? `(${type}) | undefined` : `${type} | undefined`;
      lookups.push(`const ${name} = find(${quote(link)}) as ${spelt};`);
    };
    const raw = `raw${label}`;
    const ifPresent = entry.optional ? `${raw} && ` : '';
    if (entry.kind === 'memory') {
      find(raw, entry.link, 'abi.Memory', entry.optional);
      return block(`get ${keyOf(entry)}()`, [`return ${ifPresent}abi.expose(guest, ${raw});`]);
    }
    if (entry.kind === 'global') {
      find(
        raw,
        entry.link,
        `{ value: ${helpers.types.spell({ kind: entry.type }, 'output')} }`,
        entry.optional,
      );
      return `${keyOf(entry)}: ${ifPresent}${globalAccessors(helpers, entry, raw, path)}`;
    }
    const { params, results } = signatureOf(entry, 'export');
    const coreType = (from: typeof params, to: typeof results): string =>
      `(${from.map((core, slot) => `p${slot}: ${coreTypeName(core)}`).join(', ')}) => ${to[0] ? coreTypeName(to[0]) : 'void'}`;
    find(raw, entry.link, coreType(params, results), entry.optional);
    find(`post${label}`, `cabi_post_${entry.link}`, coreType(results, []), true);
    return exportedFunction(
      helpers,
      entry,
      label,
      path,
      entry.optional ? `${keyOf(entry)}: ${ifPresent}function ` : keyOf(entry),
    );
  };

  const members = exportSlots(contract.exports).map((slot) =>
    'entry' in slot ? member(slot.entry) : `${keyOf(slot.group)}: ${object(slot.entries.map(member))}`,
  );
  const usesMemory = contract.exports.filter(isFunction).some((entry) => signatureOf(entry, 'export').needs);
  return declareFunction(
    'bindExports',
    members.length === 0
      ? []
      : [
          ['guest', 'abi.Guest'],
          ['find', 'abi.FindExport'],
        ],
    'Exports',
    [
      ...(usesMemory ? ['const memory = abi.memoryOf(guest);'] : []),
      ...lookups,
      `return ${object(members)};`,
    ],
  );
}

function exportedFunction(
  helpers: Helpers,
  entry: FunctionEntry,
  label: string,
  path: string,
  head: string,
): string {
  const { paramLayout, paramsInMemory, resultInMemory } = signatureOf(entry, 'export');
  const scope = new Scope();
  const params = entry.params.map((param) => ({ ...param, variable: scope.declare(keyOf(param)) }));
  const steps: Steps = { scope, statements: [] };
  const { statements } = steps;

  let flat: string[];
  if (paramsInMemory) {
    const at = scope.claim('paramsAt');
    statements.push(`const ${at} = memory.allocate(${paramLayout.size}, ${paramLayout.align});`);
    params.forEach(({ type, variable }, index) => {
      statements.push(write(helpers, type, variable, at, paramLayout.members[index]?.offset));
    });
    flat = [at];
  } else {
    flat = params.flatMap((param) => lower(helpers, param.type, param.variable, keyOf(param), steps));
  }

  const invocation = call(`raw${label}`, flat);
  if (entry.result) {
    const { size, align, hasPointers } = layoutOf(entry.result);
    const returned = scope.claim('returned');
    statements.push(`const ${returned} = ${invocation};`);
    if (hasPointers) statements.push('memory.startValue();');
    const at = resultInMemory ? scope.claim('resultAt') : undefined;
    if (at) statements.push(`const ${at} = memory.check(${returned}, ${size}, ${align});`);
    const value = at ? read(helpers, entry.result, at) : lift(helpers, entry.result, [returned]);
    const result = value === returned ? returned : scope.claim('result');
    if (result !== returned) statements.push(`const ${result} = ${value};`);
    statements.push(`post${label}?.(${returned});`, 'guest.leave();', `return ${result};`);
  } else {
    statements.push(`${invocation};`, `post${label}?.();`, 'guest.leave();');
  }

  const checks = params.map((param) => checkAt(helpers, param.type, param.variable, quote(keyOf(param))));
  const variables = params.map(({ variable }) => variable);
  const onError = ['guest.hasThrown = true;', `throw guest.fail(error, ${quote(path)});`];
  return block(call(head, variables), [
    ...refuse(scope, checks, path, variables),
    'guest.enter();',
    `${block('try', statements)} ${block('catch (error)', onError)}`,
  ]);
}

function globalAccessors(helpers: Helpers, entry: GlobalEntry, raw: string, path: string): string {
  const type = { kind: entry.type };
  const getter = block(`get value(): ${helpers.types.spell(type, 'output')}`, [
    'guest.assertOpen();',
    `return ${lift(helpers, type, [`${raw}.value`])};`,
  ]);
  const setter = block(`set value(value: ${helpers.types.spell(type, 'input')})`, [
    ...refuse(new Scope(), [checkAt(helpers, type, 'value', "'value'")], path, ['value']),
    'guest.assertOpen();',
    `${raw}.value = ${lowerScalar(helpers, type, 'value')};`,
  ]);
  return object(entry.mutable ? [getter, setter] : [getter]);
}
