// YAML as the contract reader sees it: scalars as typed, aliases and merges resolved, every node placed.
import { isAlias, isMap, isScalar, isSeq, type Alias, type ParsedNode, type YAMLMap } from 'yaml';
import { didYouMean, shown, type Diagnostics } from '../diagnostics.js';
import { MAX_ALIAS_EXPANSION, mebibytes } from '../limits.js';
import type { Place } from '../model.js';

export interface Scalar {
  readonly kind: 'scalar';
  readonly place: Place;
  /** As typed: `1.10` and `null` are text like any other. */
  readonly text: string;
  /** Not quoted, so it may also be read as a number, a boolean or nothing. */
  readonly plain: boolean;
  /** Where `text` starts, if the file holds it letter for letter. */
  readonly textPlace?: Place | undefined;
}

export interface Pair {
  readonly key: Scalar;
  readonly value: Node;
  /** Within braces and with no colon: often the rest of a text that held a comma. */
  readonly bare: boolean;
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly place: Place;
  readonly pairs: ReadonlyMap<string, Pair>;
}

export interface List {
  readonly kind: 'list';
  readonly place: Place;
  readonly items: readonly Node[];
}

export type Node = Scalar | Mapping | List;

export function isNothing(node: Node): boolean {
  return node.kind === 'scalar' && node.plain && ['', '~', 'null'].includes(node.text);
}

/** Thrown, after the problem is reported, where reading on would only mislead. */
export class Unreadable extends Error {}

export class TreeBuilder {
  /** `undefined` while the anchored node is still being read. */
  readonly #anchors = new Map<string, { node: Node; size: number } | undefined>();
  /** Characters so far with aliases written out, and the aliases' share of them. */
  #size = 0;
  #expansion = 0;

  readonly #text: string;
  readonly #placeAt: (offset: number) => Place;
  readonly #diagnostics: Diagnostics;

  constructor(text: string, placeAt: (offset: number) => Place, diagnostics: Diagnostics) {
    this.#text = text;
    this.#placeAt = placeAt;
    this.#diagnostics = diagnostics;
  }

  build(source: ParsedNode): Node {
    if (isAlias(source)) return this.#follow(source);
    const sizeBefore = this.#size;
    if (source.anchor) this.#anchors.set(source.anchor, undefined);
    const node = this.#convert(source);
    this.#size += 2 + (node.kind === 'scalar' ? node.text.length : 0);
    if (source.anchor) this.#anchors.set(source.anchor, { node, size: this.#size - sizeBefore });
    return node;
  }

  #convert(source: Exclude<ParsedNode, Alias.Parsed>): Node {
    const [start] = source.range;
    const place = this.#placeAt(start);
    if (isMap(source)) return { kind: 'mapping', place, pairs: this.#pairs(source) };
    if (isSeq(source)) return { kind: 'list', place, items: source.items.map((item) => this.build(item)) };
    const text = source.source;
    const textStart = source.type === 'PLAIN' ? start : start + 1;
    const textPlace = this.#text.startsWith(text, textStart) ? this.#placeAt(textStart) : undefined;
    const plain = source.type === 'PLAIN' && source.tag !== 'tag:yaml.org,2002:str';
    return { kind: 'scalar', place, text, plain, textPlace };
  }

  #follow(alias: Alias.Parsed): Node {
    const place = this.#placeAt(alias.range[0]);
    const name = shown(`*${alias.source}`);
    const target = this.#anchors.get(alias.source);
    if (!target && this.#anchors.has(alias.source)) {
      this.#refuse(place, `the alias ${name} is inside the value that it stands for`);
    }
    if (!target) {
      const hint = didYouMean(alias.source, this.#anchors.keys()) ?? 'text that starts with `*` needs quotes';
      this.#refuse(place, `the alias ${name} has no anchor before it`, hint);
    }
    this.#size += target.size;
    this.#expansion += target.size;
    if (this.#expansion > MAX_ALIAS_EXPANSION) {
      this.#refuse(place, `aliases expand to more than the limit of ${mebibytes(MAX_ALIAS_EXPANSION)}`);
    }
    return target.node;
  }

  #pairs(source: YAMLMap.Parsed): Map<string, Pair> {
    const pairs = new Map<string, Pair>();
    const merged = new Set<string>();
    for (const item of source.flow ? rejoinTypes(source.items) : source.items) {
      const key = this.build(item.key);
      const value: Node = item.value
        ? this.build(item.value)
        : { kind: 'scalar', place: key.place, text: '', plain: true };
      if (key.kind !== 'scalar') {
        this.#diagnostics.error(key.place, `a key must be a name, not a ${key.kind}`);
      } else if (key.plain && key.text === '<<') {
        for (const pair of this.#pairsToMerge(value)) {
          if (pairs.has(pair.key.text)) continue;
          pairs.set(pair.key.text, pair);
          merged.add(pair.key.text);
        }
      } else if (pairs.has(key.text) && !merged.delete(key.text)) {
        const hint = `the first is on line ${pairs.get(key.text)?.key.place.line}`;
        this.#diagnostics.error(key.place, `duplicate key ${shown(key.text)}`, hint);
      } else {
        pairs.set(key.text, { key, value, bare: !item.value });
      }
    }
    return pairs;
  }

  #pairsToMerge(value: Node): Pair[] {
    return (value.kind === 'list' ? value.items : [value]).flatMap((each) => {
      if (each.kind === 'mapping') return [...each.pairs.values()];
      this.#diagnostics.error(each.place, '`<<` merges a mapping or a list of mappings');
      return [];
    });
  }

  #refuse(place: Place, message: string, hint?: string): never {
    this.#diagnostics.error(place, message, hint);
    throw new Unreadable();
  }
}

type Item = YAMLMap.Parsed['items'][number];

/** YAML reads `{ m: map<string, u32> }` as `m: map<string` and a key `u32>`. This puts them back together. */
function rejoinTypes(items: readonly Item[]): Item[] {
  const kept: Item[] = [];
  let unclosed = 0;
  for (const item of items) {
    const previous = kept.at(-1)?.value;
    if (unclosed > 0 && isScalar(previous) && !item.value && isScalar(item.key)) {
      previous.source += `, ${item.key.source}`;
      unclosed += unclosedBrackets(item.key.source);
      continue;
    }
    kept.push(item);
    const text = isScalar(item.value) && item.value.type === 'PLAIN' ? item.value.source : '';
    unclosed = /^[\w-]+\s*</.test(text) ? unclosedBrackets(text) : 0;
  }
  return kept;
}

function unclosedBrackets(text: string): number {
  return text.split('<').length - text.split('>').length;
}
