// Finds the fenced blocks in the comments that open a source file.
import { GimsError } from '../../runtimes/core/errors.js';
import { formatDiagnostics } from '../../spec/diagnostics.js';
import type { Place } from '../../spec/model.js';

export interface Block {
  /** All else is blanked rather than cut, so that a line and column here are the source file's own. */
  readonly text: string;
  readonly line: number;
}

/** The patterns are sticky. */
export interface CommentSyntax {
  readonly line: RegExp;
  readonly blockOpening: RegExp;
  readonly blockClosing: string;
}

export const SLASH_COMMENTS: CommentSyntax = {
  line: /\/\/[/!]?/y,
  blockOpening: /\/\*(\*(?!\/)|!)?/y,
  blockClosing: '*/',
};

/** Spaces in place of all but the ends of lines. */
export const blank = (text: string): string => text.replace(/./g, ' ');

/** A margin of stars is decoration only if every line has it: in YAML a star begins an alias. */
const withoutStars = (body: string): string =>
  /\n[ \t]*[^\s*]/.test(body) ? body : body.replace(/(\n[ \t]*)\*/g, '$1 ');

/** The lines up to the first code, with spaces in place of comment markers. */
export function leadingComments(text: string, syntax: CommentSyntax): string[] {
  let comments = '';
  const next = (pattern: RegExp): string => {
    pattern.lastIndex = comments.length;
    return pattern.exec(text)?.[0] ?? '';
  };
  for (;;) {
    comments += next(/\s*/y);
    const marker = next(syntax.line);
    if (marker) {
      comments += blank(marker);
      comments += next(/[^\r\n]*/y);
      continue;
    }
    const opening = next(syntax.blockOpening);
    const start = comments.length + opening.length;
    const end = opening ? text.indexOf(syntax.blockClosing, start) : -1;
    if (end < 0) return comments.split(/\r\n|[\n\r]/);
    comments += blank(opening) + withoutStars(text.slice(start, end)) + blank(syntax.blockClosing);
  }
}

/** A line of three or more backticks, and the word after them, which only an opening fence has. */
function fenceIn(line = ''): { margin: string; length: number; word: string } | undefined {
  const [start, margin = '', backticks = ''] = /^(\s*)(`{3,})/.exec(line) ?? [];
  const rest = line.slice(start?.length).trim();
  if (start === undefined || rest.includes('`')) return undefined;
  return { margin, length: backticks.length, word: rest.split(/\s/, 1)[0] ?? '' };
}

export function errorAt(place: Place, message: string, file: string, text: string): GimsError {
  return new GimsError('contract', formatDiagnostics([{ severity: 'error', message, place }], file, text));
}

/** The block that is fenced as `language`, if there is one. */
export function findBlock(
  language: string,
  { path: file, text, comments: lines }: { path: string; text: string; comments: readonly string[] },
): Block | undefined {
  let found: Block | undefined;
  for (let index = 0; index < lines.length; index++) {
    const opening = fenceIn(lines[index]);
    if (!opening) continue;
    const first = index + 1;
    for (index = first; index < lines.length; index++) {
      const fence = fenceIn(lines[index]);
      if (fence?.word === '' && fence.length >= opening.length) break;
    }
    if (opening.word !== language) continue;

    const { margin } = opening;
    const place = { line: first, column: margin.length + 1 };
    if (index === lines.length)
      throw errorAt(place, `this \`${language}\` block has no closing fence`, file, text);
    if (found)
      throw errorAt(place, `a second \`${language}\` block; the first is on line ${found.line}`, file, text);
    // The fence's own indentation may be a tab, which YAML would refuse.
    const body = lines
      .slice(first, index)
      .map((line) => (line.startsWith(margin) ? blank(margin) + line.slice(margin.length) : line));
    found = { text: `${'\n'.repeat(first)}${body.join('\n')}\n`, line: first };
  }
  return found;
}
