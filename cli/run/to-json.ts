import { hostShapeOf, isText } from '../../spec/host-shape.js';
import type { Type } from '../../spec/model.js';
import { camelCase } from '../../spec/names.js';
import { printableJson } from '../support/json.js';
import { formatReal } from './numbers.js';

const array = (items: string[]): string => `[${items.join(',')}]`;
const object = (entries: [unknown, string][]): string =>
  `{${entries.map(([key, json]) => `${printableJson(key)}:${json}`).join(',')}}`;

/** A value from generated bindings as one line of JSON, which `parseTypedArgument` reads back. */
export function formatTyped(value: unknown, type: Type): string {
  const shape = hostShapeOf(type);
  const elements = (element: Type): string =>
    array(Array.from(value as Iterable<unknown>, (item) => formatTyped(item, element)));
  switch (shape.is) {
    case 'boolean':
    case 'string':
    case 'enum':
    case 'flags':
      return printableJson(value);
    case 'object':
      return printableJson(`<${shape.handle.resource.name}>`);
    case 'bigint':
      return String(value);
    case 'number': {
      if (shape.kind !== 'f32' && shape.kind !== 'f64') return String(value);
      const text = formatReal(value as number, shape.kind);
      return Number.isFinite(value) ? text : `"${text}"`;
    }
    case 'optional':
      return value === undefined ? 'null' : formatTyped(value, shape.value);
    case 'tagged': {
      const { tag, val } = value as { tag: string; val: unknown };
      const payload = shape.cases.find((each) => each.name === tag)?.type;
      return `{"tag":${printableJson(tag)}${payload ? `,"val":${formatTyped(val, payload)}` : ''}}`;
    }
    case 'typed array':
      return elements({ kind: shape.kind });
    case 'array':
      return elements(shape.element);
    case 'tuple':
      return array(shape.items.map((item, index) => formatTyped((value as unknown[])[index], item)));
    case 'map':
      if (!isText(shape.key)) return elements({ kind: 'tuple', items: [shape.key, shape.value] });
      return object(
        [...(value as Map<unknown, unknown>)].map(([key, item]) => [key, formatTyped(item, shape.value)]),
      );
    case 'record':
      return object(
        shape.fields.map((field) => {
          const key = camelCase(field.name);
          return [key, formatTyped((value as Record<string, unknown>)[key], field.type)];
        }),
      );
  }
}
