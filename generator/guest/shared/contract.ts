// What several back ends ask of a whole contract.
import type { Contract, Direction, Entry, Export, Type } from '../../../spec/model.js';
import { isMember } from '../../../spec/resources.js';
import { signatureOf } from '../../../spec/signature.js';
import { functionsOf, isFunction, reachableTypes, typesOf } from '../../../spec/types.js';

/** Every type that the contract declares or uses, each after its parts. A resource declares both its handles. */
export function typesIn(contract: Contract): Type[] {
  const handles = contract.resources.flatMap((resource): Type[] => [
    { kind: 'own', resource },
    { kind: 'borrow', resource },
  ]);
  return reachableTypes([...handles, ...contract.types, ...functionsOf(contract).flatMap(typesOf)]);
}

/** The lengths of tuple in use, for a language that needs a type for each. A map's entries are pairs. */
export function tupleLengthsOf(contract: Contract): number[] {
  const lengths = typesIn(contract).flatMap((type) =>
    type.kind === 'tuple' ? type.items.length : type.kind === 'map' ? 2 : [],
  );
  return [...new Set(lengths)].sort((a, b) => a - b);
}

/** Whether the host will call `cabi_realloc`. */
export function needsAllocator({ imports, exports }: Contract): boolean {
  const allocates = (entries: readonly Entry[], direction: Direction): boolean =>
    entries.some((entry) => isFunction(entry) && signatureOf(entry, direction).needs === 'allocator');
  return allocates(exports, 'export') || imports.some(({ entries }) => allocates(entries, 'import'));
}

/** Two resources, or two exported interfaces, may hold the same name, so it follows theirs. A constructor is `new`. */
export function fullNameOf(entry: Entry & Pick<Export, 'group'>): string {
  if (!isMember(entry)) return entry.group ? `${entry.group.name}_${entry.name}` : entry.name;
  const { resource, role } = entry.member;
  return `${resource.name}_${role === 'constructor' ? 'new' : entry.name}`;
}
