// Host value to guest: `lower` gives flat core values, `write` stores in memory. Both follow a check.
import { hostShapeOf } from '../../spec/host-shape.js';
import { layoutOf, type CoreType, type SequenceLayout, type SumLayout } from '../../spec/layout.js';
import type { Type } from '../../spec/model.js';
import { resolve, type ResolvedType } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, call, indent, plus } from './code.js';
import { moveHandle, transferFor } from './handles.js';
import { callHelper, declareFunction, type Helpers, type Parameter } from './helpers.js';
import {
  access,
  cell,
  elementAddress,
  firstIndex,
  MEMORY,
  membersOf,
  partName,
  times,
  viewOf,
} from './members.js';
import { Scope } from './names.js';
import { lowerScalar } from './scalars.js';
import { coreTypeName, is64Bit } from './types.js';

/** Statements that must run, in order, before the flat values are used. */
export interface Steps {
  readonly scope: Scope;
  readonly statements: string[];
}

/** `value` is an expression, and `name` is what the variables for its parts are called after. */
export function lower(helpers: Helpers, written: Type, value: string, name: string, steps: Steps): string[] {
  const type = resolve(written);
  const layout = layoutOf(type);
  const keep = (part: string, expression: string): string => {
    const variable = steps.scope.declare(partName(name, part));
    steps.statements.push(`const ${variable} = ${expression};`);
    return variable;
  };
  switch (layout.form) {
    case 'scalar':
      return [lowerScalar(helpers, type, value)];
    case 'handle':
      return [keep('handle', moveHandle(helpers, 'lower', layout.handle, value))];
    case 'cstring':
      return [keep('pointer', `abi.lowerCString(memory, ${value})`)];
    case 'sequence':
      return [keep('pointer', lowerSequence(helpers, type, layout, value)), keep('length', 'memory.length')];
    case 'product':
      return membersOf(type, layout).flatMap(({ type, key }) =>
        lower(helpers, type, access(value, key), partName(name, key), steps),
      );
    case 'sum': {
      const slots = keep('slots', lowerSum(helpers, type, layout, value));
      return (layout.flat ?? []).map((_, slot) => `${slots}[${slot}]`);
    }
  }
}

/** A statement that stores `value` at `base + offset`. */
export function write(helpers: Helpers, written: Type, value: string, base: string, offset = 0): string {
  const type = resolve(written);
  const layout = layoutOf(type);
  const address = plus(base, offset);
  const viaHelper = (body: () => string[]): string => {
    const context = [MEMORY, ...transferFor(type)];
    const helper = helpers.need('write', type, (name) =>
      declareFunction(name, [...context, ['at', 'number'], input(helpers, type)], 'void', body()),
    );
    return `${callHelper(helper, context, [address, value])};`;
  };
  switch (layout.form) {
    case 'scalar':
      return `${cell(viewOf(type), base, offset)} = ${lowerScalar(helpers, type, value)};`;
    case 'handle':
      return `${cell('i32', base, offset)} = ${moveHandle(helpers, 'lower', layout.handle, value)};`;
    case 'cstring':
      return `memory.setPointer(${address}, abi.lowerCString(memory, ${value}));`;
    case 'sequence':
      return `memory.setSequence(${address}, ${lowerSequence(helpers, type, layout, value)});`;
    case 'product':
      return viaHelper(() =>
        membersOf(type, layout).map(({ type, key, offset }) =>
          write(helpers, type, access('value', key), 'at', offset),
        ),
      );
    case 'sum':
      return viaHelper(() =>
        byCase(type, layout, (tag, payload, value) => [
          `${cell(viewOf(layout.tagSize), 'at', 0)} = ${tag};`,
          ...(payload ? [write(helpers, payload, value, 'at', layout.payloadOffset)] : []),
          'return;',
        ]),
      );
  }
}

function input(helpers: Helpers, type: Type): Parameter {
  return ['value', helpers.types.spell(type, 'input')];
}

/** Branches on the case of `value`; each branch must return. */
function byCase(
  type: Type,
  { payloads }: SumLayout,
  branch: (tag: number, payload: Type | undefined, value: string) => string[],
): string[] {
  const shape = hostShapeOf(type);
  const isTagged = shape.is === 'tagged';
  if (!isTagged || shape.kind === 'option') {
    const ifNone = isTagged ? "if (value?.tag !== 'some')" : 'if (value === undefined || value === null)';
    const some = branch(1, payloads[1], isTagged ? 'value.val' : 'value');
    return [block(ifNone, branch(0, undefined, '')), ...some.filter((statement) => statement !== 'return;')];
  }
  const branches = shape.cases.map(({ name, type }, index) => {
    const statements = branch(index, type, 'value.val');
    const label = `case ${quote(name)}:`;
    const hasVariables = statements[0]?.startsWith('const ');
    return hasVariables ? block(label, statements) : `${label}\n${indent(statements.join('\n'))}`;
  });
  return [block('switch (value.tag)', branches)];
}

function lowerSum(helpers: Helpers, type: ResolvedType, layout: SumLayout, value: string): string {
  const { flat = [] } = layout;
  const context = [...(layout.hasPointers ? [MEMORY] : []), ...transferFor(type)];
  const body = (): string[] =>
    byCase(type, layout, (tag, payload, value) => {
      const steps = { scope: new Scope(), statements: [] };
      steps.scope.claim('value');
      const values = payload ? lower(helpers, payload, value, '', steps) : [];
      const cores = (payload && layoutOf(payload).flat) ?? [];
      const slots = flat.slice(1).map((slot, index) => intoSlot(values[index], cores[index], slot));
      return [...steps.statements, `return ${array([String(tag), ...slots])};`];
    });
  const helper = helpers.need('lower', type, (name) =>
    declareFunction(
      name,
      [...context, input(helpers, type)],
      `[${flat.map(coreTypeName).join(', ')}]`,
      body(),
    ),
  );
  return callHelper(helper, context, [value]);
}

function intoSlot(value: string | undefined, core: CoreType | undefined, slot: CoreType): string {
  if (value === undefined) return slot === 'i64' ? '0n' : '0';
  if (core === slot) return value;
  if (core === 'f64') return `abi.f64ToI64(${value})`;
  const bits = core === 'f32' ? `abi.f32ToI32(${value})` : value;
  return slot === 'i64' ? `abi.i32ToI64(${bits})` : bits;
}

/** An expression for the pointer, which leaves the count in `memory.length`. */
function lowerSequence(helpers: Helpers, type: ResolvedType, layout: SequenceLayout, value: string): string {
  if (type.kind === 'string') return `abi.lowerString(memory, ${value})`;
  const context = [MEMORY, ...transferFor(type)];
  const helper = helpers.need('lower', type, (name) =>
    declareFunction(name, [...context, input(helpers, type)], 'number', [
      ...writeElements(helpers, type, layout),
      'memory.length = length;',
      'return start;',
    ]),
  );
  return callHelper(helper, context, [value]);
}

function writeElements(helpers: Helpers, type: Type, { element }: SequenceLayout): string[] {
  const shape = hostShapeOf(type);
  const { size, align } = layoutOf(element);
  const allocate = (count: string): string[] => [
    `const length = ${count};`,
    `const start = memory.allocate(${times('length', size)}, ${align});`,
  ];
  if (shape.is === 'typed array') {
    const items = is64Bit(shape.kind) ? 'abi.toBigInts(items)' : 'items';
    return [
      'const items = abi.checkedNumbers(memory, value);',
      ...allocate('items.length'),
      `${call(`memory.${shape.kind}.set`, [items, firstIndex(element)])};`,
    ];
  }
  const store = (item: string): string => write(helpers, element, item, elementAddress(element));
  if (shape.is === 'map') {
    return [
      ...allocate('value.size'),
      'let i = 0;',
      block('for (const entry of value)', [store('entry'), 'i++;']),
    ];
  }
  return [...allocate('value.length'), block('for (let i = 0; i < length; i++)', [store('value[i]!')])];
}
