// Text in the style of the guest's .clang-format, which leaves line breaks to the writer.
import { docLines } from '../../text.js';
import { blocksIndentedBy } from '../shared/blocks.js';

const MAX_WIDTH = 100;

export const { block } = blocksIndentedBy('  ');

/** `int count` or `char *text`. */
export const declarator = (type: string, name: string): string =>
  type + (type.endsWith('*') ? '' : ' ') + name;

/** `head(items)`, with an item on each line if one line is too short. */
export function parenthesised(head: string, items: readonly string[]): string {
  const whole = `${head}(${items.join(', ')})`;
  if (items.length < 2 || whole.length <= MAX_WIDTH - 4) return whole;
  return `${head}(\n${items.map((item) => `    ${item}`).join(',\n')})`;
}

export const prototype = (result: string, name: string, params: readonly string[]): string =>
  parenthesised(declarator(result, name), params.length > 0 ? params : ['void']);

export const definition = (head: string, body: readonly string[]): string =>
  body.length > 0 ? block(head, body).join('\n') : `${head} {}`;

/** One comment from several paragraphs. No comment mark or trigraph in them takes effect. */
export function comment(...paragraphs: (string | undefined)[]): string[] {
  const lines = docLines(paragraphs.flatMap((text) => text?.trim() || []).join('\n\n')).map((text) =>
    text.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?\/)/g, '$&\\'),
  );
  if (lines.length < 2) return lines.map((text) => `/** ${text} */`);
  return ['/**', ...lines.map((text) => ` * ${text}`.trimEnd()), ' */'];
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const octal = (char: string): string =>
  [...new TextEncoder().encode(char)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');

/** A string literal. Escapes are octal, because a hexadecimal one would swallow a digit after it. */
export function quoted(text: string): string {
  const escaped = text
    .replace(/["\\]|(?<=\?)\?/g, '\\$&')
    .replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => ESCAPES[char] ?? octal(char));
  return `"${escaped}"`;
}
