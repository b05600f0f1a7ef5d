// Reads the `types` section, and whatever else refers to types.
import { shown, type Diagnostics } from '../diagnostics.js';
import type { Case, Field, Named, NamedType, Resource, Type } from '../model.js';
import { pascalCase } from '../names.js';
import * as shape from '../shape.js';
import { describe, Form, nameOf, pairsOf, valueOf } from './form.js';
import { isNothing, type Mapping, type Node, type Pair } from './tree.js';
import { BUILT_IN, readTypeText, UNREAD } from './type-text.js';

type Marker = keyof typeof shape.DEFINITIONS;
type Body<T = NamedType> = T extends NamedType ? Omit<T, 'name' | 'place'> : never;

const MARKERS = Object.keys(shape.DEFINITIONS) as Marker[];
const UNREAD_BODY = { kind: 'alias', target: UNREAD } as const;

export class TypeReader {
  /** In the order written. They may still be recursive or too large: the rules see to that. */
  readonly types: NamedType[];
  readonly #byName = new Map<string, Type>();
  readonly #diagnostics: Diagnostics;

  constructor(section: Node | undefined, resources: readonly Resource[], diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    for (const resource of resources) this.#byName.set(resource.name, { kind: 'own', resource });
    // Every type exists before any is read, so the order of definitions does not matter.
    const declared = pairsOf(section, '`types`', 'Id: u64', diagnostics).map(
      ({ key, value }) => [this.#declare(typeNameOf(key, diagnostics)), value] as const,
    );
    this.types = declared.map(([type, node]) => Object.assign(type, this.#body(node)));
  }

  type(node: Node | undefined): Type {
    return node ? readTypeText(node, this.#byName, this.#diagnostics) : UNREAD;
  }

  /** A record's field or a function's parameter. */
  field({ key, value, bare }: Pair, what: string): Field {
    const named = nameOf(key, this.#diagnostics);
    // `x:u8` is one mistake, which the name has reported.
    if (bare && key.text.includes(':')) return { ...named, type: UNREAD };
    if (value.kind !== 'mapping' || definesType(value)) return { ...named, type: this.type(value) };
    const form = new Form(value, shape.Field, what, this.#diagnostics);
    return { ...named, doc: form.text('doc'), type: this.type(form.node('type')) };
  }

  #declare(named: Named): NamedType {
    const type = named as NamedType;
    this.#byName.set(type.name, type);
    return type;
  }

  #body(node: Node): Body {
    if (node.kind !== 'mapping') return { kind: 'alias', target: this.type(node) };
    const resource = node.pairs.get('resource');
    if (resource) {
      const hint = "put the host's in a module under `imports`, and the guest's under `exports`";
      this.#diagnostics.error(
        resource.key.place,
        'a resource is an entry, whose place says who implements it',
        hint,
      );
      return UNREAD_BODY;
    }
    const [marker, second] = MARKERS.filter((key) => node.pairs.has(key));
    if (marker === undefined || second !== undefined) {
      this.#reportMarkers(node, second && `a type cannot have both \`${marker}\` and \`${second}\``);
      return UNREAD_BODY;
    }
    const form = new Form<string>(node, shape.DEFINITIONS[marker], 'a type', this.#diagnostics);
    return { ...this.#members(marker, form.node(marker) ?? node), doc: form.text('doc') };
  }

  #reportMarkers(node: Mapping, conflict: string | undefined): void {
    const keys = Object.fromEntries([...MARKERS, 'doc'].map((key) => [key, shape.Documented.entries.doc]));
    new Form(node, { entries: keys }, 'a type', this.#diagnostics);
    if (conflict) this.#diagnostics.error(node.place, conflict);
    else if ([...node.pairs.keys()].every((key) => key === 'doc')) {
      this.#diagnostics.error(
        node.place,
        'a type needs one of `record`, `enum`, `flags`, `variant` or `type`',
      );
    }
  }

  #members(marker: Marker, node: Node): Body {
    if (marker === 'type') return { kind: 'alias', target: this.type(node) };
    const labelled = marker === 'enum' || marker === 'flags';
    const examples = { record: '{ x: f64, y: f64 }', variant: '{ circle: f64, dot: null }' };
    const example = `${marker}: ${labelled ? '[first, second]' : examples[marker]}`;
    const isList = labelled && node.kind === 'list';
    if (labelled && node.kind === 'scalar' && !isNothing(node)) {
      this.#diagnostics.error(
        node.place,
        `${shown(marker)} must be a list, not ${describe(node)}`,
        `write it as in \`${example}\``,
      );
      return UNREAD_BODY;
    }
    const pairs = isList ? [] : pairsOf(node, shown(marker), example, this.#diagnostics);
    if (!isList && node.kind !== 'mapping' && !isNothing(node)) return UNREAD_BODY;

    if (marker === 'record')
      return { kind: marker, fields: pairs.map((pair) => this.field(pair, 'a field')) };
    if (marker === 'variant') return { kind: marker, cases: pairs.map((pair) => this.#case(pair)) };
    const hint = `to document them, write a mapping: \`${marker}: { first: { doc: … }, second: null }\``;
    const labels = isList
      ? node.items.map((item) => nameOf(item, this.#diagnostics, item.kind === 'mapping' ? hint : undefined))
      : pairs.map((pair, index) => this.#label(pair, pairs[index - 1]?.value));
    return marker === 'enum' ? { kind: marker, cases: labels } : { kind: marker, flags: labels };
  }

  #case({ key, value }: Pair): Case {
    const named = nameOf(key, this.#diagnostics);
    if (isNothing(value)) return named;
    if (value.kind !== 'mapping' || definesType(value)) return { ...named, type: this.type(value) };
    const form = new Form(value, shape.Case, 'a case', this.#diagnostics);
    const payload = form.node('type');
    return { ...named, doc: form.text('doc'), type: payload && this.type(payload) };
  }

  #label({ key, value, bare }: Pair, previous: Node | undefined): Named {
    if (bare && previous?.kind === 'scalar' && previous.plain && !isNothing(previous)) {
      const hint = 'quote a doc that holds a comma, or write `: null` after a name';
      this.#diagnostics.error(key.place, `${shown(key.text)} may be a name or the rest of a doc`, hint);
      return { name: '' };
    }
    const named = nameOf(key, this.#diagnostics);
    if (value.kind !== 'scalar' || isNothing(value)) {
      return {
        ...named,
        doc: new Form(value, shape.Documented, 'a case or flag', this.#diagnostics).text('doc'),
      };
    }
    if (typeof valueOf(value) !== 'string') {
      const hint = 'they are numbered from 0 in the order written; for other numbers, use `constants`';
      this.#diagnostics.error(value.place, 'a case or flag cannot be given a value', hint);
    }
    return { ...named, doc: value.text };
  }
}

/** The name of a type or a resource, changed if it is that of a built-in type. */
export function typeNameOf(key: Node, diagnostics: Diagnostics): Named {
  const { name, place } = nameOf(key, diagnostics);
  if (!BUILT_IN.has(name)) return { name, place };
  // Every target capitalises type names anyway, so only the contract's own spelling changes.
  const hint = `write ${shown(pascalCase(name))} to use this one`;
  diagnostics.warn(place, `${shown(name)} still means the built-in type wherever it is used`, hint);
  return { name: pascalCase(name), place };
}

function definesType(node: Mapping): boolean {
  return MARKERS.some((key) => key !== 'type' && node.pairs.has(key));
}
