// The names that a module may use for a contract's entries, and those that belong to the ABI itself.
import type { EntryDescription } from './description.js';
import type { OutlinedExport } from './outline.js';

/** Opens each name of the Component Model's build target for core modules. */
const PREFIX = 'cm32p2';

// The ABI's own exports, each in wit-bindgen's spelling and the build target's.
export const MEMORY_NAMES: readonly [string, string] = ['memory', 'cm32p2_memory'];
export const ALLOCATOR_NAMES = ['cabi_realloc', 'cm32p2_realloc'] as const;
export const INITIALIZER_NAMES = ['_initialize', 'cm32p2_initialize'] as const;
/** It has the form of a WIT function, so that a component can export it too. */
export const FAILURE_NAMES = ['gims-failure', 'cm32p2||gims-failure'] as const;

/** The fingerprints that an export's name carries, of 20 digits each. */
export function fingerprintsIn(name: string): string[] {
  const digits = /^gims_shapes_([\da-f]+)$/.exec(name)?.[1] ?? '';
  return (digits.length % 20 === 0 && digits.match(/.{20}/g)) || [];
}

/** The export that cleans up after the one called `name`. */
export function cleanUpName(name: string): string {
  return name.startsWith(`${PREFIX}|`) ? `${name}_post` : `cabi_post_${name}`;
}

/**
 * One spelling for the names that WIT tools give a thing: with the prefix or not, and any compatible version.
 * wit-bindgen's C glue has a destructor's name in snake case, and one that is not found would silently never run.
 */
export function standardName(name: string): string {
  if (name === PREFIX) return '$root';
  return name
    .replace(/^cm32p2\|_ex_/, '[export]')
    .replace(/^cm32p2\|([^|]+)\|(.*)_dtor$/, '$1#[dtor]$2')
    .replace(/#\[dtor\][\w-]+$/, (destructor) => destructor.replace(/_/g, '-'))
    .replace(/^cm32p2\|([^|]+)\|/, '$1#')
    .replace(/^cm32p2\|+/, '')
    .replace(/(@\d[\w.-]*)\+[\w.-]+(?=#|$)/, '$1')
    .replace(
      /@(\d[\d.]*)(?=#|$)/,
      (_, version: string) => `@${/^0\.0\.\d+|^0\.\d+|^\d+/.exec(version)?.[0]}`,
    );
}

/** Finds items by their exact name, or by its standard spelling. The last of a name wins. */
class NameIndex<Item> {
  readonly #exact = new Map<string | undefined, Item>();
  readonly #standard = new Map<string, Item>();

  add(name: string | undefined, item: Item): void {
    if (name === undefined) return;
    this.#exact.set(name, item);
    this.#standard.set(standardName(name), item);
  }

  exactly(name: string | undefined): Item | undefined {
    return this.#exact.get(name);
  }

  loosely(name: string | undefined): Item | undefined {
    return name === undefined ? undefined : this.#standard.get(standardName(name));
  }
}

/** Finds what the contract has for the name of an import, or of its module. */
export function contractFinder<Item extends { link: string; wit?: string }>(
  items: readonly Item[],
): (name: string) => Item | undefined {
  const index = new NameIndex<Item>();
  for (const item of items) index.add(item.wit, item);
  for (const item of items) index.add(item.link, item);
  return (name) => index.exactly(name) ?? index.loosely(name);
}

/** Finds the export for a contract's entry. One of the ABI's own is taken only if the contract links it by name. */
export function exportFinder(
  exports: ReadonlyMap<string, OutlinedExport>,
): (entry: EntryDescription) => OutlinedExport | undefined {
  const reserved = new Set<string>([...ALLOCATOR_NAMES, ...INITIALIZER_NAMES, ...FAILURE_NAMES]);
  for (const { name, type } of exports.values()) {
    if (type.kind === 'function') reserved.add(cleanUpName(name));
    if (type.kind === 'memory' && MEMORY_NAMES.includes(name)) reserved.add(name);
  }
  const index = new NameIndex<OutlinedExport>();
  for (const [name, found] of exports) if (!reserved.has(name)) index.add(name, found);

  return ({ link, wit, type }) =>
    index.exactly(link) ??
    (type.kind === 'memory' ? (exports.get(link) ?? exports.get(wit ?? link)) : undefined) ??
    index.exactly(wit) ??
    index.loosely(wit) ??
    index.loosely(link) ??
    exports.get(link);
}
