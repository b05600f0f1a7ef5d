// Guest value to host: `lift` takes flat core values, `read` loads from memory that is already bounds-checked.
import { hostShapeOf } from '../../spec/host-shape.js';
import {
  layoutOf,
  type CoreType,
  type ProductLayout,
  type SequenceLayout,
  type SumLayout,
} from '../../spec/layout.js';
import type { Type } from '../../spec/model.js';
import { isNamed, resolve, type ResolvedType } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, call, indent, object, plus } from './code.js';
import { moveHandle, transferFor } from './handles.js';
import { bytesPerElement } from './heap-bytes.js';
import { callHelper, declareFunction, type Helpers, type Parameter } from './helpers.js';
import {
  cell,
  elementAddress,
  firstIndex,
  flatNames,
  MEMORY,
  membersOf,
  times,
  viewOf,
  type HostMember,
} from './members.js';
import { Scope, typeName } from './names.js';
import { liftScalar, narrow } from './scalars.js';
import { coreTypeName } from './types.js';

/** How much of a list is lifted between two looks at the clock: a millisecond or two of work. */
const BYTES_BETWEEN_LOOKS = 2 ** 19;

export function lift(helpers: Helpers, written: Type, flat: readonly string[]): string {
  const type = resolve(written);
  const layout = layoutOf(type);
  const viaHelper = (names: readonly string[], body: (slots: readonly string[]) => string[]): string => {
    const context = [...(layout.hasPointers ? [MEMORY] : []), ...transferFor(type)];
    const helper = helpers.need('lift', type, (name) => {
      const scope = new Scope();
      const slots = names.map((each) => scope.declare(each));
      const parameters = slots.map((slot, i): Parameter => [slot, coreTypeName(layout.flat?.[i] ?? 'i32')]);
      return declareFunction(
        name,
        [...context, ...parameters],
        helpers.types.spell(type, 'output'),
        body(slots),
      );
    });
    return callHelper(helper, context, flat);
  };
  switch (layout.form) {
    case 'scalar':
      return liftScalar(helpers, type, narrow(type, flat.join()));
    case 'handle':
      return moveHandle(helpers, 'lift', layout.handle, flat.join());
    case 'cstring':
      return call('abi.liftCString', ['memory', ...flat]);
    case 'sequence':
      if (type.kind === 'string') return call('abi.liftString', ['memory', ...flat]);
      return viaHelper(['pointer', 'count'], () => sequenceBody(helpers, type, layout));
    case 'product':
      return viaHelper(flatNames(type, ''), (slots) =>
        productBody(type, layout, ({ type, slot }) =>
          lift(helpers, type, slots.slice(slot, slot + (layoutOf(type).flat?.length ?? 0))),
        ),
      );
    case 'sum':
      return viaHelper(flatNames(type, ''), ([, ...slots]) =>
        sumBody(type, layout, (payload) => {
          const cores = layoutOf(payload).flat ?? [];
          const values = cores.map((core, i) => outOfSlot(slots[i] ?? '', layout.flat?.[i + 1], core));
          return lift(helpers, payload, values);
        }),
      );
  }
}

export function read(helpers: Helpers, written: Type, base: string, offset = 0): string {
  const type = resolve(written);
  const layout = layoutOf(type);
  const word = (index: number): string => `${cell('i32', base, offset + 4 * index)}!`;
  const viaHelper = (body: () => string[]): string => {
    const context = [MEMORY, ...transferFor(type)];
    const helper = helpers.need('read', type, (name) =>
      declareFunction(name, [...context, ['at', 'number']], helpers.types.spell(type, 'output'), body()),
    );
    return callHelper(helper, context, [plus(base, offset)]);
  };
  switch (layout.form) {
    case 'scalar':
      return liftScalar(helpers, type, `${cell(viewOf(type), base, offset)}!`);
    case 'handle':
    case 'cstring':
      return lift(helpers, type, [word(0)]);
    case 'sequence':
      return lift(helpers, type, [word(0), word(1)]);
    case 'product':
      return viaHelper(() =>
        productBody(type, layout, ({ type, offset }) => read(helpers, type, 'at', offset)),
      );
    case 'sum':
      return viaHelper(() => [
        `const tag = ${cell(viewOf(layout.tagSize), 'at', 0)}!;`,
        ...sumBody(type, layout, (payload) => read(helpers, payload, 'at', layout.payloadOffset)),
      ]);
  }
}

function productBody(type: Type, layout: ProductLayout, valueOf: (member: HostMember) => string): string[] {
  const members = membersOf(type, layout);
  if (hostShapeOf(type).is === 'tuple') return [`return ${array(members.map(valueOf))};`];
  return [`return ${object(members.map((member) => `${member.key}: ${valueOf(member)}`))};`];
}

function sumBody(type: ResolvedType, layout: SumLayout, valueOf: (payload: Type) => string): string[] {
  const shape = hostShapeOf(type);
  const branches = layout.payloads.flatMap((payload, index) => {
    const val = payload ? valueOf(payload) : 'undefined';
    const tagged = shape.is === 'tagged' ? shape.cases[index] : undefined;
    const value = tagged
      ? object([`tag: ${quote(tagged.name)}`, ...(tagged.hasVal ? [`val: ${val}`] : [])])
      : val;
    return [`case ${index}:`, indent(`return ${value};`)];
  });
  const name = quote(isNamed(type) ? typeName(type) : type.kind);
  return [block('switch (tag)', [...branches, 'default:', indent(`return abi.badTag(${name}, tag);`)])];
}

function outOfSlot(value: string, slot: CoreType | undefined, core: CoreType): string {
  if (core === slot) return value;
  if (core === 'f64') return `abi.i64ToF64(${value})`;
  const bits = slot === 'i64' ? `abi.i64ToI32(${value})` : value;
  return core === 'f32' ? `abi.i32ToF32(${bits})` : bits;
}

function sequenceBody(helpers: Helpers, type: Type, { element }: SequenceLayout): string[] {
  const shape = hostShapeOf(type);
  const elementLayout = layoutOf(element);
  const hostBytes = bytesPerElement(type, element);
  const opening = [
    'const length = count >>> 0;',
    `const start = memory.check(pointer, ${times('length', elementLayout.size)}, ${elementLayout.align});`,
    `memory.charge(${times('length', hostBytes)});`,
  ];
  if (shape.is === 'typed array') {
    return [
      ...opening,
      `return memory.${shape.kind}.slice(${firstIndex(element)}, ${firstIndex(element)} + length);`,
    ];
  }

  // A power of two, which an engine divides by with a mask.
  const interval = 2 ** Math.max(0, Math.floor(Math.log2(BYTES_BETWEEN_LOOKS / hostBytes)));
  const loop = (...statements: string[]): string =>
    block('for (let i = 0; i < length; i++)', [
      ...statements,
      `if ((i + 1) % ${interval} === 0) memory.checkTime();`,
    ]);
  const spell = (part: Type): string => helpers.types.spell(part, 'output');
  if (shape.is === 'map' && elementLayout.form === 'product') {
    const pair = elementLayout.members.map(({ type, offset }) => read(helpers, type, 'at', offset));
    return [
      ...opening,
      `const entries = new Map<${spell(shape.key)}, ${spell(shape.value)}>();`,
      loop(`const at = ${elementAddress(element)};`, `${call('entries.set', pair)};`),
      'return entries;',
    ];
  }
  return [
    ...opening,
    `const items = new Array<${spell(element)}>(length);`,
    loop(`items[i] = ${read(helpers, element, elementAddress(element))};`),
    'return items;',
  ];
}
