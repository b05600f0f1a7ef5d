import { Composer, CST, isScalar, Lexer, LineCounter, Parser, type ParsedNode, type YAMLError } from 'yaml';
import type { Diagnostics } from '../diagnostics.js';
import { MAX_DIAGNOSTICS, MAX_YAML_DEPTH, MAX_YAML_TOKENS } from '../limits.js';
import type { Place } from '../model.js';
import { TreeBuilder, Unreadable, type Node } from './tree.js';

/** Common causes of syntax errors. Each pattern ends at the fault. JSON may have the first, tabs. */
const SLIPS: readonly [pattern: RegExp, message: string, hint: string][] = [
  [/^ *(?=\t[ \t]*[^\s#])/gm, 'this line is indented with a tab', 'YAML indents with spaces only'],
  [/^ *(?:[\w-]+:)?(?=[\u00a0\u202f\u3000])/gm, 'this is a non-breaking or wide space', 'type a plain space'],
  [/^(?=```)/gm, 'this line is a Markdown fence', 'delete it'],
  [/^[ \t]*(?=\/[/*])/gm, 'a contract cannot have `//` or `/*` comments', 'a comment starts with `#`'],
];

/** What the lexer yields besides the file's own text. */
const MARKERS = new Set(['', CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

/** The file's one document, or `undefined` after reporting why there is none. */
export function parseYaml(text: string, diagnostics: Diagnostics): Node | undefined {
  if (hasTooManyTokens(text)) {
    const hint = 'a token is a scalar, a comment, a punctuation mark, a run of spaces or a line end';
    diagnostics.error(undefined, `the file has more than the limit of ${MAX_YAML_TOKENS} YAML tokens`, hint);
    return undefined;
  }
  const lines = new LineCounter();
  const placeAt = (offset: number): Place => {
    const { line, col } = lines.linePos(offset);
    return { line, column: col };
  };
  try {
    const { roots, errors } = compose(tokensOf(text, lines, placeAt, diagnostics));
    if (errors.length > 0) {
      reportSyntax(errors, text, placeAt, diagnostics);
      return undefined;
    }
    const [first, second] = roots;
    if (second) {
      diagnostics.error(
        placeAt(second.range[0]),
        'a second YAML document starts here',
        'a file holds one contract',
      );
    }
    if (first) return new TreeBuilder(text, placeAt, diagnostics).build(first);
    diagnostics.error(
      placeAt(0),
      'the contract is empty',
      'it needs at least a name, as in `name: my-plugin`',
    );
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  return undefined;
}

function hasTooManyTokens(text: string): boolean {
  if (text.length <= MAX_YAML_TOKENS) return false;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (!MARKERS.has(lexeme) && ++count > MAX_YAML_TOKENS) return true;
  }
  return false;
}

/** The documents that are not empty, and the syntax errors up to the limit. */
function compose(tokens: Iterable<CST.Token>): { roots: ParsedNode[]; errors: YAMLError[] } {
  // The library's own check for duplicate keys takes quadratic time; the tree has a linear one.
  const composer = new Composer({ uniqueKeys: false, schema: 'core', merge: false, resolveKnownTags: false });
  // Nor has it an option to stop collecting errors, and millions of them exhaust the heap.
  const hooks = composer as unknown as { onError: (...report: unknown[]) => void };
  const { onError } = hooks;
  let reports = 0;
  hooks.onError = (...report) => void (reports++ < 10 * MAX_DIAGNOSTICS && onError(...report));

  const roots: ParsedNode[] = [];
  const errors: YAMLError[] = [];
  for (const document of composer.compose(tokens, true)) {
    const { contents, warnings } = document;
    errors.push(...document.errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'));
    if (contents && !(isScalar(contents) && contents.source === '')) roots.push(contents);
    if (roots.length > 1 || errors.length > MAX_DIAGNOSTICS) break;
  }
  return { roots, errors };
}

/** Drives the parser by hand, to refuse deep nesting before anything recurses over it. */
function* tokensOf(
  text: string,
  lines: LineCounter,
  placeAt: (offset: number) => Place,
  diagnostics: Diagnostics,
): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    const { offset } = parser;
    for (const token of parser.next(lexeme)) {
      yield token;
      // The parser has lost its way, and would object to each word that follows.
      if (token.type === 'error') return;
    }
    if (parser.stack.length > MAX_YAML_DEPTH && parser.stack.filter(isCollection).length > MAX_YAML_DEPTH) {
      diagnostics.error(
        placeAt(offset),
        `the YAML is nested deeper than the limit of ${MAX_YAML_DEPTH} levels`,
      );
      throw new Unreadable();
    }
  }
  yield* parser.end();
}

function isCollection(token: CST.Token): boolean {
  return 'items' in token;
}

/** Reports what keeps the text from being YAML, one problem a line. */
function reportSyntax(
  errors: readonly YAMLError[],
  text: string,
  placeAt: (offset: number) => Place,
  diagnostics: Diagnostics,
): void {
  const faultyLines = new Set(errors.map(({ pos }) => placeAt(pos[0]).line));
  const nearFault = ({ line }: Place): boolean =>
    [line - 1, line, line + 1].some((each) => faultyLines.has(each));
  // These set off errors that have nothing to do with the cause, so they are reported alone.
  for (const [pattern, message, hint] of /^\s*\{/.test(text) ? SLIPS.slice(1) : SLIPS) {
    const places = [...text.matchAll(pattern)].map(({ 0: before, index }) => placeAt(index + before.length));
    if (!places.some(nearFault)) continue;
    for (const place of places) diagnostics.error(place, message, hint);
    return;
  }

  const reported = new Set<number>();
  for (const error of errors) {
    const place = placeAt(error.pos[0]);
    if (!reported.has(place.line)) diagnostics.error(place, ...explain(error));
    reported.add(place.line);
  }
}

const NEEDS_QUOTES = 'if this is text, put it in quotes';
const HINTS: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY:
    'text that holds `: ` needs quotes; otherwise check the indentation of the next line',
  MULTILINE_IMPLICIT_KEY: 'a key needs a colon and a space after it',
  BAD_SCALAR_START: NEEDS_QUOTES,
  TAG_RESOLVE_FAILED: NEEDS_QUOTES,
};

function explain({ code, message }: YAMLError): [message: string, hint?: string | undefined] {
  return [`invalid YAML: ${message.charAt(0).toLowerCase()}${message.slice(1, 200)}`, HINTS[code]];
}
