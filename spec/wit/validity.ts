// Finds what makes a readable contract invalid as WIT. Other tools check every package whole, while reading
// looks only at what the world reaches.
import type { Named } from '../model.js';
import { isLaterVersion } from '../versions.js';
import { closingCycles, type Link } from './cycles.js';
import { spelledOut, type Packages, type Container } from './packages.js';
import { fullName, type Extern, type Flaw, type Path, type WorldSyntax } from './syntax.js';
import { repeated, TypeValidity } from './type-validity.js';
import { importNameTaken, isWorldFunction, type World } from './world.js';

export function* flawsIn(packages: Packages, world: World): Generator<Flaw> {
  const containers = packages
    .containers()
    .filter((container) => !packages.isDecoded(container.package))
    .flatMap((container) => [container, ...inlineInterfaces(container)]);
  const types = new TypeValidity(packages);
  yield* world.flaws;
  yield* exportsAlsoImported(world, packages);
  yield* packageFlaws(packages);
  yield* pathFlaws(containers, packages);
  for (const container of containers) {
    yield* types.flawsIn(container);
    const { syntax } = container;
    if (syntax.form === 'world') {
      yield* repeatedItems({ ...container, syntax }, packages);
    } else {
      for (const { name, place } of repeated(
        [...syntax.definitions, ...syntax.functions],
        ({ name }) => name,
      )) {
        yield { place, reason: `the interface already has a type or a function called \`${name}\`` };
      }
    }
  }
}

function externsOf({ syntax }: Container): Extern[] {
  return syntax.form === 'world' ? syntax.items.filter((entry) => entry.form !== 'include') : [];
}

function inlineInterfaces(container: Container): Container[] {
  return externsOf(container).flatMap(({ item }) =>
    item.form === 'interface' ? { ...container, syntax: item } : [],
  );
}

function* packageFlaws(packages: Packages): Generator<Flaw> {
  for (const [{ flaws, gates, items }, context] of packages.parts) {
    yield* flaws;
    const { version } = context.package;
    for (const { version: since, place } of gates) {
      if (version === undefined) {
        yield {
          place,
          reason: `\`@since\` needs the package \`${fullName(context.package)}\` to have a version`,
        };
      } else if (isLaterVersion(since, version)) {
        yield { place, reason: `\`@since\` names ${since}, which is later than the package's ${version}` };
      }
    }
    for (const item of items) {
      if (item.form === 'shorthand' && !packages.lookUp(item, context)) yield missing('interface', item.path);
    }
  }
}

function missing(form: string, { name, place, package: owner }: Path): Flaw {
  return { place, reason: `there is no ${form} \`${owner ? fullName(owner, name) : name}\`` };
}

/** Every path in an interface or world, with what it must name. */
function* pathsIn({ syntax }: Container): Generator<['interface' | 'world', Path]> {
  for (const definition of syntax.definitions) {
    if (definition.form === 'use') yield ['interface', definition.from];
  }
  for (const entry of syntax.form === 'world' ? syntax.items : []) {
    if (entry.form === 'include') yield ['world', entry.path];
    else if (entry.item.form === 'reference') yield ['interface', entry.item.path];
  }
}

/** Paths that lead nowhere, or in a circle. */
function* pathFlaws(containers: readonly Container[], packages: Packages): Generator<Flaw> {
  const links: Link<object, Flaw>[] = [];
  const link = (from: object, to: object, { place }: Path, what: string): void =>
    void links.push({ from, to, cause: { place, reason: `${what} depends on itself` } });
  for (const container of containers) {
    for (const [form, path] of pathsIn(container)) {
      const target = packages.lookUp(path, container);
      if (target?.syntax.form !== form) {
        yield missing(form, spelledOut(path, container));
        continue;
      }
      link(container, target, path, `the ${form} \`${target.syntax.name}\``);
      if (spelledOut(path, container).package) {
        link(container.package, target.package, path, `the package \`${fullName(target.package)}\``);
      }
    }
  }
  yield* closingCycles(links);
}

function* repeatedItems(world: Container<WorldSyntax>, packages: Packages): Generator<Flaw> {
  for (const side of ['import', 'export'] as const) {
    const items = externsOf(world).flatMap(({ form, item }) => (form === side ? item : []));
    const paths = items.flatMap((item) => (item.form === 'reference' && !item.label ? item.path : []));
    for (const { name, place } of repeated(paths, (path) => packages.lookUp(path, world) ?? path)) {
      yield { place, reason: `the world already ${side}s \`${name}\`` };
    }
    const named = items.flatMap((item): Named | [] =>
      item.form === 'reference' ? (item.label ?? []) : item,
    );
    const all = side === 'import' ? [...world.syntax.definitions, ...named] : named;
    for (const { name, place } of repeated(all, ({ name }) => name.toLowerCase())) {
      yield side === 'import'
        ? importNameTaken({ name, place })
        : { place, reason: `the world already exports \`${name}\`` };
    }
  }
}

/** What an export takes from an imported interface comes from imports all the way, and so from no export. */
function* exportsAlsoImported({ exports }: World, packages: Packages): Generator<Flaw> {
  const lendersOf = (container: Container): Container[] =>
    [...pathsIn(container)].flatMap(([, path]) => packages.lookUp(path, container) ?? []);
  const interfaces = exports.flatMap((item) => (isWorldFunction(item) ? [] : item));
  const exported = new Set<Container>(
    interfaces.flatMap(({ link, container }) => (link.includes(':') ? container : [])),
  );
  /** Each interface that an export leads to, with the first such export. The iterator yields later additions too. */
  const reached = new Map<Container, Named>(interfaces.map((item) => [item.container, item]));
  const starts = new Set(reached.keys());
  for (const [container, origin] of reached) {
    for (const lender of lendersOf(container)) {
      if (exported.has(lender) && !starts.has(container)) {
        const [through, last] = [container, lender].map(({ syntax }) => `\`${syntax.name}\``);
        const reason = `\`${origin.name}\` uses the exported ${last} through the imported ${through}; export both or neither`;
        yield { place: origin.place, reason };
      }
      if (!reached.has(lender)) reached.set(lender, origin);
    }
  }
}
