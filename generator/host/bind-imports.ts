import type { FunctionDeclarationStructure } from 'ts-morph';
import { layoutOf } from '../../spec/layout.js';
import type { Contract, Entry, FunctionEntry } from '../../spec/model.js';
import { signatureOf } from '../../spec/signature.js';
import { isFunction } from '../../spec/types.js';
import { quote } from '../text.js';
import { checkAt, refuse } from './check.js';
import { block, call, object } from './code.js';
import { declareFunction, type Helpers } from './helpers.js';
import { lift, read } from './lift.js';
import { lower, write, type Steps } from './lower.js';
import { flatNames } from './members.js';
import { keyOf, Scope } from './names.js';
import { coreTypeName, is64Bit } from './types.js';

export function declareBindImports(helpers: Helpers, contract: Contract): FunctionDeclarationStructure {
  const scope = new Scope();
  const modules = contract.imports
    .filter((module) => module.entries.length > 0)
    .map((module) => ({ ...module, key: keyOf(module), variable: scope.declare(keyOf(module)) }));
  const functions = modules.flatMap((module) => module.entries).filter(isFunction);
  const usesMemory = functions.some((entry) => signatureOf(entry, 'import').needs);

  const members = modules.map(({ key, variable, entries }) => {
    const member = (entry: Entry): string => {
      const host = `${variable}.${keyOf(entry)}`;
      if (isFunction(entry))
        return importedFunction(helpers, entry, host, `${key}.${keyOf(entry)}`, new Scope(scope));
      return `${keyOf(entry)}: ${entry.kind === 'global' && is64Bit(entry.type) ? `abi.toBigIntGlobal(${host})` : host}`;
    };
    return `${key}: ${object(entries.map(member))}`;
  });
  return declareFunction(
    'bindImports',
    modules.length === 0
      ? []
      : [
          [functions.length > 0 ? 'guest' : '_guest', 'abi.Guest'],
          ['imports', 'Imports'],
        ],
    'abi.CoreImports',
    [
      ...(usesMemory ? ['const memory = abi.memoryOf(guest);'] : []),
      ...modules.map(({ key, variable }) => `const ${variable} = imports.${key};`),
      `return ${object(members)};`,
    ],
  );
}

function importedFunction(
  helpers: Helpers,
  entry: FunctionEntry,
  host: string,
  path: string,
  scope: Scope,
): string {
  const signature = signatureOf(entry, 'import');
  const { paramLayout } = signature;
  const steps: Steps = { scope, statements: paramLayout.hasPointers ? ['memory.startValue();'] : [] };
  const { statements } = steps;

  const slots: string[] = [];
  let args: string[];
  if (signature.paramsInMemory) {
    const pointer = scope.claim('paramsPointer');
    const at = scope.claim('paramsAt');
    slots.push(pointer);
    statements.push(`const ${at} = memory.check(${pointer}, ${paramLayout.size}, ${paramLayout.align});`);
    args = paramLayout.members.map(({ type, offset }) => read(helpers, type, at, offset));
  } else {
    args = entry.params.map((param) => {
      const own = flatNames(param.type, keyOf(param)).map((name) => scope.declare(name));
      slots.push(...own);
      return lift(helpers, param.type, own);
    });
  }

  const invocation = call(host, args);
  if (entry.result) {
    const result = scope.claim('result');
    statements.push(
      `const ${result} = ${invocation};`,
      ...refuse(scope, [checkAt(helpers, entry.result, result, "'result'")], path, [result]),
    );
    if (signature.resultInMemory) {
      const { size, align } = layoutOf(entry.result);
      const pointer = scope.claim('resultPointer');
      const at = scope.claim('resultAt');
      slots.push(pointer);
      statements.push(`const ${at} = memory.check(${pointer}, ${size}, ${align});`);
      statements.push(write(helpers, entry.result, result, at));
    } else {
      const flat = lower(helpers, entry.result, result, 'result', steps);
      statements.push(`return ${flat.join()};`);
    }
  } else {
    statements.push(`${call('guest.discard', [invocation, quote(path)])};`);
  }

  const parameters = signature.params.map((core, slot) => `${slots[slot]}: ${coreTypeName(core)}`);
  const [result] = signature.results;
  return block(`${call(keyOf(entry), parameters)}: ${result ? coreTypeName(result) : 'void'}`, [
    'guest.admit();',
    `${block('try', statements)} ${block('catch (error)', ['throw guest.abort(error);'])}`,
  ]);
}
