// Checks of host values. Each is an expression for a problem, or for `undefined` if the value is good.
import { hostShapeOf, isOption, type TaggedShape } from '../../spec/host-shape.js';
import type { EnumType, Field, FlagsType, NumberKind, Type } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { resolve } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, call, firstOf, indent } from './code.js';
import { moveHandle, transferFor } from './handles.js';
import { callHelper, declareFunction, holdsTypedArray, type Helpers } from './helpers.js';
import { access, MEMORY } from './members.js';
import { keyOf, type Scope } from './names.js';
import { enumCases } from './scalars.js';
import { TYPED_ARRAYS } from './types.js';

const IF_ABSENT = 'if (value === undefined || value === null)';

export function runtimeCheck(kind: NumberKind | 'bool' | 'char' | 'string' | 'cstring'): string {
  if (kind === 'f32' || kind === 'f64') return 'abi.checkFloat';
  return kind === 'cstring' ? 'abi.checkCString' : `abi.check${pascalCase(kind)}`;
}

export function check(helpers: Helpers, written: Type, value: string): string {
  const type = resolve(written);
  const shape = hostShapeOf(type);
  const viaHelper = (body: () => string[]): string => {
    const context = [...(holdsTypedArray(type) ? [MEMORY] : []), ...transferFor(type)];
    const helper = helpers.need('check', type, (name) =>
      declareFunction(
        name,
        [...context, ['value', helpers.types.spell(type, 'input')]],
        'abi.Problem | undefined',
        body(),
      ),
    );
    return callHelper(helper, context, [value]);
  };
  switch (shape.is) {
    case 'boolean':
      return `${runtimeCheck('bool')}(${value})`;
    case 'number':
    case 'bigint':
    case 'string':
      return `${runtimeCheck(shape.kind)}(${value})`;
    case 'object':
      return moveHandle(helpers, 'check', shape.handle, value);
    case 'enum':
      return viaHelper(() => enumBody(helpers, shape.type));
    case 'flags':
      return viaHelper(() => flagsBody(shape.type));
    case 'record':
      return viaHelper(() => recordBody(helpers, shape.fields));
    case 'tuple':
      return viaHelper(() => tupleBody(helpers, shape.items));
    case 'typed array':
      return viaHelper(() => typedArrayBody(shape.kind));
    case 'array':
      return viaHelper(() => arrayBody(helpers, shape.element));
    case 'map':
      return viaHelper(() => mapBody(helpers, shape.key, shape.value));
    case 'optional':
      return viaHelper(() => [
        `${IF_ABSENT} return undefined;`,
        `return ${check(helpers, shape.value, 'value')};`,
      ]);
    case 'tagged':
      return viaHelper(() => taggedBody(helpers, shape));
  }
}

/** The check of a part of a value; `step` is an expression for where that part is. */
export function checkAt(helpers: Helpers, type: Type, value: string, step: string): string {
  return `${check(helpers, type, value)}?.at(${step})`;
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

function enumBody(helpers: Helpers, type: EnumType): string[] {
  return [
    block('switch (value)', [
      ...type.cases.map((each) => `case ${quote(each.name)}:`),
      indent('return undefined;'),
      'default:',
      indent(`return abi.notACase(value, ${enumCases(helpers, type)});`),
    ]),
  ];
}

function flagsBody(type: FlagsType): string[] {
  const flags = type.flags
    .map(keyOf)
    .map((key) => `abi.checkFlag(${access('value', key)})?.at(${quote(key)})`);
  return [`return ${firstOf(['abi.checkFlags(value)', ...flags])};`];
}

/** No string, array or function has this field, so a record with a good one needs no check of its own kind. */
function provesObject(field: Field): boolean {
  return !isOption(field.type) && !['length', 'name', 'description'].includes(keyOf(field));
}

function recordBody(helpers: Helpers, fields: readonly Field[]): string[] {
  const ofKind = 'abi.checkRecord(value)';
  const ofFields = fields.map((field) =>
    checkAt(helpers, field.type, access('value', keyOf(field)), quote(keyOf(field))),
  );
  if (!fields.some(provesObject)) return [`return ${firstOf([ofKind, ...ofFields])};`];
  return [
    `${IF_ABSENT} return ${ofKind};`,
    `const problem = ${firstOf(ofFields)};`,
    `return problem && (${ofKind} ?? problem);`,
  ];
}

function tupleBody(helpers: Helpers, items: readonly Type[]): string[] {
  const ofItems = items.map((item, index) => checkAt(helpers, item, access('value', index), String(index)));
  return [`return ${firstOf([`abi.checkTuple(value, ${items.length})`, ...ofItems])};`];
}

function typedArrayBody(kind: NumberKind): string[] {
  const className = TYPED_ARRAYS[kind];
  return [
    `if (value instanceof ${className}) return abi.checkTypedArray(memory, value);`,
    `return abi.checkNumbers(value, '${className}', ${runtimeCheck(kind)}, memory);`,
  ];
}

function arrayBody(helpers: Helpers, element: Type): string[] {
  return [
    'let problem = abi.checkArray(value);',
    block('for (let i = 0; !problem && i < value.length; i++)', [
      `problem = ${checkAt(helpers, element, 'value[i]!', 'i')};`,
    ]),
    'return problem;',
  ];
}

function mapBody(helpers: Helpers, key: Type, item: Type): string[] {
  const ofEntry = [
    checkAt(helpers, key, 'key', "'keys()'"),
    checkAt(helpers, item, 'item', 'abi.stepToValueOf(key)'),
  ];
  return [
    'let problem = abi.checkMap(value);',
    'if (problem) return problem;',
    block('for (const [key, item] of value)', [`problem = ${firstOf(ofEntry)};`, 'if (problem) break;']),
    'return problem;',
  ];
}

function taggedBody(helpers: Helpers, { kind, cases }: TaggedShape): string[] {
  return [
    ...(kind === 'option' ? [`${IF_ABSENT} return undefined;`] : []),
    block('switch (value?.tag)', [
      ...cases.flatMap(({ name, type }) => [
        `case ${quote(name)}:`,
        indent(`return ${type ? checkAt(helpers, type, 'value.val', "'val'") : 'undefined'};`),
      ]),
      'default:',
      indent(`return ${call('abi.notATag', ['value', array(cases.map(({ name }) => quote(name)))])};`),
    ]),
  ];
}
