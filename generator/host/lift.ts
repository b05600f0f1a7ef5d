// Guest value to host: `lift` takes flat core values, `read` loads from memory that is already bounds-checked.
import { layoutOf, type CoreType } from '../../spec/layout.js';
import type { ListType, MapType, RecordType, TupleType, Type } from '../../spec/model.js';
import { isNamed, resolve, type ResolvedType } from '../../spec/types.js';
import { quote } from '../text.js';
import { enumCases } from './check.js';
import { array, block, call, indent, object, plus } from './code.js';
import { bytesPerElement } from './heap-bytes.js';
import { declareFunction, type Helpers, type Parameter } from './helpers.js';
import {
  cell,
  elementAddress,
  elementOf,
  MEMORY,
  membersOf,
  sumLayoutOf,
  viewOf,
  type HostMember,
} from './members.js';
import { keyOf, typeName } from './names.js';
import { casesOf, coreTypeName, isTaggedOption, numbersIn } from './types.js';

/** A flat integer carries the value in its low bits, and arrives signed. */
const NARROW: Record<string, (flat: string) => string> = {
  u8: (flat) => `${flat} & 0xff`,
  i8: (flat) => `(${flat} << 24) >> 24`,
  u16: (flat) => `${flat} & 0xffff`,
  i16: (flat) => `(${flat} << 16) >> 16`,
  u32: (flat) => `${flat} >>> 0`,
  u64: (flat) => `BigInt.asUintN(64, ${flat})`,
};

/** How much of a list is lifted between two looks at the clock: a millisecond or two of work. */
const BYTES_BETWEEN_LOOKS = 2 ** 19;

export function lift(helpers: Helpers, written: Type, flat: readonly string[]): string {
  const type = resolve(written);
  const layout = layoutOf(type);
  const [first = ''] = flat;
  if (layout.form === 'scalar') return NARROW[type.kind]?.(first) ?? liftScalar(helpers, type, first);
  const memory = layout.hasPointers ? ['memory'] : [];
  if (type.kind === 'string') return call('abi.liftString', [...memory, ...flat]);
  if (type.kind === 'cstring') return call('abi.liftCString', [...memory, ...flat]);

  const helper = helpers.need('lift', type, (name) => {
    const firstSlot =
      layout.form === 'sum' ? ['tag'] : layout.form === 'sequence' ? ['pointer', 'count'] : [];
    const slots = (layout.flat ?? []).map((core, slot): Parameter => [
      firstSlot[slot] ?? `slot${slot}`,
      coreTypeName(core),
    ]);
    return declareFunction(
      name,
      [...(layout.hasPointers ? [MEMORY] : []), ...slots],
      helpers.types.spell(type, 'output'),
      liftBody(
        helpers,
        type,
        slots.map(([slot]) => slot),
      ),
    );
  });
  return call(helper, [...memory, ...flat]);
}

export function read(helpers: Helpers, written: Type, base: string, offset = 0): string {
  const type = resolve(written);
  const { form } = layoutOf(type);
  const pointer = `${cell('i32', base, offset)}!`;
  if (form === 'scalar') return liftScalar(helpers, type, `${cell(viewOf(type), base, offset)}!`);
  if (form === 'cstring') return lift(helpers, type, [pointer]);
  if (form === 'sequence') return lift(helpers, type, [pointer, `${cell('i32', base, offset + 4)}!`]);
  const helper = helpers.need('read', type, (name) =>
    declareFunction(
      name,
      [MEMORY, ['at', 'number']],
      helpers.types.spell(type, 'output'),
      readBody(helpers, type),
    ),
  );
  return `${helper}(memory, ${plus(base, offset)})`;
}

function liftBody(helpers: Helpers, type: ResolvedType, slots: readonly string[]): string[] {
  if (type.kind === 'list' || type.kind === 'map') return sequenceBody(helpers, type);
  if (type.kind === 'record' || type.kind === 'tuple') {
    return productBody(type, ({ type, slot }) =>
      lift(helpers, type, slots.slice(slot, slot + (layoutOf(type).flat?.length ?? 0))),
    );
  }
  const { flat = [] } = layoutOf(type);
  return sumBody(type, (payload) =>
    lift(
      helpers,
      payload,
      (layoutOf(payload).flat ?? []).map((core, index) =>
        outOfSlot(slots[index + 1] ?? '', flat[index + 1], core),
      ),
    ),
  );
}

function readBody(helpers: Helpers, type: ResolvedType): string[] {
  if (type.kind === 'record' || type.kind === 'tuple') {
    return productBody(type, ({ type, offset }) => read(helpers, type, 'at', offset));
  }
  const { tagSize, payloadOffset } = sumLayoutOf(type);
  return [
    `const tag = ${cell(viewOf(tagSize), 'at', 0)}!;`,
    ...sumBody(type, (payload) => read(helpers, payload, 'at', payloadOffset)),
  ];
}

function productBody(type: RecordType | TupleType, valueOf: (member: HostMember) => string): string[] {
  const members = membersOf(type);
  if (type.kind === 'tuple') return [`return ${array(members.map(valueOf))};`];
  return [`return ${object(members.map((member) => `${member.key}: ${valueOf(member)}`))};`];
}

function sumBody(sum: ResolvedType, valueOf: (payload: Type) => string): string[] {
  const isBare = sum.kind === 'option' && !isTaggedOption(sum);
  const branches = casesOf(sum).flatMap(({ tag, type, hasVal }, index) => {
    const val = type ? valueOf(type) : 'undefined';
    const value = isBare ? val : object([`tag: ${quote(tag)}`, ...(hasVal ? [`val: ${val}`] : [])]);
    return [`case ${index}:`, indent(`return ${value};`)];
  });
  const name = quote(isNamed(sum) ? typeName(sum) : sum.kind);
  return [block('switch (tag)', [...branches, 'default:', indent(`return abi.badTag(${name}, tag);`)])];
}

function outOfSlot(value: string, slot: CoreType | undefined, core: CoreType): string {
  if (core === slot) return value;
  if (core === 'f64') return `abi.i64ToF64(${value})`;
  const bits = slot === 'i64' ? `abi.i64ToI32(${value})` : value;
  return core === 'f32' ? `abi.i32ToF32(${bits})` : bits;
}

/** From a core value that is already in the type's range. */
function liftScalar(helpers: Helpers, type: ResolvedType, value: string): string {
  if (type.kind === 'bool') return `${value} !== 0`;
  if (type.kind === 'char') return `abi.liftChar(${value})`;
  if (type.kind !== 'enum' && type.kind !== 'flags') return value;
  const helper = helpers.need('lift', type, (name) => {
    const result =
      type.kind === 'enum'
        ? `${enumCases(helpers, type)}[tag] ?? abi.badTag(${quote(typeName(type))}, tag)`
        : object(type.flags.map((flag, bit) => `${keyOf(flag)}: (bits & (1 << ${bit})) !== 0`));
    const parameter: Parameter = [type.kind === 'enum' ? 'tag' : 'bits', 'number'];
    return declareFunction(name, [parameter], helpers.types.spell(type, 'output'), [`return ${result};`]);
  });
  return `${helper}(${value})`;
}

function sequenceBody(helpers: Helpers, type: ListType | MapType): string[] {
  const element = elementOf(type);
  const { size, align } = layoutOf(element);
  const numbers = numbersIn(type);
  const times = (factor: number): string => (factor === 1 ? 'length' : `length * ${factor}`);
  const opening = [
    'const length = count >>> 0;',
    `const start = memory.check(pointer, ${times(size)}, ${align});`,
    `memory.charge(${times(numbers ? size : bytesPerElement(type))});`,
  ];
  if (numbers) {
    const first = size === 1 ? 'start' : `start / ${size}`;
    return [...opening, `return memory.${numbers}.slice(${first}, ${first} + length);`];
  }
  // A power of two, which an engine divides by with a mask.
  const interval = 2 ** Math.max(0, Math.floor(Math.log2(BYTES_BETWEEN_LOOKS / bytesPerElement(type))));
  const loop = (...statements: string[]): string =>
    block('for (let i = 0; i < length; i++)', [
      ...statements,
      `if ((i + 1) % ${interval} === 0) memory.checkTime();`,
    ]);
  const spell = (part: Type): string => helpers.types.spell(part, 'output');
  if (type.kind === 'list') {
    return [
      ...opening,
      `const items = new Array<${spell(element)}>(length);`,
      loop(`items[i] = ${read(helpers, element, elementAddress(element))};`),
      'return items;',
    ];
  }
  const pair = membersOf(element as TupleType).map(({ type, offset }) => read(helpers, type, 'at', offset));
  return [
    ...opening,
    `const entries = new Map<${spell(type.key)}, ${spell(type.value)}>();`,
    loop(`const at = ${elementAddress(element)};`, `${call('entries.set', pair)};`),
    'return entries;',
  ];
}
