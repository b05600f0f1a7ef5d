// Rust source text. rustfmt skips the glue, so a list that is too long simply gets a line for each item.
import { docLines } from '../../text.js';
import { blocksIndentedBy } from '../shared/blocks.js';

/** rustfmt's width, less the indentation and the brace of a method. */
const MAX_WIDTH = 94;
/** rustfmt does read the starter, and is stricter with a tuple. */
const TUPLE_WIDTH = 62;

export const { indented, block } = blocksIndentedBy('    ');

/** `open`, the items and `close`. */
function list(open: string, items: readonly string[], close: string, width = MAX_WIDTH): string {
  const line = open + items.join(', ') + close;
  if (items.length === 0 || (line.length <= width && !line.includes('\n'))) return line;
  return [open, ...indented(items.map((item) => `${item},`)), close].join('\n');
}

export const call = (callee: string, ...args: string[]): string => list(`${callee}(`, args, ')');

export const tuple = (items: readonly string[]): string =>
  items.length === 1 ? `(${items.join()},)` : list('(', items, ')', TUPLE_WIDTH);

export const struct = (name: string, fields: readonly string[]): string =>
  block(
    name,
    fields.map((field) => `${field},`),
  ).join('\n');

/** A function's head. `start` is all that comes before the parameters. */
export const head = (start: string, params: readonly string[], result?: string): string =>
  list(`${start}(`, params, result === undefined ? ')' : `) -> ${result}`);

export const definition = (start: string, body: readonly string[]): string =>
  body.length === 0 && !start.includes('\n') ? `${start} {}` : block(start, body).join('\n');

export function docs(doc: string | undefined, marker = '///'): string[] {
  return docLines(doc).map((text) => `${marker} ${text}`.trimEnd());
}

/** A string literal, or with `'` a character literal. */
export function quoted(text: string, mark = '"'): string {
  const escaped = text
    .toWellFormed()
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) =>
      char === '\n' ? '\\n' : `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`,
    );
  return mark + escaped + mark;
}
