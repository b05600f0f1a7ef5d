// The types that are one core value, in both directions.
import { StructureKind, VariableDeclarationKind } from 'ts-morph';
import type { EnumType, FlagsType, Type } from '../../spec/model.js';
import { isScalar, resolve } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, object } from './code.js';
import { declareFunction, type Helpers, type Parameter } from './helpers.js';
import { access } from './members.js';
import { keyOf, typeName } from './names.js';
import { is64Bit } from './types.js';

/** A flat integer carries the value in its low bits, and arrives signed. */
const NARROW: Partial<Record<Type['kind'], (flat: string) => string>> = {
  u8: (flat) => `${flat} & 0xff`,
  i8: (flat) => `(${flat} << 24) >> 24`,
  u16: (flat) => `${flat} & 0xffff`,
  i16: (flat) => `(${flat} << 16) >> 16`,
  u32: (flat) => `${flat} >>> 0`,
  u64: (flat) => `BigInt.asUintN(64, ${flat})`,
};

export function narrow(type: Type, flat: string): string {
  return NARROW[resolve(type).kind]?.(flat) ?? flat;
}

function notScalar(type: Type): never {
  throw new TypeError(`the host has no conversion for a ${type.kind} of one core value`);
}

/** From a core value that is already in the type's range. */
export function liftScalar(helpers: Helpers, written: Type, value: string): string {
  const type = resolve(written);
  if (type.kind === 'bool') return `${value} !== 0`;
  if (type.kind === 'char') return `abi.liftChar(${value})`;
  if (isScalar(type)) return value;
  const viaHelper = (parameter: string, result: () => string): string => {
    const helper = helpers.need('lift', type, (name) =>
      declareFunction(name, [[parameter, 'number']], helpers.types.spell(type, 'output'), [
        `return ${result()};`,
      ]),
    );
    return `${helper}(${value})`;
  };
  if (type.kind === 'enum') {
    return viaHelper(
      'tag',
      () => `${enumCases(helpers, type)}[tag] ?? abi.badTag(${quote(typeName(type))}, tag)`,
    );
  }
  if (type.kind !== 'flags') return notScalar(type);
  return viaHelper('bits', () =>
    object(type.flags.map((flag, bit) => `${keyOf(flag)}: (bits & (1 << ${bit})) !== 0`)),
  );
}

export function lowerScalar(helpers: Helpers, written: Type, value: string): string {
  const type = resolve(written);
  if (type.kind === 'bool') return `${value} ? 1 : 0`;
  if (type.kind === 'char') return `abi.lowerChar(${value})`;
  if (isScalar(type)) return is64Bit(type.kind) ? `abi.toBigInt(${value})` : value;
  if (type.kind !== 'enum' && type.kind !== 'flags') return notScalar(type);
  const helper = helpers.need('lower', type, (name) => {
    const parameter: Parameter = ['value', helpers.types.spell(type, 'input')];
    return declareFunction(
      name,
      [parameter],
      'number',
      type.kind === 'enum' ? lowerEnum(type) : lowerFlags(type),
    );
  });
  return `${helper}(${value})`;
}

function lowerEnum(type: EnumType): string[] {
  const branches = type.cases.map((each, tag) => `case ${quote(each.name)}:\n  return ${tag};`);
  return [block('switch (value)', branches)];
}

function lowerFlags(type: FlagsType): string[] {
  return [
    'let bits = 0;',
    ...type.flags.map((flag, bit) => `if (${access('value', keyOf(flag))}) bits |= 1 << ${bit};`),
    'return bits;',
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
