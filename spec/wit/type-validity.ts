// The part of `validity.ts` that looks at the types and functions of one interface or world.
import { closingCycles, type Link } from './cycles.js';
import type { Packages, Container } from './packages.js';
import {
  resourcesIn,
  type Definition,
  type Flaw,
  type FunctionSyntax,
  type ResourceSyntax,
  type TypeSyntax,
} from './syntax.js';
import { PRIMITIVES } from './words.js';

/** The items whose key an earlier one has. */
export function repeated<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size === seen.add(keyOf(item)).size);
}

export class TypeValidity {
  readonly #packages: Packages;
  readonly #definitions = new Map<Container, ReadonlyMap<string, Definition>>();

  constructor(packages: Packages) {
    this.#packages = packages;
  }

  *flawsIn(container: Container): Generator<Flaw> {
    const links: Link<Definition, Flaw>[] = [];
    for (const definition of container.syntax.definitions) {
      yield* this.#definitionFlaws(definition, container);
      for (const part of typesIn(definition).flatMap(partsOf)) {
        yield* this.#partFlaws(part, container);
        const to = part.form === 'name' && this.#find(part.name, container);
        if (!to) continue;
        const cause = { place: part.place, reason: `the type \`${to.name}\` is recursive` };
        links.push({ from: definition, to, cause });
      }
    }
    yield* closingCycles(links);
    const members = resourcesIn(container.syntax).flatMap(({ functions }) => functions);
    for (const entry of [...functionsIn(container), ...members]) yield* this.#functionFlaws(entry, container);
  }

  *#definitionFlaws(definition: Definition, container: Container): Generator<Flaw> {
    if (definition.form === 'use') {
      const lender = this.#packages.lookUp(definition.from, container);
      if (lender) yield* this.#partFlaws({ ...definition.original, form: 'name' }, lender);
    } else if (definition.form === 'resource') {
      yield* resourceFlaws(definition);
    } else if (
      (definition.form === 'enum' || definition.form === 'variant') &&
      definition.members.length === 0
    ) {
      yield { place: definition.place, reason: `the ${definition.form} \`${definition.name}\` has no cases` };
    }
  }

  *#functionFlaws({ params, result }: FunctionSyntax, container: Container): Generator<Flaw> {
    for (const { name, place } of repeated(params, ({ name }) => name.toLowerCase())) {
      yield { place, reason: `the function already has a parameter called \`${name}\`` };
    }
    for (const part of params.flatMap(({ type }) => partsOf(type))) yield* this.#partFlaws(part, container);
    for (const part of partsOf(result)) {
      yield* this.#partFlaws(part, container);
      if (part.form === 'builtin' && part.name === 'borrow') {
        yield { place: part.place, reason: 'a result cannot hold a `borrow`' };
      }
    }
  }

  *#partFlaws(type: TypeSyntax, container: Container): Generator<Flaw> {
    const { place } = type;
    if (type.form === 'name' && !this.#find(type.name, container)) {
      yield { place, reason: `there is no type \`${type.name}\` in \`${container.syntax.name}\`` };
    }
    if (type.form !== 'builtin') return;
    const [first] = type.args;
    if (type.name === 'map' && !isMapKey(first)) {
      yield { place, reason: "a map's key must be spelled as an integer type, `bool`, `char` or `string`" };
    } else if ((type.name === 'own' || type.name === 'borrow') && !this.#mayBeResource(first, container)) {
      yield { place, reason: `\`${type.name}\` takes a resource` };
    }
  }

  #mayBeResource(type: TypeSyntax | undefined, container: Container): boolean {
    if (type?.form !== 'name') return false;
    const definition = this.#find(type.name, container);
    if (definition?.form === 'alias') return definition.target.form === 'name';
    return !definition || definition.form === 'resource' || definition.form === 'use';
  }

  #find(name: string, container: Container): Definition | undefined {
    const byName =
      this.#definitions.get(container) ??
      new Map(container.syntax.definitions.map((each) => [each.name, each]));
    this.#definitions.set(container, byName);
    return byName.get(name);
  }
}

function isMapKey(type: TypeSyntax | undefined): boolean {
  return type?.form === 'builtin' && PRIMITIVES.has(type.name) && type.name !== 'f32' && type.name !== 'f64';
}

function functionsIn({ syntax }: Container): readonly FunctionSyntax[] {
  if (syntax.form === 'interface') return syntax.functions;
  return syntax.items.flatMap((entry) =>
    entry.form !== 'include' && entry.item.form === 'function' ? entry.item : [],
  );
}

function* resourceFlaws({ functions }: ResourceSyntax): Generator<Flaw> {
  for (const { name, place } of repeated(functions, ({ name, role }) => role === 'constructor' || name)) {
    yield { place, reason: `the resource already has a function called \`${name}\`` };
  }
  for (const { role, result } of functions) {
    if (role !== 'constructor' || !result || (result.form === 'builtin' && result.name === 'result'))
      continue;
    yield {
      place: result.place,
      reason: 'a constructor returns a `result`, or says nothing of what it returns',
    };
  }
}

function typesIn(definition: Definition): (TypeSyntax | undefined)[] {
  if (definition.form === 'alias') return [definition.target];
  return 'members' in definition ? definition.members.map(({ type }) => type) : [];
}

/** A type and all that is written inside it. */
function partsOf(type: TypeSyntax | undefined): TypeSyntax[] {
  const parts = type ? [type] : [];
  for (const part of parts) {
    for (const arg of part.form === 'builtin' ? part.args : []) if (arg) parts.push(arg);
  }
  return parts;
}
