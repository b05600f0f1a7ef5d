// Everything that a world imports and exports, once its `include`s and `use`s are followed.
import type { Named } from '../model.js';
import { definedTwice, type Packages, type Container } from './packages.js';
import {
  fullName,
  resourcesIn,
  type Extern,
  type Flaw,
  type FunctionSyntax,
  type Include,
  type InterfaceSyntax,
  type Rename,
  type WorldSyntax,
} from './syntax.js';
import { WitError } from './tokens.js';

/** A world counts each time it is included, so a few lines could otherwise ask for billions. */
const MAX_WORLD_ITEMS = 100_000;
const MAX_INCLUDE_DEPTH = 100;

/** A world as it is included. Each renaming of its resources makes other resources of them. */
export interface Inclusion {
  readonly container: Container<WorldSyntax>;
  /** The new name of each resource that is renamed, by its own. */
  readonly renames: ReadonlyMap<string, string>;
}

export interface WorldFunction extends Named {
  readonly link: string;
  readonly syntax: FunctionSyntax;
  readonly inclusion: Inclusion;
}

export interface WorldInterface extends Named {
  /** `wasi:io/streams@0.2.0`, or the label that the world gives it. */
  readonly link: string;
  readonly container: Container<InterfaceSyntax>;
}

export type WorldItem = WorldFunction | WorldInterface;

export interface World {
  readonly imports: readonly WorldItem[];
  readonly exports: readonly WorldItem[];
  /** The world itself, and those that it includes. */
  readonly inclusions: readonly Inclusion[];
  /** Every world and interface whose types belong to the contract. */
  readonly containers: readonly Container[];
  /** The links of the interfaces that are imported only because a `use` takes a type from them. */
  readonly lenders: ReadonlySet<string>;
  /** Those that show only once the includes are followed. */
  readonly flaws: readonly Flaw[];
}

export function isWorldFunction(item: WorldItem): item is WorldFunction {
  return 'syntax' in item;
}

export function expandWorld(root: Container<WorldSyntax>, packages: Packages): World {
  const sides = { import: new Map<string, WorldItem>(), export: new Map<string, WorldItem>() };
  const worlds = new Map<Container, Map<string, Inclusion>>();
  const open = new Set<Container>();
  const usedRenames = new Set<Rename>();
  const importNames = new Set<string>();
  const flaws: Flaw[] = [];
  let items = 0;

  function count(more: number): void {
    items += more;
    if (items <= MAX_WORLD_ITEMS) return;
    throw new WitError(`this world has more than the limit of ${MAX_WORLD_ITEMS} items`, root.syntax.place);
  }

  /** `route` holds the `include`s that led here, innermost first. */
  function visit(world: Container<WorldSyntax>, route: readonly Include[]): void {
    open.add(world);
    count(world.syntax.items.length + world.syntax.definitions.length);
    const inclusion = inclusionOf(world, route);
    // Any other type keeps its name in the bindings, but renaming one is no mistake.
    for (const { name, place } of world.syntax.definitions) claimImportName(renamed(name, route), place);
    for (const entry of world.syntax.items) {
      if (entry.form === 'include') {
        include(entry, world, route);
        continue;
      }
      const item = itemOf(entry, inclusion, packages);
      const link = renamed(item.link, route);
      if (entry.form === 'import' && !link.includes(':')) claimImportName(link, item.place);
      add(entry.form, link === item.link ? item : { ...item, name: link, link });
    }
    open.delete(world);
  }

  function inclusionOf(container: Container<WorldSyntax>, route: readonly Include[]): Inclusion {
    const renames = resourcesIn(container.syntax)
      .map(({ name }) => [name, renamed(name, route)] as const)
      .filter(([from, to]) => from !== to);
    const known = worlds.get(container) ?? new Map<string, Inclusion>();
    const inclusion = known.get(renames.join()) ?? { container, renames: new Map(renames) };
    worlds.set(container, known.set(renames.join(), inclusion));
    return inclusion;
  }

  function include(entry: Include, world: Container, route: readonly Include[]): void {
    const { name, place } = entry.path;
    const included = packages.find('world', entry.path, world);
    if (open.has(included)) throw new WitError(`world \`${name}\` includes itself`, place);
    if (route.length === MAX_INCLUDE_DEPTH) {
      throw new WitError(`includes are nested deeper than the limit of ${MAX_INCLUDE_DEPTH} levels`, place);
    }
    count(entry.renames.size);
    visit(included, [entry, ...route]);
    const unused = [...entry.renames.values()].find((rename) => !usedRenames.has(rename))?.from;
    if (unused) throw new WitError(`world \`${name}\` has no \`${unused.name}\` to rename`, unused.place);
  }

  function renamed(link: string, route: readonly Include[]): string {
    for (const { renames } of route) {
      const rename = renames.get(link);
      if (!rename) continue;
      usedRenames.add(rename);
      link = rename.to.name;
    }
    return link;
  }

  /** A world's types count as its imports. */
  function claimImportName(name: string, place: Named['place']): void {
    if (importNames.has(name.toLowerCase())) flaws.push(importNameTaken({ name, place }));
    importNames.add(name.toLowerCase());
  }

  function add(side: Extern['form'], item: WorldItem): void {
    if (!sides[side].has(item.link)) {
      sides[side].set(item.link, item);
      if (isWorldFunction(item)) return;
      const { syntax } = item.container;
      count(syntax.functions.length + resourcesIn(syntax).length);
    } else if (!item.link.includes(':')) throw definedTwice(item);
  }

  /** An interface that lends a type is imported whole, unless an export borrows from another export. */
  function importLenders(borrower: Container, exported: boolean): void {
    for (const definition of borrower.syntax.definitions) {
      if (definition.form !== 'use') continue;
      const lender = byFullName(packages.find('interface', definition.from, borrower));
      if (!(exported && sides.export.has(lender.link))) add('import', lender);
    }
  }

  visit(root, []);
  const listed = new Set(sides.import.keys());
  for (const world of worlds.keys()) importLenders(world, false);
  const interfaces = new Set<Container>();
  for (const side of ['export', 'import'] as const) {
    const done = new Set<Container>();
    // The iterator also yields the imports that are added on the way.
    for (const item of sides[side].values()) {
      if (isWorldFunction(item) || done.has(item.container)) continue;
      done.add(item.container);
      interfaces.add(item.container);
      importLenders(item.container, side === 'export');
    }
  }
  return {
    imports: [...sides.import.values()],
    exports: [...sides.export.values()],
    inclusions: [...worlds.values()].flatMap((known) => [...known.values()]),
    containers: [...worlds.keys(), ...interfaces],
    lenders: new Set([...sides.import.keys()].filter((link) => !listed.has(link))),
    flaws,
  };
}

export function importNameTaken({ name, place }: Named): Flaw {
  return { place, reason: `the world already has a type or an import called \`${name}\`` };
}

function itemOf({ item }: Extern, inclusion: Inclusion, packages: Packages): WorldItem {
  const world = inclusion.container;
  if (item.form !== 'reference') {
    const { name, doc, place } = item;
    return item.form === 'function'
      ? { name, doc, place, link: name, syntax: item, inclusion }
      : { name, doc, place, link: name, container: { ...world, syntax: item } };
  }
  const found = byFullName(packages.find('interface', item.path, world));
  const doc = item.doc ?? found.doc;
  if (!item.label) return { ...found, doc, place: item.path.place };
  return { ...item.label, doc, link: item.label.name, container: found.container };
}

function byFullName(container: Container<InterfaceSyntax>): WorldInterface {
  const { name, doc, place } = container.syntax;
  return { name, doc, place, link: fullName(container.package, name), container };
}
