import { quoted } from '../core/text.js';
import type { WasiProvider } from '../core/wasi-provider.js';
import type { Extern } from './exports.js';
import { beneath, ExternBase } from './extern.js';
import { Untyped } from './func.js';
import { checkName, wrongValue } from './refusal.js';
import type { Callable } from './trampoline.js';

/** A plain function takes its signature from the module that imports it. */
export type Importable = Extern | ((...args: never[]) => unknown);

/** An object's own entries, or pairs such as a `Map` or another instance's `exports`. */
export type Entries<Item> = Readonly<Record<string, Item>> | Iterable<readonly [string, Item]>;

export function entriesOf<Item>(what: string, entries: Entries<Item>): (readonly [string, Item])[] {
  if (typeof entries !== 'object' || entries === null) throw wrongValue(what, 'an object', entries);
  if (!(Symbol.iterator in entries)) return Object.entries(entries);
  return Array.from(entries, (pair) => {
    if (Array.isArray(pair) && typeof pair[0] === 'string') return pair;
    throw wrongValue(what, 'pairs of a name and a value', pair);
  });
}

type Entry = Extern | Untyped;

function isWasi(value: unknown): value is WasiProvider {
  const { signature, open } = Object(value) as Partial<WasiProvider>;
  return typeof signature === 'function' && typeof open === 'function';
}

/**
 * What instances import, by namespace and name. A later entry overrides an earlier one. Any number of
 * instances can share one import object.
 *
 * @example
 * const imports = new ImportObject().register('env', { sum: (a: number, b: number) => a + b });
 * const instance = new Instance(module, imports.extend(new Wasi()));
 */
export class ImportObject {
  readonly #namespaces = new Map<string, Map<string, Entry>>();
  /** Latest first. An entry that one of these overrides is removed, so entries are looked up first. */
  #wasis: WasiProvider[] = [];

  /** Adds entries to a namespace. A plain function is called with `entries` as `this`. */
  register(namespace: string, entries: Entries<Importable>): this;
  /** @internal */
  register(namespace: string, entries: Entries<unknown>): this;
  register(namespace: string, entries: Entries<unknown>): this {
    checkName('namespace', namespace);
    const checked = entriesOf(`the imports of ${quoted(namespace)}`, entries).map(([name, given]) => {
      const entry = beneath(given);
      if (entry instanceof ExternBase || entry instanceof Untyped) return [name, entry as Entry] as const;
      if (typeof entry === 'function') {
        return [name, new Untyped(() => (entry as Callable).bind(entries))] as const;
      }
      const expected = 'a function, memory, global, table or tag';
      throw wrongValue(`the import ${quoted(`${namespace}.${name}`)}`, expected, given);
    });
    this.#add(namespace, checked);
    return this;
  }

  /** Whether anything was added under `namespace`. */
  containsNamespace(namespace: string): boolean {
    return this.#namespaces.has(namespace) || this.#wasiFor(namespace, 'proc_exit') !== undefined;
  }

  /** Adds all that `other` holds now: another import object, or a `Wasi` from `gims/wasi`. */
  extend(other: ImportObject | WasiProvider): this {
    if (other === this) return this;
    if (other instanceof ImportObject) {
      for (const wasi of other.#wasis.toReversed()) this.extend(wasi);
      for (const [namespace, entries] of other.#namespaces) this.#add(namespace, entries);
    } else if (isWasi(other)) {
      this.#wasis = [other, ...this.#wasis.filter((wasi) => wasi !== other)];
      for (const [namespace, entries] of this.#namespaces) {
        // A host's own interfaces of WASI 0.2 stay its own, as they do with generated bindings.
        if (namespace.includes(':')) continue;
        for (const name of entries.keys()) if (other.signature(namespace, name)) entries.delete(name);
      }
    } else {
      throw wrongValue('the imports to add', 'an ImportObject or a Wasi', other);
    }
    return this;
  }

  /** @internal */
  get hasWasi(): boolean {
    return this.#wasis.length > 0;
  }

  /** @internal */
  find(namespace: string, name: string): Entry | WasiProvider | undefined {
    return this.#namespaces.get(namespace)?.get(name) ?? this.#wasiFor(namespace, name);
  }

  #wasiFor(namespace: string, name: string): WasiProvider | undefined {
    return this.#wasis.find((wasi) => wasi.signature(namespace, name));
  }

  #add(namespace: string, entries: Iterable<readonly [string, Entry]>): void {
    const known = this.#namespaces.get(namespace) ?? new Map<string, Entry>();
    for (const [name, entry] of entries) known.set(name, entry);
    this.#namespaces.set(namespace, known);
  }
}
