// Values that cross to a worker and back, as plain data. The bindings in the worker do the lifting and lowering.
import { hostShapeOf, type TaggedShape } from '../../spec/host-shape.js';
import { layoutOf } from '../../spec/layout.js';
import type { Type } from '../../spec/model.js';
import { resolve } from '../../spec/types.js';
import { quote } from '../text.js';
import { array, block, indent, object } from './code.js';
import { moveHandle } from './handles.js';
import { callHelper, declareFunction, type Helpers, type Parameter } from './helpers.js';
import { access } from './members.js';
import { keyOf } from './names.js';

const TRANSFER: Parameter = ['transfer', 'abi.WorkerTransfer'];

/** A copy of a checked value that holds what its type does and no more. Cloning would miss a class's getters. */
export function send(helpers: Helpers, type: Type, value: string): string {
  return convert(helpers, 'send', type, value);
}

/** A value from the worker, with objects in place of its handles. */
export function receive(helpers: Helpers, type: Type, value: string): string {
  return convert(helpers, 'receive', type, value);
}

function convert(helpers: Helpers, verb: 'send' | 'receive', written: Type, value: string): string {
  const type = resolve(written);
  const { hasHandles } = layoutOf(type);
  if (verb === 'receive' && !hasHandles) return value;
  const part = (of: Type, expression: string): string => convert(helpers, verb, of, expression);
  const viaHelper = (body: () => string[]): string => {
    const context = hasHandles ? [TRANSFER] : [];
    const spelt = helpers.types.spell(type, verb === 'send' ? 'input' : 'output');
    const helper = helpers.need(verb, type, (name) =>
      declareFunction(name, [...context, ['value', spelt]], verb === 'send' ? 'unknown' : spelt, body()),
    );
    return callHelper(helper, context, [value]);
  };
  const returning = (expression: () => string): string => viaHelper(() => [`return ${expression()};`]);

  const shape = hostShapeOf(type);
  switch (shape.is) {
    case 'boolean':
    case 'number':
    case 'bigint':
    case 'string':
    case 'enum':
      return value;
    case 'object':
      return moveHandle(helpers, verb, shape.handle, value);
    case 'typed array':
      return `abi.sendNumbers(${value})`;
    case 'flags':
      return returning(() =>
        object(shape.type.flags.map(keyOf).map((key) => `${key}: ${access('value', key)}`)),
      );
    case 'record':
      return returning(() =>
        object(
          shape.fields.map((field) => `${keyOf(field)}: ${part(field.type, access('value', keyOf(field)))}`),
        ),
      );
    case 'tuple':
      return returning(() => array(shape.items.map((item, index) => part(item, access('value', index)))));
    case 'array':
      return returning(() => `value.map((item) => ${part(shape.element, 'item')})`);
    case 'map':
      return returning(
        () =>
          `new Map(Array.from(value, ([key, item]) => [${part(shape.key, 'key')}, ${part(shape.value, 'item')}]))`,
      );
    case 'optional':
      return returning(
        () => `value === undefined || value === null ? undefined : ${part(shape.value, 'value')}`,
      );
    case 'tagged':
      return viaHelper(() => taggedBody(shape, part));
  }
}

function taggedBody({ kind, cases }: TaggedShape, part: (type: Type, value: string) => string): string[] {
  const branches = cases.flatMap(({ name, type, hasVal }) => {
    const val = hasVal ? [`val: ${type ? part(type, 'value.val') : 'undefined'}`] : [];
    return [`case ${quote(name)}:`, indent(`return ${object([`tag: ${quote(name)}`, ...val])};`)];
  });
  const ifAbsent = "if (value === undefined || value === null) return { tag: 'none' };";
  return [...(kind === 'option' ? [ifAbsent] : []), block('switch (value.tag)', branches)];
}
