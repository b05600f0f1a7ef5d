import type { Contract, Named, NamedType, Resource } from '../../spec/model.js';
import { kebabCase } from '../../spec/names.js';
import { isMember } from '../../spec/resources.js';
import { GUEST_INTERFACE, isInGuestInterface } from '../../spec/wit-names.js';
import { escaped } from '../../spec/wit/words.js';

export function identifier({ name }: Named): string {
  return escaped(kebabCase(name));
}

/** A component takes names that differ only in their hyphens for the same name. */
export function uniquenessKey(name: string): string {
  return kebabCase(name).replaceAll('-', '');
}

export function hasGuestInterface({ resources }: Contract): boolean {
  return resources.some(({ implementer }) => implementer === 'guest');
}

/** The names that no `.wasm` file holds, and that can therefore give way to those that one does. */
export interface FreeNames {
  readonly world: string;
  readonly typesInterface: string;
  /** A resource goes by this name only outside its own interface. */
  readonly definitions: ReadonlyMap<NamedType | Resource, string>;
}

/** In WIT a world shares its namespace with the interfaces, and a type with the functions beside it. */
export function chooseFreeNames(contract: Contract): FreeNames {
  const { imports, exports, resources, types } = contract;
  const inPackage = namespaceOf([
    ...imports,
    ...(hasGuestInterface(contract) ? [{ name: GUEST_INTERFACE }] : []),
  ]);
  const functions = [...imports.flatMap((module) => module.entries), ...exports.filter(isInGuestInterface)];
  const fixed = [
    ...functions.filter((entry) => !isMember(entry)),
    ...resources.map(({ link }) => ({ name: link })),
  ];
  const inInterfaces = namespaceOf(fixed);

  const claims = new Map<string, number>();
  for (const key of fixed.map(({ name }) => uniquenessKey(name))) claims.set(key, (claims.get(key) ?? 0) + 1);
  const nameAbroad = ({ name, link }: Resource): string =>
    claims.get(uniquenessKey(link)) === 1 ? escaped(link) : inInterfaces(name, 'type');
  return {
    world: inPackage(contract.name, 'world'),
    typesInterface: inPackage('types', 'shared'),
    definitions: new Map<NamedType | Resource, string>([
      ...types.map((type) => [type, inInterfaces(type.name, 'type')] as const),
      ...resources.map((resource) => [resource, nameAbroad(resource)] as const),
    ]),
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
