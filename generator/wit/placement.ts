// Which interface defines each type. WIT's interfaces may not use each other, and a resource cannot leave its own.
import type {
  Contract,
  FunctionEntry,
  HostResource,
  Named,
  NamedType,
  Resource,
  Type,
} from '../../spec/model.js';
import { handlesIn } from '../../spec/resources.js';
import { isFunction, typesOf } from '../../spec/types.js';
import { GUEST_INTERFACE } from '../../spec/wit-names.js';
import type { Link } from '../../spec/wit/cycles.js';
import { identifier } from './names.js';

/** What an interface can define, and another can `use`. */
export type Definition = NamedType | Resource;

/** An import's mention of a resource of another module. Its ends are the links of the two modules. */
export type ModuleUse = Link<string, { module: Named; entry: FunctionEntry; resource: HostResource }>;

export function resourcesIn(types: readonly Type[]): Resource[] {
  return [...new Set(types.flatMap(handlesIn).map(({ resource }) => resource))];
}

export function moduleUses(contract: Contract): ModuleUse[] {
  return contract.imports.flatMap((module) =>
    module.entries.filter(isFunction).flatMap((entry) =>
      resourcesIn(typesOf(entry)).flatMap((resource) => {
        if (resource.implementer === 'guest' || resource.module.link === module.link) return [];
        return { from: module.link, to: resource.module.link, cause: { module, entry, resource } };
      }),
    ),
  );
}

/**
 * The name of each definition's interface. A type with handles goes with the resource whose interface comes last
 * in `ranksOfModules`, where the guest's is last of all. So an interface only ever uses earlier ones.
 */
export function placeDefinitions(contract: Contract, typesInterface: string): Map<Definition, string> {
  const ranks = ranksOfModules(contract);
  const rankOf = (resource: Resource): number =>
    resource.implementer === 'host' ? (ranks.get(resource.module.link) ?? 0) : Infinity;
  const homeOf = (resource: Resource): string =>
    resource.implementer === 'host' ? identifier(resource.module) : GUEST_INTERFACE;

  const homes = new Map<Definition, string>(contract.resources.map((each) => [each, homeOf(each)]));
  for (const type of contract.types) {
    const [first, ...others] = resourcesIn([type]);
    const last = first && others.reduce((one, other) => (rankOf(other) > rankOf(one) ? other : one), first);
    homes.set(type, last ? homeOf(last) : typesInterface);
  }
  return homes;
}

/** Numbers the modules, by link, so that each comes after those that it uses. There is no cycle by now. */
function ranksOfModules(contract: Contract): Map<string, number> {
  const modules = new Map(
    contract.imports.map(({ link }) => [link, { waitsFor: new Set<string>(), users: new Set<string>() }]),
  );
  for (const { from, to } of moduleUses(contract)) {
    modules.get(from)?.waitsFor.add(to);
    modules.get(to)?.users.add(from);
  }
  const order = [...modules].flatMap(([link, { waitsFor }]) => (waitsFor.size === 0 ? [link] : []));
  // The list grows as the loop runs.
  for (const link of order) {
    for (const user of modules.get(link)?.users ?? []) {
      const waitsFor = modules.get(user)?.waitsFor;
      if (waitsFor?.delete(link) && waitsFor.size === 0) order.push(user);
    }
  }
  return new Map(order.map((link, rank) => [link, rank]));
}
