// Validates the tree one mapping at a time, so that a fault in one entry hides none in the others.
import * as v from 'valibot';
import { didYouMean, oneOf, shown, type Diagnostics } from '../diagnostics.js';
import type { Named } from '../model.js';
import { Name } from '../shape.js';
import { isNothing, type Node, type Pair, type Scalar } from './tree.js';

interface Shape<Key extends string> {
  readonly entries: Record<Key, v.GenericSchema>;
}

/** Words that people bring from other formats, and the keys that they may mean. */
const SYNONYMS = new Map(
  Object.entries({
    doc: ['description', 'docs', 'comment', 'summary'],
    params: ['parameters', 'args', 'arguments', 'input', 'inputs'],
    result: ['returns', 'return', 'output', 'outputs'],
    record: ['struct', 'fields', 'object', 'properties'],
    variant: ['union', 'oneOf'],
    type: ['alias'],
    constructor: ['new', 'init'],
    statics: ['static'],
    exports: ['functions'],
    constants: ['consts'],
    mutable: ['mut'],
    min: ['initial', 'minimum'],
    max: ['maximum'],
  }).flatMap(([key, words]) => words.map((word) => [word, key] as const)),
);

/** A mapping with fixed keys, checked against its shape. */
export class Form<Key extends string> {
  readonly #pairs: ReadonlyMap<string, Pair>;
  readonly #shape: Shape<Key>;
  readonly #diagnostics: Diagnostics;

  /** `what` names the mapping in messages: "a function". */
  constructor(node: Node, shape: Shape<Key>, what: string, diagnostics: Diagnostics) {
    this.#shape = shape;
    this.#diagnostics = diagnostics;
    this.#pairs = node.kind === 'mapping' ? node.pairs : new Map();

    const keys = Object.keys(shape.entries) as Key[];
    if (node.kind !== 'mapping' && !isNothing(node)) {
      diagnostics.error(
        node.place,
        `${what} must be a mapping, not ${describe(node)}`,
        hintForKeys(node, keys),
      );
      return;
    }
    const absent = keys.filter((key) => !this.#pairs.has(key));
    const suggested = new Set<string | undefined>();
    for (const pair of this.#pairs.values()) {
      if (Object.hasOwn(shape.entries, pair.key.text)) continue;
      const hint = hintForKey(pair, absent, keys);
      suggested.add(hint);
      diagnostics.error(pair.key.place, `unknown key ${shown(pair.key.text)} in ${what}`, hint);
    }
    for (const key of absent) {
      if (v.is(shape.entries[key], undefined) || suggested.has(`did you mean ${shown(key)}?`)) continue;
      diagnostics.error(node.place, `${what} needs the key ${shown(key)}`);
    }
  }

  /** The value under `key`, unless it is absent, or may be and is empty. */
  node(key: Key): Node | undefined {
    const node = this.#pairs.get(key)?.value;
    return node && isNothing(node) && v.is(this.#shape.entries[key], undefined) ? undefined : node;
  }

  /** The scalar under `key`, if its shape allows it. */
  scalar(key: Key): Scalar | undefined {
    const node = this.node(key);
    if (!node) return undefined;
    const [issue] = v.safeParse(this.#shape.entries[key], valueOf(node)).issues ?? [];
    if (!issue && node.kind === 'scalar') return node;
    const hint = issue?.message === 'text' ? 'text that starts with `[` or `{` needs quotes' : undefined;
    this.#diagnostics.error(
      node.place,
      `${shown(key)} must be ${issue?.message}, not ${describe(node)}`,
      hint,
    );
    return undefined;
  }

  text(key: Key): string | undefined {
    return this.scalar(key)?.text;
  }

  flag(key: Key): boolean | undefined {
    const node = this.scalar(key);
    return node && valueOf(node) === true;
  }
}

/** The pairs of a mapping from names to things; `example` shows one. */
export function pairsOf(
  node: Node | undefined,
  what: string,
  example: string,
  diagnostics: Diagnostics,
): Pair[] {
  if (!node || isNothing(node)) return [];
  if (node.kind === 'mapping') return [...node.pairs.values()];
  diagnostics.error(
    node.place,
    `${what} must be a mapping, not ${describe(node)}`,
    `write it as in \`${example}\``,
  );
  return [];
}

/** The name that `node` spells. A bad one is reported and still returned, so that reading goes on. */
export function nameOf(node: Node, diagnostics: Diagnostics, hint?: string): Named {
  if (node.kind !== 'scalar' || node.text === '') {
    diagnostics.error(node.place, `expected a name, not ${describe(node)}`, hint);
    return { name: '', place: node.place };
  }
  const [issue] = v.safeParse(Name, node.text).issues ?? [];
  if (issue) {
    const cause = hintForTypo(node.text) ?? hint;
    diagnostics.error(node.place, `${shown(node.text)} is not a valid name: ${issue.message}`, cause);
  }
  return { name: node.text, place: node.place };
}

export function describe(node: Node): string {
  if (node.kind !== 'scalar') return `a ${node.kind}`;
  if (node.text === '') return 'nothing';
  return node.plain ? shown(node.text) : `the text ${shown(node.text)}`;
}

/** The value that YAML 1.2 gives a node; the reader itself goes by the text. */
export function valueOf(node: Node): unknown {
  if (node.kind !== 'scalar') return {};
  if (node.plain && /^(true|false)$/i.test(node.text)) return node.text.toLowerCase() === 'true';
  return node.plain && /^(-?\d+(\.\d+)?|0x[\da-fA-F]+)$/.test(node.text) ? Number(node.text) : node.text;
}

function hintForKey({ key, bare }: Pair, absent: readonly string[], keys: readonly string[]): string {
  const synonym = SYNONYMS.get(key.text);
  if (synonym !== undefined && absent.includes(synonym)) return `did you mean ${shown(synonym)}?`;
  if (key.text === 'optional' && keys.includes('link')) return 'only an export can be optional';
  if (['constructor', 'methods', 'statics'].includes(key.text)) {
    if (keys.includes('resource')) return 'indent it, so that it stands under `resource`';
    if (keys.includes('params') && keys.includes('link'))
      return 'to make this entry a resource, put it under `resource`';
  }
  return (
    hintForTypo(key.text) ??
    (bare ? 'within `{ }`, text that holds a comma needs quotes' : didYouMean(key.text, absent)) ??
    `expected ${oneOf(keys.filter((each) => each !== '$schema'))}`
  );
}

function hintForKeys(node: Node, keys: readonly string[]): string {
  const typo = node.kind === 'scalar' ? hintForTypo(node.text) : undefined;
  return typo ?? `its keys are ${oneOf(keys.filter((each) => each !== '$schema'))}`;
}

function hintForTypo(text: string): string | undefined {
  if (/^[\u00a0\u3000]/.test(text)) return 'this is a non-breaking or wide space; YAML needs plain spaces';
  if (/^[\w-]+:\S/.test(text)) return 'a colon needs a plain space after it';
  return text.startsWith('//') ? 'a comment starts with `#`' : undefined;
}
