import { distance } from 'fastest-levenshtein';
import { MAX_NAME_LENGTH, MAX_DIAGNOSTICS } from './limits.js';
import type { Place } from './model.js';

/** Something to tell a contract's author. An error stops generation; a warning does not. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place?: Place | undefined;
  /** What to do about it: "did you mean `string`?". */
  readonly hint?: string | undefined;
}

const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const EXCERPT_WIDTH = 110;
/** A suggestion is sought among all of a contract's names, so only the first diagnostics get one. */
const MAX_COSTLY_HINTS = 20;

/** Gathers diagnostics, each once, and stops at the limit so that a hopeless file stays cheap. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  #costlyHints = 0;

  /** A hint that is costly to work out may be a function. */
  error(place: Place | undefined, message: string, hint?: string | (() => string | undefined)): void {
    this.#add('error', place, message, hint);
  }

  warn(place: Place | undefined, message: string, hint?: string): void {
    if (this.#found.size < MAX_DIAGNOSTICS / 2) this.#add('warning', place, message, hint);
  }

  get hasErrors(): boolean {
    return [...this.#found.values()].some(({ severity }) => severity === 'error');
  }

  /** In the order of the file. */
  list(): Diagnostic[] {
    const sorted = [...this.#found.values()].sort((a, b) => compare(a.place, b.place));
    if (sorted.length < MAX_DIAGNOSTICS) return sorted;
    return [...sorted, { severity: 'error', message: `stopped after ${MAX_DIAGNOSTICS} problems` }];
  }

  #add(
    severity: Diagnostic['severity'],
    place: Place | undefined,
    message: string,
    hint: string | (() => string | undefined) | undefined,
  ): void {
    const key = `${place?.source?.file}:${place?.line}:${place?.column}:${message}`;
    if (this.#found.size >= MAX_DIAGNOSTICS || this.#found.has(key)) return;
    if (typeof hint === 'function') hint = this.#costlyHints++ < MAX_COSTLY_HINTS ? hint() : undefined;
    this.#found.set(key, { severity, message, place, hint });
  }
}

function compare(a: Place | undefined, b: Place | undefined): number {
  const [first, second] = [a?.source?.file ?? '', b?.source?.file ?? ''];
  if (first !== second) return first < second ? -1 : 1;
  return (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0);
}

/** An author's text in backticks, short enough for a message, with invisible characters spelled out. */
export function shown(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 80)}…` : text;
  return `\`${escaped(short).replace(/(?! )\p{Zs}/gu, escapeOf)}\``;
}

/** "`a`, `b` or `c`". */
export function oneOf(words: readonly string[]): string {
  const all = words.map(shown);
  return all.length < 2 ? all.join() : `${all.slice(0, -1).join(', ')} or ${all.at(-1)}`;
}

/** The hint "did you mean `string`?", if a candidate is close enough to `word`. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_NAME_LENGTH) return undefined;
  const lower = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let least = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const other = candidate.toLowerCase();
    let edits = distance(lower, other);
    // Two swapped letters are one slip of the hand.
    if (edits === 2 && letters(lower) === letters(other)) edits = 1;
    if (edits < least && edits < word.length) [best, least] = [candidate, edits];
  }
  return best === undefined ? undefined : `did you mean ${shown(best)}?`;
}

/** Each diagnostic as `file:line:column: error: message`, then its source line, a caret and the hint. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], file: string, text: string): string {
  return formatEach(diagnostics, file, text).join('\n\n');
}

export function formatEach(diagnostics: readonly Diagnostic[], file: string, text: string): string[] {
  const linesByFile = new Map<string, string[]>();
  return diagnostics.map((diagnostic) => {
    const source = diagnostic.place?.source ?? { file, text };
    const lines = linesByFile.get(source.file) ?? source.text.split(/\r\n|[\n\r]/);
    linesByFile.set(source.file, lines);
    return formatDiagnostic(diagnostic, source.file, lines);
  });
}

function formatDiagnostic(
  { severity, message, place, hint }: Diagnostic,
  file: string,
  lines: string[],
): string {
  const where = place ? `${file}:${place.line}:${place.column}` : file;
  const output = [escaped(`${where}: ${severity}: ${message}`)];
  const gutter = ' '.repeat(String(place?.line ?? '').length + 2);
  const line = place && lines[place.line - 1];
  if (place && line) {
    const [before, after] = excerpt(line, place.column - 1);
    output.push(`  ${place.line} | ${before}${after}`.trimEnd(), `${gutter} | ${blanksFor(before)}^`);
  }
  if (hint !== undefined) output.push(`${gutter} = ${escaped(hint)}`);
  return output.join('\n');
}

/** The line up to `index` and from it, cut to fit a terminal: minified JSON is one long line. */
function excerpt(line: string, index: number): [string, string] {
  const start = index < EXCERPT_WIDTH - 20 ? 0 : index - EXCERPT_WIDTH / 2;
  const end = start + EXCERPT_WIDTH;
  const visible = (part: string): string => escaped(part.replaceAll('\t', '→'));
  return [
    (start > 0 ? '…' : '') + visible(line.slice(start, index)),
    visible(line.slice(index, end)) + (end < line.length ? '…' : ''),
  ];
}

/** As many spaces as `text` takes columns in a terminal. */
function blanksFor(text: string): string {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return text.replace(/\p{M}/gu, '').replace(wide, '  ').replace(/./gu, ' ');
}

function escaped(text: string): string {
  return text.replace(UNPRINTABLE, escapeOf);
}

function escapeOf(char: string): string {
  return `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`;
}
