// What several back ends ask of a whole contract.
import type { Contract, Direction, Entry, Export, Type } from '../../../spec/model.js';
import { signatureOf } from '../../../spec/signature.js';
import { functionsOf, isFunction, reachableTypes, typesOf } from '../../../spec/types.js';

/** Every type that the contract declares or uses, each after its parts. */
export const typesIn = (contract: Contract): Type[] =>
  reachableTypes([...contract.types, ...functionsOf(contract).flatMap(typesOf)]);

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

/** Two exported interfaces may hold the same name, so a member of one takes its name as a prefix. */
export const fullNameOf = (entry: Export): string =>
  entry.group ? `${entry.group.name}_${entry.name}` : entry.name;
