import type { Contract, Named, NamedType } from '../../spec/model.js';
import { kebabCase } from '../../spec/names.js';
import { escaped } from '../../spec/wit/words.js';

export function identifier({ name }: Named): string {
  return escaped(kebabCase(name));
}

/** A component takes names that differ only in their hyphens for the same name. */
export function uniquenessKey(name: string): string {
  return kebabCase(name).replaceAll('-', '');
}

/** The names that no `.wasm` file holds, and that can therefore give way to those that one does. */
export interface FreeNames {
  readonly world: string;
  readonly typesInterface: string;
  readonly types: ReadonlyMap<NamedType, string>;
}

/** In WIT a world shares its namespace with the interfaces, and a type with the functions beside it. */
export function chooseFreeNames(contract: Contract): FreeNames {
  const inPackage = namespaceOf(contract.imports);
  const inInterfaces = namespaceOf(contract.imports.flatMap((module) => module.entries));
  return {
    world: inPackage(contract.name, 'world'),
    typesInterface: inPackage('types', 'shared'),
    types: new Map(contract.types.map((type) => [type, inInterfaces(type.name, 'type')])),
  };
}

function namespaceOf(fixed: readonly Named[]): (wanted: string, suffix: string) => string {
  const taken = new Set(fixed.map(({ name }) => uniquenessKey(name)));
  const lastAttempts = new Map<string, number>();
  return (wanted, suffix) => {
    let name = kebabCase(wanted);
    const key = `${uniquenessKey(name)} ${suffix}`;
    while (taken.has(uniquenessKey(name))) {
      const attempt = (lastAttempts.get(key) ?? 0) + 1;
      lastAttempts.set(key, attempt);
      name = `${kebabCase(wanted)}-${suffix}${attempt > 1 ? attempt : ''}`;
    }
    taken.add(uniquenessKey(name));
    return escaped(name);
  };
}
