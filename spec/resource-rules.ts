// What must hold of resources. Where a handle may stand is for the rules on types.
import { shown, type Diagnostics } from './diagnostics.js';
import type { Contract, Linked, Resource, Type } from './model.js';
import { camelCase } from './names.js';
import {
  FALLIBLE_CONSTRUCTOR,
  guestResourceLinks,
  hostResourceLinks,
  isFallibleConstructor,
  membersOfResource,
  type MemberEntry,
} from './resources.js';

export function checkResources(contract: Contract, diagnostics: Diagnostics, renameHint: string): void {
  for (const resource of contract.resources) {
    const members = membersOfResource(contract, resource);
    const [constructor, another] = members.filter(({ member }) => member.role === 'constructor');
    if (constructor) checkConstructor(constructor, members, diagnostics);
    if (another) {
      const message = `the resource ${shown(resource.name)} can have only one constructor`;
      diagnostics.error(another.place, message, 'make this one a static function');
    }
  }
  checkReservedLinks(contract, diagnostics, renameHint);
}

function checkConstructor(
  constructor: MemberEntry,
  members: readonly MemberEntry[],
  diagnostics: Diagnostics,
): void {
  const { result, place, member } = constructor;
  const { name } = member.resource;
  const made: Type | undefined = result?.kind === 'result' ? result.ok : result;
  if (made?.kind !== 'own' || made.resource !== member.resource) {
    const message = `the constructor of ${shown(name)} can only return ${shown(name)} or ${shown(`result<${name}, E>`)}`;
    diagnostics.error(place, message, 'a static function may return anything');
  }
  const rival = members.find(
    (each) => each.member.role === 'static' && camelCase(each.name) === FALLIBLE_CONSTRUCTOR,
  );
  if (rival && isFallibleConstructor(constructor)) {
    const message = `the constructor of ${shown(name)} may fail, so the host calls it \`${FALLIBLE_CONSTRUCTOR}\`, and a static function cannot have that name`;
    diagnostics.error(rival.place, message, 'rename the static function');
  }
}

/** No entry may take a name under which a guest makes, drops or destroys a resource. */
function checkReservedLinks(contract: Contract, diagnostics: Diagnostics, renameHint: string): void {
  const reserved = new Map(
    contract.resources.flatMap((resource) =>
      reservedPaths(resource).map((path) => [JSON.stringify(path), resource] as const),
    ),
  );
  const check = (entry: Linked, ...path: string[]): void => {
    const resource = reserved.get(JSON.stringify(path));
    if (!resource) return;
    const message = `a guest uses ${shown(entry.link)} for the resource ${shown(resource.name)}, so this entry cannot`;
    diagnostics.error(entry.place, message, renameHint);
  };
  if (reserved.size === 0) return;
  for (const module of contract.imports)
    for (const entry of module.entries) check(entry, module.link, entry.link);
  for (const entry of contract.exports) check(entry, entry.link);
}

/** An import's path is its module and its name, and an export's is its name. */
function reservedPaths(resource: Resource): string[][] {
  switch (resource.implementer) {
    case 'host': {
      const { module, drop } = hostResourceLinks(resource);
      return [[module, drop]];
    }
    case 'guest': {
      const links = guestResourceLinks(resource);
      return [...[links.new, links.rep, links.drop].map((name) => [links.module, name]), [links.destructor]];
    }
  }
}
