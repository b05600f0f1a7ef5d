// Reads a type as a contract spells it: `result<list<Color>, string>`.
import { didYouMean, shown, type Diagnostics } from '../diagnostics.js';
import { MAX_TYPE_DEPTH } from '../limits.js';
import type { HandleType, Place, Type } from '../model.js';
import { formatType } from '../types.js';
import { describe } from './form.js';
import type { Node, Scalar } from './tree.js';

/** Stands in for a type that could not be read. No rule objects to it, so one fault gives one problem. */
export const UNREAD: Type = { kind: 'u8' };

const KINDS = [
  'bool',
  'i8',
  'u8',
  'i16',
  'u16',
  'i32',
  'u32',
  'i64',
  'u64',
  'f32',
  'f64',
  'char',
  'string',
  'cstring',
  'result',
] as const;

/** The words that are a type by themselves. */
export const BUILT_IN: ReadonlyMap<string, Type> = new Map<string, Type>([
  ...KINDS.map((kind) => [kind, { kind }] as const),
  ...(['8', '16', '32', '64'] as const).map((bits) => [`s${bits}`, { kind: `i${bits}` }] as const),
  ['bytes', { kind: 'list', element: { kind: 'u8' } }],
]);

const GENERIC = new Map([
  ['list', 'list<T>'],
  ['option', 'option<T>'],
  ['map', 'map<K, V>'],
  ['tuple', 'tuple<A, B, …>'],
  ['result', 'result<T, E>'],
  ['own', 'own<Resource>'],
  ['borrow', 'borrow<Resource>'],
]);

/** What other languages call our types, in lower case. */
const FOREIGN = new Map(
  Object.entries({
    i32: ['int', 'integer', 'int32', 'isize'],
    u32: ['uint', 'uint32', 'usize'],
    i64: ['long', 'int64', 'bigint'],
    u64: ['uint64'],
    u8: ['byte', 'uint8'],
    f32: ['float', 'float32'],
    f64: ['double', 'number', 'float64'],
    bool: ['boolean'],
    string: ['str', 'text'],
    bytes: ['buffer', 'uint8array'],
    list: ['array', 'vec'],
    map: ['dict', 'hashmap'],
    option: ['optional', 'maybe'],
  }).flatMap(([ours, words]) => words.map((word) => [word, ours] as const)),
);

class Malformed extends Error {}

export function readTypeText(node: Node, named: ReadonlyMap<string, Type>, diagnostics: Diagnostics): Type {
  if (node.kind !== 'scalar' || node.text.trim() === '') {
    const hints = {
      mapping: 'define a record, enum, flags or variant under `types`, and use its name here',
      list: 'a list is written `list<T>`, and several values `tuple<A, B>`',
      scalar: undefined,
    };
    diagnostics.error(node.place, `expected a type, not ${describe(node)}`, hints[node.kind]);
    return UNREAD;
  }
  try {
    return new TypeParser(node, named, diagnostics).whole();
  } catch (error) {
    if (error instanceof Malformed) return UNREAD;
    throw error;
  }
}

class TypeParser {
  readonly #tokens = /\s*([\w-]+|\S|$)/uy;
  #token = '';
  #place: Place;

  readonly #node: Scalar;
  readonly #named: ReadonlyMap<string, Type>;
  readonly #diagnostics: Diagnostics;

  constructor(node: Scalar, named: ReadonlyMap<string, Type>, diagnostics: Diagnostics) {
    this.#node = node;
    this.#named = named;
    this.#diagnostics = diagnostics;
    this.#place = node.place;
    this.#advance();
  }

  whole(): Type {
    const type = this.#type(1);
    if (this.#token !== '') this.#expected('the end of the type');
    return type;
  }

  #type(depth: number): Type {
    if (depth > MAX_TYPE_DEPTH)
      this.#fail(`this type is nested deeper than the limit of ${MAX_TYPE_DEPTH} levels`);
    if (!/^\w/.test(this.#token)) this.#expected('a type');
    const [word, place] = [this.#token, this.#place];
    this.#advance();
    if (!this.#take('<')) return BUILT_IN.get(word) ?? this.#named.get(word) ?? this.#unknown(word, place);

    if (word === 'tuple' && this.#take('>')) return { kind: 'tuple', items: [] };
    const items: (Type | undefined)[] = [];
    do items.push(word === 'result' && this.#take('_') ? undefined : this.#type(depth + 1));
    while (this.#take(','));
    if (!this.#take('>')) this.#expected('`,` or `>`');
    const [only, second] = items;
    if ((word === 'own' || word === 'borrow') && only && !second) return this.#handle(word, only, place);
    return applied(word, items) ?? this.#misapplied(word, items.length, place);
  }

  #handle(kind: HandleType['kind'], argument: Type, place: Place): Type {
    if (argument.kind === 'own') return { kind, resource: argument.resource };
    if (argument !== UNREAD) {
      this.#diagnostics.error(
        place,
        `${shown(kind)} takes the name of a resource, which ${shown(formatType(argument))} is not`,
        'a resource is an entry under `imports` or `exports`; other values are copied',
      );
    }
    return UNREAD;
  }

  #unknown(word: string, place: Place): Type {
    const form = GENERIC.get(word);
    if (form)
      this.#diagnostics.error(place, `${shown(word)} needs to say what it holds`, `write \`${form}\``);
    else this.#diagnostics.error(place, `unknown type ${shown(word)}`, () => this.#suggest(word));
    return UNREAD;
  }

  #misapplied(word: string, count: number, place: Place): Type {
    const form = GENERIC.get(word);
    if (form) {
      const given = count === 1 ? 'one type' : `${count} types`;
      this.#diagnostics.error(place, `${shown(word)} cannot take ${given}`, `write \`${form}\``);
    } else {
      const known = BUILT_IN.has(word) || this.#named.has(word);
      const message = known ? `${shown(word)} takes no types in \`<>\`` : `unknown type ${shown(word)}`;
      this.#diagnostics.error(place, message, foreignHint(word) ?? didYouMean(word, GENERIC.keys()));
    }
    return UNREAD;
  }

  #suggest(word: string): string | undefined {
    if (['void', 'unit', 'none', 'null'].includes(word))
      return 'a function with no result leaves `result` out';
    if (word === '_') return '`_` stands for no value only in `result<_, E>`';
    return foreignHint(word) ?? didYouMean(word, [...this.#named.keys(), ...BUILT_IN.keys()]);
  }

  #take(token: string): boolean {
    if (this.#token !== token) return false;
    this.#advance();
    return true;
  }

  #advance(): void {
    this.#token = this.#tokens.exec(this.#node.text)?.[1] ?? '';
    const start = this.#node.textPlace;
    const offset = this.#tokens.lastIndex - this.#token.length;
    if (start) this.#place = { line: start.line, column: start.column + offset };
  }

  #expected(what: string): never {
    const hint = { '[': 'a list is written `list<T>`', '?': 'write `option<T>`' }[this.#token];
    const found = this.#token === '' ? 'but the type ends here' : `not ${shown(this.#token)}`;
    this.#fail(`expected ${what}, ${found}`, hint);
  }

  #fail(message: string, hint?: string): never {
    this.#diagnostics.error(this.#place, message, hint);
    throw new Malformed();
  }
}

function applied(word: string, items: readonly (Type | undefined)[]): Type | undefined {
  const [first, second] = items;
  if (word === 'tuple') return { kind: 'tuple', items: items.filter((item) => item !== undefined) };
  if (items.length > 2) return undefined;
  if (word === 'result') return { kind: 'result', ok: first, err: second };
  if (word === 'map' && first && second) return { kind: 'map', key: first, value: second };
  if (word === 'list' && first && !second) return { kind: 'list', element: first };
  return word === 'option' && first && !second ? { kind: 'option', value: first } : undefined;
}

function foreignHint(word: string): string | undefined {
  const ours = FOREIGN.get(word.toLowerCase());
  return ours && `did you mean ${shown(ours)}?`;
}
