// A value as `console.log` shows it: much as Node does, but on one line.
import { classOf } from '../core/realm.js';
import { framesOf, type Origins } from './places.js';

const MAX_DEPTH = 4;
const MAX_ITEMS = 100;

export function inspect(value: unknown, origins: Origins, outer: readonly object[] = []): string {
  if (typeof value === 'string') return outer.length === 0 ? value : JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof RegExp) return String(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof Error) {
    const frames = outer.length === 0 ? framesOf(value, origins) : [];
    return (
      String(value) + frames.map(({ name, file, line }) => `\n    at ${name} (${file}:${line})`).join('')
    );
  }

  const kind = (value.constructor as { name?: string } | undefined)?.name ?? classOf(value);
  if (outer.includes(value)) return '[Circular]';
  if (outer.length > MAX_DEPTH) return `[${kind}]`;
  const part = (each: unknown): string => inspect(each, origins, [...outer, value]);
  const name = kind === 'Object' || kind === 'Array' ? '' : `${kind} `;
  if (value instanceof Map)
    return name + listed('{}', value, ([key, item]) => `${part(key)} => ${part(item)}`);
  if (value instanceof Set) return name + listed('{}', value, part);
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && Symbol.iterator in value))
    return name + listed('[]', value as Iterable<unknown>, part);
  return name + listed('{}', Object.entries(value), ([key, item]) => `${keyText(key)}: ${part(item)}`);
}

const keyText = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key));

function listed<Item>(brackets: '[]' | '{}', items: Iterable<Item>, show: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) {
    shown.push(shown.length < MAX_ITEMS ? show(item) : '…');
    if (shown.length > MAX_ITEMS) break;
  }
  return shown.length === 0 ? brackets : `${brackets[0]} ${shown.join(', ')} ${brackets[1]}`;
}
