// Go source text, as gofmt would leave it.
import { docLines } from '../../text.js';
import type { Declaration } from '../shared/managed/views.js';

/** A Go string literal. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (char) => {
    const hex = (char.codePointAt(0) ?? 0).toString(16);
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
  return `"${escaped}"`;
}

/** Go's tools read these lines as headings, links, constraints or typesetting, and would rewrite them. */
function plainLine(line: string): string {
  return line
    .replace(/``/g, '“')
    .replace(/''/g, '”')
    .replace(/^#\s+/, '# ')
    .replace(/^\+build/, '+ build')
    .replace(/^(\[.*?\]):(?=\s)/, '$1 :');
}

/** A doc comment, a line at a time. Indentation goes, since gofmt would make code blocks and lists of it. */
export function comment(doc: string | undefined): string[] {
  const text = docLines(doc)
    .map((line) => plainLine(line.trim()))
    .join('\n')
    .trim();
  if (text === '') return [];
  const paragraphs = text.split(/\n{2,}/).map((paragraph, index, all) => {
    const readsAsHeading =
      index > 0 && index < all.length - 1 && /^\p{Lu}(.*[\p{L}\p{Nd}])?$/u.test(paragraph);
    return readsAsHeading ? `${paragraph}.` : paragraph;
  });
  return paragraphs
    .join('\n\n')
    .split('\n')
    .map((line) => `// ${line}`.trimEnd());
}

/** Lines of two columns. gofmt aligns each run of rows that no comment interrupts. */
export function aligned(rows: readonly Declaration[]): string[] {
  const runs: Declaration[][] = [];
  for (const row of rows) {
    if (row.doc.length > 0 || runs.length === 0) runs.push([]);
    runs.at(-1)?.push(row);
  }
  return runs.flatMap((run) => {
    const width = run.reduce((most, row) => Math.max(most, row.name.length), 0);
    return run.flatMap((row) => [...row.doc, `${row.name.padEnd(width)} ${row.type}`]);
  });
}
