// Turns WIT's types and functions into the model's, and names what the model has no place for.
import { didYouMean, type Diagnostics } from '../diagnostics.js';
import { MAX_FILE_BYTES, MAX_TYPE_DEPTH, mebibytes } from '../limits.js';
import type { Field, FunctionEntry, Named, NamedType, Place, Type } from '../model.js';
import { distinctNames, qualifiedNames } from './distinct-names.js';
import { definedTwice, type Packages, type Container } from './packages.js';
import { tooDeep } from './parse-types.js';
import type { Definition, FieldSyntax, FunctionSyntax, TypeSyntax } from './syntax.js';
import { WitError } from './tokens.js';
import { PRIMITIVES } from './words.js';

/** A type of one of these names could not be told from the built-in one. */
const BUILT_IN_NAMES = [...PRIMITIVES.keys(), ...PRIMITIVES.values(), 'cstring', 'bytes', 'result'];

/** What other languages, and older WIT, call the built-in types. */
const SPELLED_OTHERWISE = new Map(
  Object.entries({
    i8: 's8',
    i16: 's16',
    i32: 's32',
    i64: 's64',
    float32: 'f32',
    float64: 'f64',
    bytes: 'list<u8>',
  }).map(([wrong, right]) => [wrong, `WIT spells it \`${right}\``]),
);

/** Stands in for a type that has been reported, so that reading can go on to the next problem. */
const REPORTED: Type = { kind: 'u8' };

export class TypeResolver {
  readonly #diagnostics: Diagnostics;
  readonly #packages: Packages;
  readonly #definitions = new Map<Container, Map<string, Definition>>();
  readonly #names: ReadonlyMap<Definition, string>;
  readonly #resolved = new Map<Definition, Type | 'in progress'>();
  readonly #functions = new Set<FunctionSyntax>();
  /** The size of the functions that the world has more than once, under labels or through includes. */
  #repeated = 0;
  /** Once set, what is resolved is not needed by the world, and is left out if gims does not support it. */
  #lenient = false;
  readonly #leftOut = new Set<Definition>();
  /** Counts each meeting with something unsupported, so that whatever holds it can tell. */
  #unsupported = 0;

  constructor(packages: Packages, containers: readonly Container[], diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    this.#packages = packages;
    const owners = new Map<Definition, Container>();
    for (const container of containers) {
      const byName = new Map<string, Definition>();
      for (const definition of container.syntax.definitions) {
        if (byName.has(definition.name)) throw definedTwice(definition);
        byName.set(definition.name, definition);
        if (definition.form !== 'use') owners.set(definition, container);
      }
      this.#definitions.set(container, byName);
    }
    const candidates = new Map(
      [...owners].map(([definition, { syntax, package: owner }]) => [
        definition,
        [definition.name, ...qualifiedNames(`${syntax.name}-${definition.name}`, owner)],
      ]),
    );
    this.#names = distinctNames([...owners.keys()], (each) => candidates.get(each) ?? [], BUILT_IN_NAMES);
  }

  require(definition: Definition, container: Container): void {
    this.#define(definition, container, 0);
  }

  /** Call this last, after all that the world needs has been resolved. */
  namedTypes(): NamedType[] {
    this.#lenient = true;
    return [...this.#definitions].flatMap(([container, definitions]) =>
      [...definitions.values()].flatMap((definition) => {
        const type = this.#define(definition, container, 0);
        return definition.form !== 'use' && !this.#leftOut.has(definition) && 'name' in type ? type : [];
      }),
    );
  }

  function(syntax: FunctionSyntax, container: Container, link: string): FunctionEntry {
    const { name, doc, place } = syntax;
    this.#countRepeat(syntax);
    if (syntax.async) this.#refuse('async functions', place, name);
    const params = syntax.params.map((param) => this.#field(param, container, 0));
    const result = syntax.result && this.#type(syntax.result, container, 0);
    return { kind: 'function', name, doc, place, link, params, result };
  }

  #countRepeat(syntax: FunctionSyntax): void {
    if (this.#functions.has(syntax)) this.#repeated += syntax.size;
    this.#functions.add(syntax);
    if (this.#repeated <= MAX_FILE_BYTES) return;
    const message = `the functions that this world repeats come to more than the limit of ${mebibytes(MAX_FILE_BYTES)}`;
    throw new WitError(message, syntax.place);
  }

  #field(field: FieldSyntax, container: Container, depth: number): Field {
    return { ...field, type: this.#type(field.type, container, depth) };
  }

  #type(syntax: TypeSyntax, container: Container, depth: number): Type {
    if (syntax.form === 'unsupported') return this.#refuse(syntax.feature, syntax.place);
    if (syntax.form === 'name') return this.#lookUp(syntax, container, depth);

    const primitive = PRIMITIVES.get(syntax.name);
    if (primitive) return { kind: primitive };
    const args = syntax.args.map((arg) => arg && this.#type(arg, container, depth + 1));
    const [first = REPORTED, second = REPORTED] = args;
    switch (syntax.name) {
      case 'list':
        return { kind: 'list', element: first };
      case 'option':
        return { kind: 'option', value: first };
      case 'map':
        return { kind: 'map', key: first, value: second };
      case 'tuple':
        return { kind: 'tuple', items: args.filter((arg) => arg !== undefined) };
      case 'result':
        return { kind: 'result', ok: args[0], err: args[1] };
      default:
        // `own` or `borrow`: the resource itself has been reported.
        return first === REPORTED ? first : this.#fail(`\`${syntax.name}\` takes a resource`, syntax.place);
    }
  }

  #lookUp({ name, place }: Named, container: Container, depth: number): Type {
    const definitions = this.#definitions.get(container);
    const definition = definitions?.get(name);
    if (!definition) {
      const hint = (): string | undefined =>
        SPELLED_OTHERWISE.get(name) ??
        didYouMean(name, [...(definitions?.keys() ?? []), ...PRIMITIVES.keys()]);
      return this.#fail(`unknown type \`${name}\` in \`${container.syntax.name}\``, place, hint);
    }
    if (this.#resolved.get(definition) === 'in progress') {
      return this.#fail(
        `the type \`${name}\` is recursive, and the Canonical ABI has no recursive types`,
        place,
      );
    }
    // The rules apply the limit exactly; this only keeps the stack safe.
    if (depth > 2 * MAX_TYPE_DEPTH) throw tooDeep(place);
    return this.#define(definition, container, depth + 1);
  }

  #define(definition: Definition, container: Container, depth: number): Type {
    let type = this.#resolved.get(definition);
    if (type === undefined || type === 'in progress') {
      this.#resolved.set(definition, 'in progress');
      const before = this.#unsupported;
      type = this.#build(definition, container, depth);
      this.#resolved.set(definition, type);
      if (this.#unsupported > before) this.#leftOut.add(definition);
    } else if (this.#leftOut.has(definition)) {
      this.#unsupported++;
    }
    return type;
  }

  #build(definition: Definition, container: Container, depth: number): Type {
    const { doc, place } = definition;
    const named = { name: this.#names.get(definition) ?? definition.name, doc, place };
    switch (definition.form) {
      case 'resource':
        return this.#refuse('resources', place, definition.name);
      case 'use':
        return this.#lookUp(
          definition.original,
          this.#packages.find('interface', definition.from, container),
          depth,
        );
      case 'alias': {
        const target = this.#type(definition.target, container, depth);
        return target === REPORTED ? target : { ...named, kind: 'alias', target };
      }
      case 'record':
        return {
          ...named,
          kind: 'record',
          fields: definition.members.map((each) => this.#field(each, container, depth)),
        };
      case 'variant': {
        const cases = definition.members.map((each) => ({
          ...each,
          type: each.type && this.#type(each.type, container, depth),
        }));
        return { ...named, kind: 'variant', cases };
      }
      case 'enum':
        return { ...named, kind: 'enum', cases: definition.members };
      case 'flags':
        return { ...named, kind: 'flags', flags: definition.members };
    }
  }

  #refuse(feature: string, place: Place | undefined, example?: string): Type {
    this.#unsupported++;
    if (this.#lenient) return REPORTED;
    return this.#fail(`gims does not support ${feature}${example ? `, such as \`${example}\`` : ''}`, place);
  }

  #fail(message: string, place: Place | undefined, hint?: () => string | undefined): Type {
    this.#diagnostics.error(place, message, hint);
    return REPORTED;
  }
}
