// The contract's constants and types, as the header declares them.
import { layoutOf } from '../../../spec/layout.js';
import type { Constant, EnumType, FlagsType, Type, VariantType } from '../../../spec/model.js';
import { formatType, isNamed, isScalar, resolve } from '../../../spec/types.js';
import { unsignedOf } from '../shared/locations.js';
import { floatLiteral } from '../shared/numbers.js';
import { shapeOf, type Sum } from '../shared/shapes.js';
import { block, comment, quoted } from './format.js';
import type { Names } from './names.js';
import {
  entryOf,
  fieldsOf,
  HAS_UNION,
  isPointer,
  itemTypeOf,
  payloadsOf,
  tagOf,
  type Part,
} from './structs.js';

function integerLiteral(value: bigint, kind: string): string {
  const suffix = (kind === 'u32' || kind === 'u64' ? 'u' : '') + (kind.endsWith('64') ? 'll' : '');
  if (value >= 0n) return value + suffix;
  // The least integer is no literal: its digits alone are out of range.
  const isLeast = value === -(1n << BigInt(Number(kind.slice(1)) - 1)) && value < -0x8000n;
  return isLeast ? `(${value + 1n}${suffix} - 1)` : `(${value}${suffix})`;
}

function realLiteral(value: number, kind: 'f32' | 'f64'): string {
  const suffix = kind === 'f32' ? 'f' : '';
  if (Number.isNaN(value)) return `__builtin_nan${suffix}("")`;
  const size = Math.abs(value);
  const digits = size === Infinity ? `__builtin_inf${suffix}()` : floatLiteral(size, kind) + suffix;
  return value < 0 || Object.is(value, -0) ? `(-${digits})` : digits;
}

function literalOf({ type, value }: Constant): string {
  const { kind } = resolve(type);
  if (typeof value === 'bigint') return integerLiteral(value, kind);
  if (typeof value === 'number') return realLiteral(value, kind === 'f32' ? 'f32' : 'f64');
  if (typeof value === 'boolean') return String(value);
  return kind === 'char' ? `0x${(value.codePointAt(0) ?? 0).toString(16)}u` : quoted(value);
}

export function declareConstant(constant: Constant, names: Names): string[] {
  return [...comment(constant.doc), `#define ${names.of(constant)} ${literalOf(constant)}`];
}

const members = (parts: readonly Omit<Part, 'at'>[], names: Names): string[] =>
  parts.flatMap((part) => [...comment(part.doc), `${names.type(part.type)} ${part.name};`]);

const struct = (name: string, body: readonly string[]): string[] =>
  block('typedef struct', body, ` ${name};`);

function cases(type: EnumType | VariantType, names: Names): string[] {
  const rows = type.cases.flatMap((each, index) => [...comment(each.doc), `${names.member(type, index)},`]);
  return block('enum', rows, ';');
}

const flags = (type: FlagsType, names: Names): string[] =>
  type.flags.flatMap((flag, bit) => [
    ...comment(flag.doc),
    `#define ${names.member(type, bit)} (1u << ${bit})`,
  ]);

function sumMembers(shape: Sum, names: Names): string[] {
  const payloads = members(payloadsOf(shape), names);
  const isBare = !HAS_UNION[shape.type.kind] || payloads.length === 0;
  return [...members([tagOf(shape)], names), ...(isBare ? payloads : block('union', payloads, ' val;'))];
}

function typedef(type: Type, names: Names): string[] {
  const shape = shapeOf(type);
  const name = names.type(type);
  if (type.kind === 'alias') return [`typedef ${names.type(type.target)} ${name};`];
  switch (shape.form) {
    case 'scalar':
      return [`typedef ${names.type(unsignedOf(layoutOf(type).size))} ${name};`];
    case 'handle':
      return isPointer(shape.type)
        ? [`typedef ${names.objectType(shape.type.resource)} *${name};`]
        : struct(name, ['uintptr_t handle;']);
    case 'product':
      return struct(name, members(fieldsOf(shape), names));
    case 'sum':
      return struct(name, sumMembers(shape, names));
    case 'sequence':
      return struct(name, [`${itemTypeOf(shape, names)} *ptr;`, 'size_t len;']);
    case 'cstring':
      return [`typedef char *${name};`];
  }
}

export function declareType(type: Type, names: Names): string[] {
  if (isScalar(type)) return [];
  const described = (doc = isNamed(type) ? type.doc : `\`${formatType(type)}\``): string[] => [
    ...comment(doc),
    ...typedef(type, names),
  ];
  switch (type.kind) {
    case 'string':
      return described('`len` bytes of UTF-8, with no NUL at the end.');
    case 'cstring':
      return described('UTF-8 that ends in a NUL. Never NULL.');
    case 'map':
      return [...struct(names.helper('entry_t', type), members(entryOf(type), names)), '', ...described()];
    case 'enum':
    case 'variant':
      return [...described(), '', ...cases(type, names)];
    case 'flags':
      return [...described(), '', ...flags(type, names)];
    case 'list':
    case 'tuple':
    case 'option':
    case 'result':
    case 'record':
    case 'alias':
    case 'borrow':
      return described();
    case 'own':
      return described(type.resource.doc);
  }
}
