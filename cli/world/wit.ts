// Writes the world of a component as WIT. What it imports of WASI is left out, unless its own functions need that.
import type {
  Component,
  FunctionType,
  Member,
  Resource,
  ValueType,
} from '../../runtimes/components/model.js';
import { MAX_FILE_BYTES, mebibytes } from '../../spec/limits.js';
import type { Direction } from '../../spec/model.js';
import { escaped } from '../../spec/wit/words.js';
import { InputError } from '../support/command.js';
import { blocksOf, braced, type Block, type Blocks } from './blocks.js';

const MEMBER = /^\[(?<role>constructor|method|static)\](?<resource>[^.]+)\.?(?<name>.*)$/;
const LABELLED_KINDS = ['record', 'variant', 'enum', 'flags'];

/** The whole text, with a nested package for each that the world's interfaces belong to. */
export function worldText(component: Component, name: string): string {
  return new WorldWriter(component).write(name);
}

class WorldWriter {
  readonly #blocks: Blocks;
  /** The blocks to write. One of WASI's joins when a handle leads to it. */
  readonly #reached: Set<Block>;
  /** Where each type is defined, and under which name. */
  readonly #homes = new Map<string, { block: Block; name: string }>();
  /** An interface that is imported and exported has each type twice. This leads from the second key to the first. */
  readonly #twins = new Map<string, string>();
  /** Types share their parts, so a small component can stand for an endless text. */
  #room = MAX_FILE_BYTES;

  constructor(component: Component) {
    this.#blocks = blocksOf(component);
    this.#reached = new Set(this.#blocks.all.filter((block) => !block.isLeftToWasi));
    for (const block of this.#blocks.all) this.#survey(block);
  }

  write(name: string): string {
    for (const block of this.#reached) this.#fill(block);
    const { world, all } = this.#blocks;
    const interfaces = all.filter((block) => block !== world && this.#reached.has(block));
    const links = interfaces.flatMap((block) => block.linesInWorld());
    const packages = new Map<string, string[][]>();
    for (const block of interfaces) {
      if (!block.address) continue;
      const members = packages.get(block.address.owner) ?? [];
      packages.set(block.address.owner, members);
      members.push(braced(`interface ${block.address.name}`, block.lines()));
    }
    const parts = [
      ['package root:component;'],
      braced(`world ${escaped(name)}`, [...links, ...world.lines()]),
      ...[...packages].map(([owner, members]) => braced(`package ${owner}`, members.flat())),
    ];
    return `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`;
  }

  #survey(block: Block): void {
    const firstKeys = new Map<string, string>();
    for (const { type, name } of block.types) {
      const key = keyOf(type, block);
      const first = firstKeys.get(name);
      if (first !== undefined && block.address) this.#twins.set(key, first);
      else firstKeys.set(name, key);
      if (type.kind === 'resource' && !this.#homes.has(key)) this.#homes.set(key, { block, name });
    }
  }

  #fill(block: Block): void {
    for (const { type } of block.types) this.#nameIn(block, type);
    for (const { name, type, direction } of block.functions) this.#addFunction(block, name, type, direction);
  }

  #addFunction(block: Block, link: string, type: FunctionType, direction: Direction): void {
    const { role, resource, name = link } = MEMBER.exec(link)?.groups ?? {};
    const params = type.params
      .slice(role === 'method' ? 1 : 0)
      .map(({ label, type }) => `${escaped(label)}: ${this.#spell(block, type)}`);
    const result = role === 'constructor' && type.result?.kind === 'own' ? undefined : type.result;
    const signature = `(${params.join(', ')})${result ? ` -> ${this.#spell(block, result)}` : ''};`;
    const head =
      role === 'constructor' ? role : `${escaped(name)}: ${role === 'static' ? 'static ' : ''}func`;
    if (resource !== undefined) block.addMember(resource, head + signature);
    else block.add(`${block === this.#blocks.world ? `${direction} ` : ''}${head}${signature}`);
  }

  #spell(block: Block, type: ValueType | undefined): string {
    if (!type) return '_';
    const isNamed = type.name !== undefined || LABELLED_KINDS.includes(type.kind);
    return this.#counted(isNamed ? escaped(this.#nameIn(block, type)) : this.#spellOut(block, type));
  }

  #counted(text: string): string {
    this.#room -= text.length;
    if (this.#room >= 0) return text;
    throw new InputError(`the component's types take more than ${mebibytes(MAX_FILE_BYTES)} to write out`);
  }

  #spellOut(block: Block, { kind, members, resource }: ValueType): string {
    if (resource) {
      const name = escaped(this.#nameIn(block, resource));
      return kind === 'own' ? name : `borrow<${name}>`;
    }
    const parts = members.map(({ type }) => this.#spell(block, type));
    while (parts.at(-1) === '_') parts.pop();
    return kind.replace(/^i(?=\d)/, 's') + (parts.length > 0 ? `<${parts.join(', ')}>` : '');
  }

  /** What `block` calls a type, which it gains a definition or a `use` of if it has none yet. */
  #nameIn(block: Block, type: ValueType | Resource): string {
    const key = this.#twins.get(keyOf(type, block)) ?? keyOf(type, block);
    const known = block.nameOf(key);
    if (known !== undefined) return known;
    const home = this.#homes.get(key);
    const name = block.claim(key, home?.name ?? ('name' in type ? type.name : undefined) ?? 'unnamed');
    const path = home?.block === block ? undefined : home?.block.pathFrom(block);
    if (home && path) {
      this.#reached.add(home.block);
      const renamed = name === home.name ? '' : ` as ${escaped(name)}`;
      block.add(`use ${path}.{${escaped(home.name)}${renamed}};`);
    } else if (type.kind === 'resource') {
      block.addResource(name);
    } else {
      if (block.address) this.#homes.set(key, { block, name });
      block.add(this.#counted(this.#definition(block, escaped(name), type)));
    }
    return name;
  }

  #definition(block: Block, name: string, type: ValueType): string {
    if (!LABELLED_KINDS.includes(type.kind)) return `type ${name} = ${this.#spellOut(block, type)};`;
    const spellMember = ({ label = '', type: part }: Member): string => {
      if (!part) return escaped(label);
      const text = this.#spell(block, part);
      return escaped(label) + (type.kind === 'record' ? `: ${text}` : `(${text})`);
    };
    return `${type.kind} ${name} { ${type.members.map(spellMember).join(', ')} }`;
  }
}

/** A component does not say where a type of values comes from, so equal ones of one name are taken to be the same. */
function keyOf(type: ValueType | Resource, { isLeftToWasi }: Block): string {
  return type.kind === 'resource' ? String(type.id) : `${type.id} ${type.name} ${isLeftToWasi}`;
}
