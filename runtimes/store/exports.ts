import { quoted } from '../core/text.js';
import { Func } from './func.js';
import { Global } from './global.js';
import { Memory } from './memory.js';
import { checkName, refusal } from './refusal.js';
import type { Owner } from './owner.js';
import { Table } from './table.js';
import { Tag } from './tag.js';
import type { Callable } from './trampoline.js';
import type { ExternType } from './types.js';

/**
 * Anything that an instance can import or export. Tell the kinds apart with `instanceof`.
 *
 * @example
 * const found: Extern | undefined = instance.exports.get('memory');
 * if (found instanceof Memory) console.log(found.size);
 */
export type Extern = Func | Memory | Global | Table | Tag;

const NAMES_SHOWN = 12;

function wrap(owner: Owner, name: string, type: ExternType, raw: unknown): Extern {
  switch (type.kind) {
    case 'function':
      return new Func(owner, type, { guest: raw as Callable, name });
    case 'memory':
      return new Memory(owner, type, raw as WebAssembly.Memory);
    case 'global':
      return new Global(owner, type, raw as WebAssembly.Global);
    case 'table':
      return new Table(owner, type, raw as WebAssembly.Table);
    case 'tag':
      return new Tag(owner, type, raw as WebAssembly.Tag);
  }
}

/**
 * An instance's exports. Iterating gives `[name, export]` pairs in the module's order.
 *
 * @example
 * console.log(instance.exports.getFunction('sum').call(5, 37));
 * for (const [name, { type }] of instance.exports) console.log(name, type.kind);
 */
export class Exports implements Iterable<[string, Extern]> {
  readonly #owner: Owner;
  #types: ReadonlyMap<string, ExternType>;
  #raw: Record<string, unknown> | undefined;
  readonly #wrapped = new Map<string, Extern>();

  /** @internal */
  constructor(owner: Owner, types: ReadonlyMap<string, ExternType>, raw: Record<string, unknown>) {
    this.#owner = owner;
    this.#types = types;
    this.#raw = raw;
    owner.onClose(() => {
      this.#raw = undefined;
      this.#wrapped.clear();
    });
  }

  /** The number of exports. */
  get length(): number {
    this.#owner.checkOpen();
    return this.#types.size;
  }

  /** An export of any kind, or `undefined`. The other getters throw a `link` error instead. */
  get(name: string): Extern | undefined {
    const known = this.#wrapped.get(name);
    if (known) return known;
    this.#owner.checkOpen();
    const type = this.#types.get(checkName('name', name));
    if (!type) return undefined;
    const extern = wrap(this.#owner, name, type, this.#raw?.[name]);
    this.#wrapped.set(name, extern);
    return extern;
  }

  /** The function of that name. If there is none, it throws a `link` error. */
  getFunction(name: string): Func {
    return this.require(name, 'function') as Func;
  }

  /** The memory of that name. If there is none, it throws a `link` error. */
  getMemory(name: string): Memory {
    return this.require(name, 'memory') as Memory;
  }

  /** The global of that name. If there is none, it throws a `link` error. */
  getGlobal(name: string): Global {
    return this.require(name, 'global') as Global;
  }

  /** The table of that name. If there is none, it throws a `link` error. */
  getTable(name: string): Table {
    return this.require(name, 'table') as Table;
  }

  /** The exception tag of that name. If there is none, it throws a `link` error. */
  getTag(name: string): Tag {
    return this.require(name, 'tag') as Tag;
  }

  /** Gives `[name, export]` pairs in the module's order. */
  *[Symbol.iterator](): IterableIterator<[string, Extern]> {
    this.#owner.checkOpen();
    for (const name of this.#types.keys()) yield [name, this.require(name)];
  }

  /** @internal */
  require(name: string, kind?: ExternType['kind']): Extern {
    const extern = this.get(name);
    if (!extern) throw refusal('missing', `the module has no export ${quoted(name)}; ${this.#choices(kind)}`);
    if (kind === undefined || extern.type.kind === kind) return extern;
    throw refusal('kind', `the export ${quoted(name)} is a ${extern.type.kind}, not a ${kind}`);
  }

  /** @internal */
  replace(name: string, extern: Extern): void {
    this.#wrapped.set(name, extern);
  }

  #choices(kind: ExternType['kind'] | undefined): string {
    const names = [...this.#types].filter(([, type]) => type.kind === (kind ?? type.kind));
    if (names.length === 0) return `it exports ${kind ? `no ${kind}` : 'nothing'}`;
    const shown = names.slice(0, NAMES_SHOWN).map(([name]) => quoted(name));
    const rest = names.length - shown.length;
    return `it has ${shown.join(', ')}${rest > 0 ? ` and ${rest} more` : ''}`;
  }
}
