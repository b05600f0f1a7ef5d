// Checks of host values. Each is an expression for a problem, or for `undefined` if the value is good.
import { StructureKind, VariableDeclarationKind } from 'ts-morph';
import type { EnumType, Field, Type } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { childrenOf, isScalar, perType, resolve, type ResolvedType } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, call, firstOf, indent } from './code.js';
import { declareFunction, type Helpers } from './helpers.js';
import { access, MEMORY, membersOf, stepOf } from './members.js';
import { keyOf, type Scope } from './names.js';
import { casesOf, isTaggedOption, numbersIn, TYPED_ARRAYS } from './types.js';

/** A typed array may view the guest's own memory, which its check has to see. */
const checkNeedsMemory: (type: Type) => boolean = perType(
  (type) => numbersIn(type) !== undefined || childrenOf(type).some(checkNeedsMemory),
);

export function runtimeCheck(kind: string): string {
  if (kind === 'f32' || kind === 'f64') return 'abi.checkFloat';
  return kind === 'cstring' ? 'abi.checkCString' : `abi.check${pascalCase(kind)}`;
}

export function check(helpers: Helpers, written: Type, value: string): string {
  const type = resolve(written);
  if (isScalar(type) || type.kind === 'string' || type.kind === 'cstring') {
    return `${runtimeCheck(type.kind)}(${value})`;
  }
  const memory = checkNeedsMemory(type);
  const helper = helpers.need('check', type, (name) =>
    declareFunction(
      name,
      [...(memory ? [MEMORY] : []), ['value', helpers.types.spell(type, 'input')]],
      'abi.Problem | undefined',
      checkBody(helpers, type),
    ),
  );
  return `${helper}(${memory ? 'memory, ' : ''}${value})`;
}

/** Statements that throw the first problem that `checks` find in `values`. */
export function refuse(
  scope: Scope,
  checks: readonly string[],
  path: string,
  values: readonly string[],
): string[] {
  if (checks.length === 0) return [];
  const problem = scope.claim('problem');
  return [
    `const ${problem} = ${firstOf(checks)};`,
    `if (${problem}) throw ${call(`${problem}.toError`, [quote(path), ...values])};`,
  ];
}

/** The array of an enum's cases, in the order of their tags. */
export function enumCases(helpers: Helpers, type: EnumType): string {
  return helpers.need('cases', type, (name) => ({
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,

    declarations: [
      {
        name,
        type: `readonly ${helpers.types.spell(type, 'output')}[]`,
        initializer: array(type.cases.map((each) => quote(each.name))),
      },
    ],
  }));
}

/** No string, array or function has this field, so a record with a good one needs no check of its own kind. */
function provesObject(field: Field): boolean {
  return resolve(field.type).kind !== 'option' && !['length', 'name', 'description'].includes(keyOf(field));
}

function checkBody(helpers: Helpers, type: ResolvedType): string[] {
  const at = (member: Type, value: string, step: string): string =>
    `${check(helpers, member, value)}?.at(${step})`;
  switch (type.kind) {
    case 'record':
    case 'tuple': {
      const shape =
        type.kind === 'record' ? 'abi.checkRecord(value)' : `abi.checkTuple(value, ${type.items.length})`;
      const members = membersOf(type).map(({ type, key }) => at(type, access('value', key), stepOf(key)));
      if (type.kind === 'tuple' || !type.fields.some(provesObject))
        return [`return ${firstOf([shape, ...members])};`];
      return [
        `if (value === undefined || value === null) return ${shape};`,
        `const problem = ${firstOf(members)};`,
        `return problem && (${shape} ?? problem);`,
      ];
    }
    case 'flags': {
      const flags = type.flags
        .map(keyOf)
        .map((key) => `abi.checkFlag(${access('value', key)})?.at(${quote(key)})`);
      return [`return ${firstOf(['abi.checkFlags(value)', ...flags])};`];
    }
    case 'enum':
      return [
        block('switch (value)', [
          ...type.cases.map((each) => `case ${quote(each.name)}:`),
          indent('return undefined;'),
          'default:',
          indent(`return abi.notACase(value, ${enumCases(helpers, type)});`),
        ]),
      ];
    case 'list': {
      const numbers = numbersIn(type);
      if (numbers) {
        const typedArray = TYPED_ARRAYS[numbers];
        return [
          `if (value instanceof ${typedArray}) return abi.checkTypedArray(memory, value);`,
          `return abi.checkNumbers(value, '${typedArray}', ${runtimeCheck(numbers)}, memory);`,
        ];
      }
      return [
        'let problem = abi.checkArray(value);',
        block('for (let i = 0; !problem && i < value.length; i++)', [
          `problem = ${at(type.element, 'value[i]!', 'i')};`,
        ]),
        'return problem;',
      ];
    }
    case 'map':
      return [
        'let problem = abi.checkMap(value);',
        'if (problem) return problem;',
        block('for (const [key, item] of value)', [
          `problem = ${firstOf([
            `${check(helpers, type.key, 'key')}?.at('keys()')`,
            `${check(helpers, type.value, 'item')}?.at(abi.stepToValueOf(key))`,
          ])};`,
          'if (problem) break;',
        ]),
        'return problem;',
      ];
    default: {
      const absent = 'if (value === undefined || value === null) return undefined;';
      if (type.kind === 'option' && !isTaggedOption(type)) {
        return [absent, `return ${check(helpers, type.value, 'value')};`];
      }
      const cases = casesOf(type);
      return [
        ...(type.kind === 'option' ? [absent] : []),
        block('switch (value?.tag)', [
          ...cases.flatMap(({ tag, type }) => [
            `case ${quote(tag)}:`,
            indent(`return ${type ? at(type, 'value.val', "'val'") : 'undefined'};`),
          ]),
          'default:',
          indent(`return ${call('abi.notATag', ['value', array(cases.map(({ tag }) => quote(tag)))])};`),
        ]),
      ];
    }
  }
}
