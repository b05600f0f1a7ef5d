// Gives the types and resources of all of a world's interfaces names that differ from each other.
import { kebabCase } from '../names.js';
import { distinctNames, qualifiedNames } from './distinct-names.js';
import type { Instance } from './instances.js';
import type { Container } from './packages.js';
import type { Definition } from './syntax.js';
import { PRIMITIVES } from './words.js';

/** A type of one of these names could not be told from the built-in one. */
const BUILT_IN_NAMES = [...PRIMITIVES.keys(), ...PRIMITIVES.values(), 'cstring', 'bytes', 'result'];

export class TypeNames {
  readonly #names: ReadonlyMap<Definition, string>;
  readonly #taken: Set<string>;
  /** The last number that was put after each name. */
  readonly #counts = new Map<string, number>();
  readonly #firstInstances = new Map<Container['syntax'], Instance>();

  constructor(containers: readonly Container[], instances: readonly Instance[]) {
    const candidates = new Map<Definition, string[]>();
    for (const { syntax, package: owner } of containers) {
      for (const definition of syntax.definitions.filter(({ form }) => form !== 'use')) {
        candidates.set(definition, [
          definition.name,
          ...qualifiedNames(`${syntax.name}-${definition.name}`, owner),
        ]);
      }
    }
    this.#names = distinctNames([...candidates.keys()], (each) => candidates.get(each) ?? [], BUILT_IN_NAMES);
    this.#taken = new Set([...this.#names.values(), ...BUILT_IN_NAMES].map(kebabCase));
    for (const instance of instances.toReversed())
      this.#firstInstances.set(instance.container.syntax, instance);
  }

  /** For a type that is the same in every instance of its interface. */
  shared(definition: Definition): string {
    return this.#names.get(definition) ?? definition.name;
  }

  /** For a resource, or a type that holds one. After the first instance it is `exported-file`, or `label-file`. */
  claim(definition: Definition, instance: Instance): string {
    const renamed = instance.renames?.get(definition.name);
    const isFirst = this.#firstInstances.get(instance.container.syntax) === instance;
    if (isFirst && renamed === undefined) return this.shared(definition);
    const wanted = renamed ?? `${prefixOf(instance)}-${this.shared(definition)}`;
    let [name, count] = [wanted, this.#counts.get(wanted) ?? 1];
    while (this.#taken.has(kebabCase(name))) name = `${wanted}${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(kebabCase(name));
    return name;
  }
}

function prefixOf({ container, holder, side }: Instance): string {
  if (container.syntax.form === 'world') return 'included';
  return holder.link.includes(':') ? `${side}ed` : holder.link;
}
