// The layout of WIT text.
import { DEPRECATED_CHARACTERS } from '../../spec/wit/words.js';
import { docLines } from '../text.js';

export type Lines = readonly string[];

export function bullet(code: string, doc: string | undefined): string {
  return `- \`${code}\`${doc ? `: ${docLines(doc).join('\n  ')}` : ''}`;
}

export function comment(...docs: (string | undefined)[]): Lines {
  return paragraphs(docs.map(docLines)).map((line) =>
    `/// ${line.replace(DEPRECATED_CHARACTERS, '\ufffd')}`.trimEnd(),
  );
}

export function block(head: string, body: Lines): Lines {
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, ...body.map((line) => line && `  ${line}`), '}'];
}

/** Puts a blank line between the parts that have lines. */
export function paragraphs(parts: readonly Lines[]): Lines {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index > 0 ? ['', ...part] : part));
}
