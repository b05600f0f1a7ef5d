import { shown } from '../diagnostics.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import type { Named, Place } from '../model.js';
import type { Flaw, Gate } from './syntax.js';
import { DEPRECATED_CHARACTERS, KEYWORDS } from './words.js';

/** A problem after which reading cannot go on. */
export class WitError extends Error {
  readonly place: Place | undefined;
  readonly hint: string | undefined;

  constructor(message: string, place: Place | undefined, hint?: string) {
    super(message);
    this.place = place;
    this.hint = hint;
  }
}

export interface Token {
  /** A keyword or punctuation is `syntax`. */
  readonly kind: 'name' | 'syntax' | 'version' | 'integer' | 'string' | 'end';
  readonly text: string;
  readonly place: Place;
  /** The doc comments just before it. */
  readonly doc: string | undefined;
}

const PATTERNS = [
  ['version', /\d+\.\d+\.\d+(?:[-+][\dA-Za-z.+-]{0,200}[\dA-Za-z-])?/y],
  ['integer', /\d+/y],
  ['syntax', /->|[=,:;(){}<>/.@]|_(?!\w)/y],
  ['name', /%?[\p{L}_][\p{L}\p{N}_-]{0,1000}/uy],
  ['string', /"(?:[^"\\\n]|\\.){0,10000}"/y],
] as const;

const SPACE = /[ \t\r\n]+/y;
const LINE_COMMENT = /\/\/[^\n]*/y;
const CONTROL_CHARACTER = /(?![\t\n\r])[\p{Cc}\u202a-\u202e\u2066-\u2069]/u;
const WORD = /^(?:[a-z\d]+|[A-Z\d]+)$/;

/** Reads tokens as the parser asks for them, so that the first error in the file is the one reported. */
export class Tokens {
  /** What the parser has met so far and leaves for `validity.ts` to report or judge. */
  readonly flaws: Flaw[] = [];
  readonly gates: Gate[] = [];

  readonly #text: string;
  readonly #source: Place['source'];
  readonly #ahead: Token[] = [];
  #offset = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string, source: Place['source']) {
    this.#text = text;
    this.#source = source;
  }

  /** How many characters have been scanned. */
  get offset(): number {
    return this.#offset;
  }

  tolerate(place: Place | undefined, reason: string): void {
    this.flaws.push({ place, reason });
  }

  peek(distance = 0): Token {
    for (;;) {
      const token = this.#ahead[distance];
      if (token) return token;
      this.#ahead.push(this.#scan());
    }
  }

  next(): Token {
    return this.#ahead.shift() ?? this.#scan();
  }

  sees(syntax: string, distance = 0): boolean {
    const { kind, text } = this.peek(distance);
    return kind === 'syntax' && text === syntax;
  }

  accept(syntax: string): boolean {
    const found = this.sees(syntax);
    if (found) this.next();
    return found;
  }

  expect(syntax: string): void {
    if (!this.accept(syntax)) throw this.unexpected(`\`${syntax}\``);
  }

  take(kind: Token['kind'], wanted: string): Token {
    if (this.peek().kind !== kind) throw this.unexpected(wanted);
    return this.next();
  }

  name(): Named {
    const { kind, text, place, doc } = this.peek();
    if (kind === 'syntax' && KEYWORDS.has(text)) {
      throw this.unexpected('a name', `\`${text}\` is a keyword: write \`%${text}\``);
    }
    return { name: this.take('name', 'a name').text, place, doc };
  }

  /** Items between `open` and `close`, with commas between them and perhaps after the last. */
  list<Item>(open: string, close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.expect(open);
    while (!this.accept(close)) {
      items.push(item());
      if (!this.accept(',') && !this.sees(close)) throw this.unexpected(`\`,\` or \`${close}\``);
    }
    return items;
  }

  unexpected(wanted: string, hint?: string): WitError {
    const { kind, text, place } = this.peek();
    const found = kind === 'end' ? 'the end of the file' : shown(text);
    return new WitError(`expected ${wanted}, found ${found}`, place, hint);
  }

  #scan(): Token {
    const doc = this.#skipToToken();
    const place = this.#place();
    if (this.#offset === this.#text.length) return { kind: 'end', text: '', place, doc };
    for (const [kind, pattern] of PATTERNS) {
      const text = this.#match(pattern);
      if (text === undefined) continue;
      if (kind !== 'name') return { kind, text, place, doc };
      if (KEYWORDS.has(text)) return { kind: 'syntax', text, place, doc };
      return { kind, text: checkedName(text.replace(/^%/, ''), place), place, doc };
    }
    const char = String.fromCodePoint(this.#text.codePointAt(this.#offset) ?? 0);
    throw new WitError(`unexpected character ${shown(char)}`, place);
  }

  #skipToToken(): string | undefined {
    const lines: string[] = [];
    for (;;) {
      this.#match(SPACE);
      const place = this.#place();
      const comment = this.#match(LINE_COMMENT) ?? this.#blockComment();
      if (comment === undefined) return lines.join('\n').trim() || undefined;
      const [forbidden] = comment.match(CONTROL_CHARACTER) ?? comment.match(DEPRECATED_CHARACTERS) ?? [];
      if (forbidden) this.tolerate(place, `a comment cannot hold the character ${shown(forbidden)}`);
      if (comment.startsWith('///')) lines.push(comment.replace(/^\/+ ?/, '').trimEnd());
      else if (comment.startsWith('/**')) lines.push(comment.slice(3, -2).replace(/^[ \t]*\*? ?/gm, ''));
    }
  }

  /** Block comments nest. */
  #blockComment(): string | undefined {
    if (!this.#text.startsWith('/*', this.#offset)) return undefined;
    const delimiters = /\/\*|\*\//g;
    delimiters.lastIndex = this.#offset;
    let open = 0;
    do {
      const [delimiter] = delimiters.exec(this.#text) ?? [];
      if (!delimiter) throw new WitError('this comment is never closed', this.#place());
      open += delimiter === '/*' ? 1 : -1;
    } while (open > 0);
    return this.#consume(this.#text.slice(this.#offset, delimiters.lastIndex));
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.#text);
    return match ? this.#consume(match[0]) : undefined;
  }

  #consume(text: string): string {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.#line++;
      this.#lineStart = this.#offset + at + 1;
    }
    this.#offset += text.length;
    return text;
  }

  #place(): Place {
    const place = { line: this.#line, column: this.#offset - this.#lineStart + 1 };
    return this.#source ? { ...place, source: this.#source } : place;
  }
}

function checkedName(name: string, place: Place): string {
  if (name.length > MAX_NAME_LENGTH) {
    throw new WitError(`this name is longer than the limit of ${MAX_NAME_LENGTH} characters`, place);
  }
  if (/^[A-Za-z]/.test(name) && name.split('-').every((word) => WORD.test(word))) return name;
  throw new WitError(
    `${shown(name)} is not a WIT name`,
    place,
    'join words with `-`, each all in lower case or all in upper case',
  );
}
