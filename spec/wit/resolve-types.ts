// Turns WIT's types and functions into the model's, and names what the model has no place for.
import { didYouMean, type Diagnostics } from '../diagnostics.js';
import { MAX_TYPE_DEPTH } from '../limits.js';
import type { FunctionEntry, Named, NamedType, Place, Resource, Type } from '../model.js';
import { isNamed } from '../types.js';
import { appliedType, REPORTED, typeWithMembers } from './compose.js';
import { resourceIn, type Instance, type Instances } from './instances.js';
import { definitionsByName, type Container } from './packages.js';
import { tooDeep } from './parse-types.js';
import { Repeats } from './repeats.js';
import type { Definition, FunctionSyntax, ResourceSyntax, TypeSyntax } from './syntax.js';
import { TypeNames } from './type-names.js';
import { PRIMITIVES, SPELLED_OTHERWISE } from './words.js';

interface Resolved {
  readonly type: Type;
  /** It holds something that gims does not support, or a resource that is not in the contract. */
  readonly isLeftOut: boolean;
  /** Such a type is another in each instance of its interface. */
  readonly holdsResource: boolean;
}

export interface FoundResource {
  readonly resource: Resource;
  readonly definition: ResourceSyntax;
  readonly instance: Instance;
}

export class TypeResolver {
  /** Every resource that has been met. Their functions are not resolved with them, since they may refer to each other. */
  readonly resources: FoundResource[] = [];

  readonly #diagnostics: Diagnostics;
  readonly #instances: Instances;
  readonly #names: TypeNames;
  readonly #definitions: ReadonlyMap<Container, ReadonlyMap<string, Definition>>;
  readonly #shared = new Map<Definition, Resolved>();
  readonly #byInstance = new Map<Instance, Map<Definition, Resolved | 'in progress'>>();
  /** The types that name a resource itself, as `own<>` and `borrow<>` require, and not a handle to it. */
  readonly #resourceNames = new Map<Type, Resource>();
  readonly #repeats = new Repeats();
  /** Once set, what is resolved is not needed by the world, and is left out if gims does not support it. */
  #lenient = false;
  /** Once set, a resource that has not been met stays out of the contract. */
  #hasAllResources = false;
  /** These count each meeting with something unsupported and with a resource, so that whatever holds it can tell. */
  #unsupported = 0;
  #resourceUses = 0;

  constructor(containers: readonly Container[], instances: Instances, diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    this.#instances = instances;
    this.#names = new TypeNames(containers, instances.all());
    this.#definitions = new Map(containers.map((container) => [container, definitionsByName(container)]));
  }

  require(definition: Definition, instance: Instance): void {
    this.#define(definition, instance, 0);
  }

  /** Call this once all that the world needs has been resolved. */
  becomeLenient(): void {
    this.#lenient = true;
  }

  /** Call this last. */
  namedTypes(): NamedType[] {
    this.#lenient = this.#hasAllResources = true;
    const instancesOf = new Map(
      [...this.#definitions.keys()].map((container) => [container, [] as Instance[]]),
    );
    for (const instance of this.#instances.all()) instancesOf.get(instance.container)?.push(instance);
    const types = new Set<NamedType>();
    for (const [{ syntax }, instances] of instancesOf) {
      for (const definition of syntax.definitions) {
        for (const instance of instances) {
          const { type, isLeftOut, holdsResource } = this.#define(definition, instance, 0);
          if (definition.form !== 'use' && !isLeftOut && isNamed(type)) types.add(type);
          if (!holdsResource) break;
        }
      }
    }
    return [...types];
  }

  function(syntax: FunctionSyntax, instance: Instance, link: string): FunctionEntry {
    const { name, doc, place } = syntax;
    this.#repeats.count(syntax);
    const params = syntax.params.map((param) => ({ ...param, type: this.#type(param.type, instance, 0) }));
    const result = syntax.result && this.#type(syntax.result, instance, 0);
    return { kind: 'function', name, doc, place, link, params, result };
  }

  /** As `function`, but nothing if gims does not support its types. */
  supportedFunction(syntax: FunctionSyntax, instance: Instance, link: string): FunctionEntry | undefined {
    const before = this.#unsupported;
    const entry = this.function(syntax, instance, link);
    return this.#unsupported === before ? entry : undefined;
  }

  #type(syntax: TypeSyntax, instance: Instance, depth: number): Type {
    if (syntax.form === 'unsupported') return this.#refuse(syntax.feature, syntax.place);
    if (syntax.form === 'name') return this.#lookUp(syntax, instance, depth);

    const primitive = PRIMITIVES.get(syntax.name);
    if (primitive) return { kind: primitive };
    const args = syntax.args.map((arg) => arg && this.#type(arg, instance, depth + 1));
    if (syntax.name !== 'own' && syntax.name !== 'borrow') {
      return appliedType(syntax.name, args) ?? this.#refuse(`\`${syntax.name}\` types`, syntax.place);
    }
    const [first = REPORTED] = args;
    const resource = this.#resourceNames.get(first);
    if (resource) return { kind: syntax.name, resource };
    return first === REPORTED ? first : this.#fail(`\`${syntax.name}\` takes a resource`, syntax.place);
  }

  #lookUp({ name, place }: Named, instance: Instance, depth: number): Type {
    const definitions = this.#definitions.get(instance.container);
    const definition = definitions?.get(name);
    if (!definition) {
      const hint = (): string | undefined =>
        SPELLED_OTHERWISE.get(name) ??
        didYouMean(name, [...(definitions?.keys() ?? []), ...PRIMITIVES.keys()]);
      return this.#fail(`unknown type \`${name}\` in \`${instance.container.syntax.name}\``, place, hint);
    }
    if (this.#byInstance.get(instance)?.get(definition) === 'in progress') {
      return this.#fail(
        `the type \`${name}\` is recursive, and the Canonical ABI has no recursive types`,
        place,
      );
    }
    // The rules apply the limit exactly; this only keeps the stack safe.
    if (depth > 2 * MAX_TYPE_DEPTH) throw tooDeep(place);
    return this.#define(definition, instance, depth + 1).type;
  }

  #define(definition: Definition, instance: Instance, depth: number): Resolved {
    const ofInstance = this.#byInstance.get(instance) ?? new Map<Definition, Resolved | 'in progress'>();
    this.#byInstance.set(instance, ofInstance);
    const known = this.#shared.get(definition) ?? ofInstance.get(definition);
    if (known !== undefined && known !== 'in progress') {
      if (known.isLeftOut) this.#unsupported++;
      if (known.holdsResource) this.#resourceUses++;
      return known;
    }

    this.#repeats.count(definition);
    ofInstance.set(definition, 'in progress');
    const [unsupported, resourceUses] = [this.#unsupported, this.#resourceUses];
    const holdsResource = (): boolean => this.#resourceUses > resourceUses;
    const named = (): Named => ({
      name: holdsResource() ? this.#names.claim(definition, instance) : this.#names.shared(definition),
      doc: definition.doc,
      place: definition.place,
    });
    const type = this.#build(definition, instance, depth, named);
    const resolved = { type, isLeftOut: this.#unsupported > unsupported, holdsResource: holdsResource() };
    ofInstance.set(definition, resolved);
    if (!resolved.holdsResource) this.#shared.set(definition, resolved);
    return resolved;
  }

  /** A type's name depends on whether it holds a resource, so `named` is called after its parts are resolved. */
  #build(definition: Definition, instance: Instance, depth: number, named: () => Named): Type {
    switch (definition.form) {
      case 'resource':
        this.#resourceUses++;
        if (!this.#hasAllResources) return this.#addResource(definition, instance, named());
        this.#unsupported++;
        return REPORTED;
      case 'use':
        return this.#lookUp(definition.original, this.#instances.lender(definition.from, instance), depth);
      case 'alias': {
        const target = this.#type(definition.target, instance, depth);
        if (target === REPORTED) return target;
        const alias: Type = { ...named(), kind: 'alias', target };
        const resource = this.#resourceNames.get(target);
        if (resource) this.#resourceNames.set(alias, resource);
        return alias;
      }
      case 'record':
      case 'variant':
      case 'enum':
      case 'flags':
        return { ...typeWithMembers(definition, (each) => this.#type(each, instance, depth)), ...named() };
    }
  }

  #addResource(definition: ResourceSyntax, instance: Instance, named: Named): Type {
    const resource = resourceIn(instance, definition.name, named);
    const type: Type = { kind: 'own', resource };
    this.resources.push({ resource, definition, instance });
    this.#resourceNames.set(type, resource);
    return type;
  }

  #refuse(feature: string, place: Place | undefined): Type {
    this.#unsupported++;
    return this.#lenient ? REPORTED : this.#fail(`gims does not support ${feature}`, place);
  }

  #fail(message: string, place: Place | undefined, hint?: () => string | undefined): Type {
    this.#diagnostics.error(place, message, hint);
    return REPORTED;
  }
}
