// The contract's constants and types as Rust items.
import { layoutOf } from '../../../spec/layout.js';
import type { Case, Constant, FlagsType, NamedType, Type } from '../../../spec/model.js';
import { constantCase } from '../../../spec/names.js';
import { resolve } from '../../../spec/types.js';
import { when } from '../shared/calls.js';
import { unsignedOf } from '../shared/locations.js';
import { floatLiteral } from '../shared/numbers.js';
import { holdsOwned } from '../shared/resources.js';
import { templatesBeside } from '../templates.js';
import { block, call, docs, quoted } from './format.js';
import { caseName, typeName, valueName } from './names.js';
import { hasDefault, isComparable, isHashable, isPlain, isPrintable, owned } from './types.js';

const fill = templatesBeside(import.meta.url);

/** A type that borrows a resource has a lifetime. */
const declared = (type: Type): string => owned(type, '', "'a");

function literalOf({ type, value }: Constant): string {
  const { kind } = resolve(type);
  if (typeof value === 'string') return quoted(value, kind === 'char' ? "'" : '"');
  if (typeof value !== 'number') return String(value);
  if (Number.isNaN(value)) return `${kind}::NAN`;
  if (!Number.isFinite(value)) return `${kind}::${value < 0 ? 'NEG_' : ''}INFINITY`;
  return floatLiteral(value, kind === 'f32' ? 'f32' : 'f64');
}

export function declareConstant(constant: Constant): string[] {
  const type = resolve(constant.type).kind === 'string' ? '&str' : owned(constant.type, '');
  return [
    ...docs(constant.doc),
    `pub const ${constantCase(constant.name)}: ${type} = ${literalOf(constant)};`,
  ];
}

/** The derives, and the `repr` that gives a plain type the wire's layout. */
function attributes(type: NamedType, repr: string): string[] {
  const traits = [
    !holdsOwned(type) && 'Clone',
    !holdsOwned(type) && !layoutOf(type).hasPointers && 'Copy',
    isPrintable(type) && 'Debug',
    hasDefault(type) && 'Default',
    isComparable(type) && 'PartialEq',
    isHashable(type) && 'Eq, Hash',
  ].filter(Boolean);
  return [
    ...when(traits.length, `#[derive(${traits.join(', ')})]`),
    ...when(isPlain(type), `#[repr(${repr})]`),
  ];
}

function declareEnum(type: NamedType, cases: readonly Case[]): string[] {
  const layout = layoutOf(type);
  const tag = unsignedOf(layout.form === 'sum' ? layout.tagSize : layout.size).kind;
  const repr = cases.some((each) => each.type) ? `C, ${tag}` : tag;
  const rows = cases.flatMap((each) => [
    ...docs(each.doc),
    `${each.type ? call(caseName(each), declared(each.type)) : caseName(each)},`,
  ]);
  return [...attributes(type, repr), ...block(`pub enum ${declared(type)}`, rows)];
}

function declareFlags(type: FlagsType): string {
  const hex = (value: number): string => `0x${value.toString(16)}`;
  const constants = type.flags.flatMap((flag, bit) => [
    ...docs(flag.doc),
    `pub const ${constantCase(flag.name)}: Self = Self { bits: ${hex(2 ** bit)} };`,
  ]);
  return fill('flags.rs', {
    name: typeName(type),
    bits: unsignedOf(layoutOf(type).size).kind,
    all: hex(2 ** type.flags.length - 1),
    constants: [constants],
  }).trimEnd();
}

function declaration(type: NamedType): string[] {
  switch (type.kind) {
    case 'alias':
      return [`pub type ${declared(type)} = ${declared(type.target)};`];
    case 'flags':
      return [declareFlags(type)];
    case 'enum':
    case 'variant':
      return declareEnum(type, type.cases);
    case 'record': {
      const fields = type.fields.flatMap((field) => [
        ...docs(field.doc),
        `pub ${valueName(field)}: ${declared(field.type)},`,
      ]);
      return [...attributes(type, 'C'), ...block(`pub struct ${declared(type)}`, fields)];
    }
  }
}

export const declareType = (type: NamedType): string[] => [...docs(type.doc), ...declaration(type)];
