// Finds what makes a readable contract invalid as WIT. Other tools check every package whole, while reading
// looks only at what the world reaches.
import type { Named } from '../model.js';
import { isLaterVersion } from '../versions.js';
import { closingCycles, type Link } from './cycles.js';
import { spelledOut, type Packages, type Scope } from './packages.js';
import { fullName, type Extern, type Flaw, type Path, type WorldSyntax } from './syntax.js';
import { repeated, TypeValidity } from './type-validity.js';
import { importNameTaken, isWorldFunction, type World } from './world.js';

export function* flawsIn(packages: Packages, world: World): Generator<Flaw> {
  const scopes = packages
    .scopes()
    .filter((scope) => !packages.isDecoded(scope.package))
    .flatMap((scope) => [scope, ...inlineInterfaces(scope)]);
  const types = new TypeValidity(packages);
  yield* world.flaws;
  yield* exportsAlsoImported(world, packages);
  yield* packageFlaws(packages);
  yield* pathFlaws(scopes, packages);
  for (const scope of scopes) {
    yield* types.flawsIn(scope);
    const { syntax } = scope;
    if (syntax.form === 'world') {
      yield* repeatedItems({ ...scope, syntax }, packages);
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

function externsOf({ syntax }: Scope): Extern[] {
  return syntax.form === 'world' ? syntax.items.filter((entry) => entry.form !== 'include') : [];
}

function inlineInterfaces(scope: Scope): Scope[] {
  return externsOf(scope).flatMap(({ item }) =>
    item.form === 'interface' ? { ...scope, syntax: item } : [],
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

/** Every path in a scope, with what it must name. */
function* pathsIn({ syntax }: Scope): Generator<['interface' | 'world', Path]> {
  for (const definition of syntax.definitions) {
    if (definition.form === 'use') yield ['interface', definition.from];
  }
  for (const entry of syntax.form === 'world' ? syntax.items : []) {
    if (entry.form === 'include') yield ['world', entry.path];
    else if (entry.item.form === 'reference') yield ['interface', entry.item.path];
  }
}

/** Paths that lead nowhere, or in a circle. */
function* pathFlaws(scopes: readonly Scope[], packages: Packages): Generator<Flaw> {
  const links: Link<object, Flaw>[] = [];
  const link = (from: object, to: object, { place }: Path, what: string): void =>
    void links.push({ from, to, cause: { place, reason: `${what} depends on itself` } });
  for (const scope of scopes) {
    for (const [form, path] of pathsIn(scope)) {
      const target = packages.lookUp(path, scope);
      if (target?.syntax.form !== form) {
        yield missing(form, spelledOut(path, scope));
        continue;
      }
      link(scope, target, path, `the ${form} \`${target.syntax.name}\``);
      if (spelledOut(path, scope).package) {
        link(scope.package, target.package, path, `the package \`${fullName(target.package)}\``);
      }
    }
  }
  yield* closingCycles(links);
}

function* repeatedItems(world: Scope<WorldSyntax>, packages: Packages): Generator<Flaw> {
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
  const lendersOf = (scope: Scope): Scope[] =>
    [...pathsIn(scope)].flatMap(([, path]) => packages.lookUp(path, scope) ?? []);
  const interfaces = exports.flatMap((item) => (isWorldFunction(item) ? [] : item));
  const exported = new Set<Scope>(interfaces.flatMap(({ link, scope }) => (link.includes(':') ? scope : [])));
  /** Each interface that an export leads to, with the first such export. The iterator yields later additions too. */
  const reached = new Map<Scope, Named>(interfaces.map((item) => [item.scope, item]));
  const starts = new Set(reached.keys());
  for (const [scope, origin] of reached) {
    for (const lender of lendersOf(scope)) {
      if (exported.has(lender) && !starts.has(scope)) {
        const [through, last] = [scope, lender].map(({ syntax }) => `\`${syntax.name}\``);
        const reason = `\`${origin.name}\` uses the exported ${last} through the imported ${through}; export both or neither`;
        yield { place: origin.place, reason };
      }
      if (!reached.has(lender)) reached.set(lender, origin);
    }
  }
}
