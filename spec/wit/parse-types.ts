// The grammar of types, type definitions and functions.
import { MAX_TYPE_DEPTH } from '../limits.js';
import type { Named, Place } from '../model.js';
import { parsePreamble } from './parse-preamble.js';
import type {
  Definition,
  DefinitionBody,
  FieldSyntax,
  FunctionSyntax,
  MemberSyntax,
  ResourceFunctionSyntax,
  TypeSyntax,
} from './syntax.js';
import { WitError, type Tokens } from './tokens.js';
import { PRIMITIVES } from './words.js';

/** The least and the most arguments of each generic type. */
const ARITIES = new Map<string, readonly [number, number]>([
  ['list', [1, 1]],
  ['option', [1, 1]],
  ['map', [2, 2]],
  ['result', [0, 2]],
  ['tuple', [1, Infinity]],
  ['own', [1, 1]],
  ['borrow', [1, 1]],
  ['future', [0, 1]],
  ['stream', [0, 1]],
  ['error-context', [0, 0]],
]);

/** The definition that starts here, if one does. */
export function parseDefinition(tokens: Tokens, doc: string | undefined): Definition | undefined {
  const start = tokens.offset;
  const definition = parseUnsized(tokens, doc);
  return definition && { ...definition, size: sizeSince(start, tokens, definition) };
}

function parseUnsized(tokens: Tokens, doc: string | undefined): (Named & DefinitionBody) | undefined {
  const named = (): Named => ({ ...tokens.name(), doc });
  if (tokens.sees(':', 1)) return undefined;
  if (tokens.accept('type')) {
    const name = named();
    tokens.expect('=');
    const target = parseType(tokens);
    tokens.expect(';');
    return { ...name, form: 'alias', target };
  }
  if (tokens.accept('record')) {
    return { ...named(), form: 'record', members: tokens.list('{', '}', () => parseField(tokens)) };
  }
  if (tokens.accept('variant')) {
    return { ...named(), form: 'variant', members: tokens.list('{', '}', () => parseCase(tokens)) };
  }
  for (const form of ['enum', 'flags'] as const) {
    if (tokens.accept(form)) return { ...named(), form, members: tokens.list('{', '}', () => tokens.name()) };
  }
  if (tokens.accept('resource')) {
    const name = named();
    return { ...name, form: 'resource', functions: tokens.accept(';') ? [] : parseResourceFunctions(tokens) };
  }
  return undefined;
}

/** What follows `name:`, up to and including the semicolon. */
export function parseFunction(tokens: Tokens, name: Named): FunctionSyntax {
  // An `async` function may use the synchronous ABI, under the same name.
  tokens.accept('async');
  tokens.expect('func');
  return parseSignature(tokens, name);
}

function parseSignature(tokens: Tokens, name: Named): FunctionSyntax {
  const start = tokens.offset;
  const params = tokens.list('(', ')', () => parseField(tokens));
  const result = tokens.accept('->') ? parseType(tokens) : undefined;
  tokens.expect(';');
  return { ...name, form: 'function', params, result, size: sizeSince(start, tokens, name) };
}

function sizeSince(start: number, tokens: Tokens, { doc }: Named): number {
  return tokens.offset - start + (doc?.length ?? 0);
}

export function tooDeep(place: Place | undefined): WitError {
  return new WitError(`this type is nested deeper than the limit of ${MAX_TYPE_DEPTH} levels`, place);
}

function parseResourceFunctions(tokens: Tokens): ResourceFunctionSyntax[] {
  const functions: ResourceFunctionSyntax[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) {
    const { doc, unstable } = parsePreamble(tokens);
    const found = parseResourceFunction(tokens, doc);
    if (!unstable) functions.push(found);
  }
  return functions;
}

function parseResourceFunction(tokens: Tokens, doc: string | undefined): ResourceFunctionSyntax {
  const { kind, place } = tokens.peek();
  if (!tokens.sees(':', 1)) {
    if (tokens.accept('constructor')) {
      return { ...parseSignature(tokens, { name: 'constructor', doc, place }), role: 'constructor' };
    }
    if (kind !== 'name') throw tokens.unexpected('a function, `constructor` or `}`');
  }
  const name = { ...tokens.name(), doc };
  tokens.expect(':');
  const role = tokens.accept('static') ? 'static' : 'method';
  return { ...parseFunction(tokens, name), role };
}

function parseField(tokens: Tokens): FieldSyntax {
  const name = tokens.name();
  tokens.expect(':');
  return { ...name, type: parseType(tokens) };
}

function parseCase(tokens: Tokens): MemberSyntax {
  const name = tokens.name();
  if (!tokens.accept('(')) return name;
  const type = parseType(tokens);
  tokens.expect(')');
  return { ...name, type };
}

function parseType(tokens: Tokens, depth = 0): TypeSyntax {
  const { kind, text: name, place } = tokens.peek();
  if (depth > MAX_TYPE_DEPTH) throw tooDeep(place);
  if (kind === 'name') return { ...tokens.name(), form: 'name' };

  const [least, most] = ARITIES.get(name) ?? (PRIMITIVES.has(name) ? [0, 0] : []);
  if (least === undefined || most === undefined) throw tokens.unexpected('a type');
  tokens.next();

  const args: (TypeSyntax | undefined)[] = [];
  let fixedLength = false;
  if (least > 0 || (most > 0 && tokens.sees('<'))) {
    tokens.list('<', '>', () => {
      if (name === 'result' && args.length === 0 && tokens.sees(',', 1) && tokens.accept('_')) {
        args.push(undefined);
      } else if (name === 'list' && args.length === 1 && tokens.peek().kind === 'integer') {
        fixedLength = true;
        tokens.next();
      } else {
        args.push(parseType(tokens, depth + 1));
      }
      if (name !== 'tuple' && tokens.sees(',') && tokens.sees('>', 1)) {
        tokens.tolerate(tokens.peek().place, `the types of a \`${name}\` cannot end in a comma`);
      }
    });
    if (least === 0 && args.length === 0) tokens.tolerate(place, `\`${name}<>\` is written \`${name}\``);
  }
  if (args.length < least || args.length > most) {
    const wanted = least === most ? least : args.length < least ? `at least ${least}` : `at most ${most}`;
    throw new WitError(
      `\`${name}\` takes ${wanted} ${String(wanted).endsWith('1') ? 'type' : 'types'}`,
      place,
    );
  }

  if (fixedLength) return { form: 'unsupported', feature: 'fixed-length lists', place };
  if (name === 'future' || name === 'stream' || name === 'error-context') {
    return { form: 'unsupported', feature: `\`${name}\` types`, place };
  }
  return { form: 'builtin', name, place, args };
}
