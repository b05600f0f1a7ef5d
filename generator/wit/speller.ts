// Writes the items of one interface or world, and notes what they take from other interfaces.
import type { Contract, FunctionEntry, Named, NamedType, Resource, Type } from '../../spec/model.js';
import { isFallibleConstructor, membersOfResource } from '../../spec/resources.js';
import { childrenOf, isNamed, isScalar } from '../../spec/types.js';
import { escaped, PRIMITIVES } from '../../spec/wit/words.js';
import { block, bullet, comment, paragraphs, type Lines } from './lines.js';
import { identifier, type FreeNames } from './names.js';
import type { Definition } from './placement.js';

export interface Package {
  readonly contract: Contract;
  readonly names: FreeNames;
  /** The name of each definition's interface. */
  readonly homes: ReadonlyMap<Definition, string>;
}

const WIT_SPELLINGS = new Map<string, string>([...PRIMITIVES].map(([word, kind]) => [kind, word]));

export class Speller {
  readonly #package: Package;
  readonly #interface: string | undefined;
  readonly #used = new Map<string, Set<string>>();

  /** The world has no `interfaceName`. */
  constructor(within: Package, interfaceName?: string) {
    this.#package = within;
    this.#interface = interfaceName;
  }

  /** The `use` lines for all that has been written so far. */
  uses(): Lines {
    return [...this.#used].map(([home, names]) => `use ${home}.{${[...names].sort().join(', ')}};`).sort();
  }

  definition(definition: Definition): Lines {
    const lines = 'kind' in definition ? this.#namedType(definition) : this.#resource(definition);
    return [...comment(definition.doc), ...lines];
  }

  function(entry: FunctionEntry & { readonly optional?: boolean }, prefix = ''): Lines {
    const role = entry.member?.role;
    const params = entry.params.slice(role === 'method' ? 1 : 0);
    const paramList = params.map((param) => `${identifier(param)}: ${this.#type(param.type)}`).join(', ');
    const result = role === 'constructor' && !isFallibleConstructor(entry) ? undefined : entry.result;
    const head =
      role === 'constructor' ? role : `${identifier(entry)}: ${role === 'static' ? 'static ' : ''}func`;
    // WIT keeps no docs on parameters.
    const paramDocs = params.flatMap((param) => (param.doc ? bullet(identifier(param), param.doc) : []));
    const note = entry.optional ? 'Optional: a gims host does not require it.' : undefined;
    return [
      ...comment(entry.doc, paramDocs.join('\n'), note),
      `${prefix}${head}(${paramList})${result ? ` -> ${this.#type(result)}` : ''};`,
    ];
  }

  #resource(resource: Resource): Lines {
    const head = `resource ${this.#name(resource)}`;
    const members = membersOfResource(this.#package.contract, resource).map((entry) => this.function(entry));
    return members.length === 0 ? [`${head};`] : block(head, paragraphs(members));
  }

  #namedType(type: NamedType): Lines {
    const members = <Member extends Named>(
      all: readonly Member[],
      after?: (member: Member) => string,
    ): Lines =>
      block(
        `${type.kind} ${this.#name(type)}`,
        all.flatMap((member) => [...comment(member.doc), `${identifier(member)}${after?.(member) ?? ''},`]),
      );
    switch (type.kind) {
      case 'alias':
        return [`type ${this.#name(type)} = ${this.#type(type.target)};`];
      case 'record':
        return members(type.fields, (field) => `: ${this.#type(field.type)}`);
      case 'variant':
        return members(type.cases, (each) => (each.type ? `(${this.#type(each.type)})` : ''));
      case 'enum':
        return members(type.cases);
      case 'flags':
        return members(type.flags);
    }
  }

  #type(type: Type): string {
    if (isNamed(type)) return this.#name(type);
    if (isScalar(type)) return WIT_SPELLINGS.get(type.kind) ?? type.kind;
    const parts = childrenOf(type)
      .map((child) => this.#type(child))
      .join(', ');
    switch (type.kind) {
      // A contract with a `cstring` has been refused by now.
      case 'cstring':
      case 'string':
        return type.kind;
      case 'list':
      case 'tuple':
      case 'option':
        return `${type.kind}<${parts}>`;
      case 'map':
        // WIT's own `map` has the same layout, but is an extension that runtimes must opt in to.
        return `list<tuple<${parts}>>`;
      case 'result':
        return type.ok ? `result<${parts}>` : type.err ? `result<_, ${parts}>` : 'result';
      case 'own':
        return this.#name(type.resource);
      case 'borrow':
        return `borrow<${this.#name(type.resource)}>`;
    }
  }

  #name(definition: Definition): string {
    const { names, homes } = this.#package;
    const free = names.definitions.get(definition) ?? identifier(definition);
    const atHome = 'kind' in definition ? free : escaped(definition.link);
    const home = homes.get(definition);
    if (home === undefined || home === this.#interface) return atHome;
    const used = this.#used.get(home) ?? new Set();
    this.#used.set(home, used.add(atHome === free ? free : `${atHome} as ${free}`));
    return free;
  }
}
