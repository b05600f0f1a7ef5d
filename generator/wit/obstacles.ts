// What a contract can say and WIT cannot.
import { membersOf } from '../../spec/members.js';
import type { Contract, Entry, ImportModule, Named, NamedType, Resource, Type } from '../../spec/model.js';
import type { Diagnostic } from '../../spec/diagnostics.js';
import { MAX_VERSION_LENGTH } from '../../spec/limits.js';
import { kebabCase } from '../../spec/names.js';
import { isMember, membersOfResource } from '../../spec/resources.js';
import { childrenOf, isFunction, isNamed, typesOf } from '../../spec/types.js';
import { GUEST_INTERFACE, isInGuestInterface, witVersion } from '../../spec/wit-names.js';
import { closingCycles } from '../../spec/wit/cycles.js';
import { classesIn } from '../host/groups.js';
import { hasGuestInterface, uniquenessKey } from './names.js';
import { moduleUses, resourcesIn } from './placement.js';

export function findObstacles(contract: Contract): Diagnostic[] {
  const guestResources = contract.resources.filter((resource) => resource.implementer === 'guest');
  const group = [...contract.exports, ...guestResources].find((each) => each.group)?.group;
  if (group) {
    return [error(group, `\`${group.name}\` is an exported interface, so this contract is WIT already`)];
  }
  const functions = contract.exports.filter(isFunction);
  return [
    ...versionObstacles(contract),
    ...contract.types.flatMap(typeObstacles),
    ...contract.resources.flatMap((resource) => memberClashes(contract, resource)),
    ...clashes(contract.imports),
    ...contract.imports.flatMap((module) => moduleObstacles(contract, module)),
    ...cycleObstacles(contract),
    ...interfaceClashes(guestResources, functions.filter(isInGuestInterface)),
    ...clashes(functions.filter((entry) => !isInGuestInterface(entry))),
    // A component keeps its memory to itself, so an exported one is simply left out.
    ...contract.exports
      .filter((entry) => entry.kind !== 'memory')
      .flatMap((entry) => entryObstacles(entry, `export \`${qualifiedName(entry)}\``)),
  ];
}

function moduleObstacles(contract: Contract, module: ImportModule): Diagnostic[] {
  const resources = classesIn(contract, module).map(({ resource }) => resource);
  const isGuestsName = uniquenessKey(module.name) === GUEST_INTERFACE && hasGuestInterface(contract);
  const message = `in WIT the interface \`${GUEST_INTERFACE}\` holds the guest's resources, so no import module can have that name`;
  return [
    ...(isGuestsName ? [error(module, message, 'rename the module')] : []),
    ...interfaceClashes(resources, module.entries),
    ...module.entries.flatMap((entry) => [
      ...entryObstacles(entry, importLabel(module, entry)),
      ...guestResourceObstacles(entry, importLabel(module, entry)),
    ]),
  ];
}

function guestResourceObstacles(entry: Entry, label: string): Diagnostic[] {
  const resources = isFunction(entry) ? resourcesIn(typesOf(entry)) : [];
  const resource = resources.find(({ implementer }) => implementer === 'guest');
  if (!resource) return [];
  const message = `${label} uses the guest's resource \`${resource.name}\`, which WIT allows only in exports`;
  return [error(entry, message, 'let an export return the object')];
}

function cycleObstacles(contract: Contract): Diagnostic[] {
  return closingCycles(moduleUses(contract)).map(({ module, entry, resource }) => {
    const other = `\`${resource.module.name}\``;
    const message = `${importLabel(module, entry)} uses \`${resource.name}\` of ${other}, but ${other} depends on \`${module.name}\`, and WIT's interfaces cannot use each other`;
    return error(entry, message, 'put both resources in one module');
  });
}

function importLabel(module: Named, entry: Entry): string {
  return `import \`${module.name}.${qualifiedName(entry)}\``;
}

function qualifiedName(entry: Entry): string {
  return isMember(entry) ? `${entry.member.resource.name}.${entry.name}` : entry.name;
}

function versionObstacles(contract: Contract): Diagnostic[] {
  if (contract.version === undefined || witVersion(contract) !== undefined) return [];
  const message = "the WIT package has no version, because the contract's is not a semantic version";
  const hint = `write three numbers, as in 1.2.0, in at most ${MAX_VERSION_LENGTH} characters`;
  return [{ severity: 'warning', message, place: contract.place, hint }];
}

function typeObstacles(type: NamedType): Diagnostic[] {
  return [...cstringObstacles(type, `type \`${type.name}\``, childrenOf(type)), ...clashes(membersOf(type))];
}

function entryObstacles(entry: Entry, label: string): Diagnostic[] {
  switch (entry.kind) {
    case 'global':
      return [
        error(entry, `${label} is a global, which WIT cannot express`, 'use a function that returns it'),
      ];
    case 'memory':
      return [error(entry, `${label} is a memory, which WIT cannot express`, 'let the guest define its own')];
    case 'function':
      return [...cstringObstacles(entry, label, typesOf(entry)), ...clashes(entry.params)];
  }
}

function cstringObstacles(owner: Named, label: string, types: readonly Type[]): Diagnostic[] {
  // A named type answers for itself.
  const spellsCString = (type: Type): boolean =>
    type.kind === 'cstring' || (!isNamed(type) && childrenOf(type).some(spellsCString));
  if (!types.some(spellsCString)) return [];
  return [error(owner, `${label} uses \`cstring\`, which WIT cannot express`, 'use `string`')];
}

function interfaceClashes(resources: readonly Resource[], entries: readonly Entry[]): Diagnostic[] {
  return clashes([...resources.map(underLink), ...entries.filter((entry) => !isMember(entry))]);
}

/** A component also takes `[method]file.file` for `file`. */
function memberClashes(contract: Contract, resource: Resource): Diagnostic[] {
  const members = membersOfResource(contract, resource).filter(({ member }) => member.role !== 'constructor');
  return clashes([underLink(resource), ...members]);
}

/** WIT's reader may have made a resource's name longer than the one that it has in its interface. */
function underLink(resource: Resource): Named {
  return kebabCase(resource.name) === resource.link ? resource : { ...resource, name: resource.link };
}

function clashes(members: readonly Named[]): Diagnostic[] {
  const seen = new Map<string, Named>();
  return members.flatMap((member) => {
    const key = uniquenessKey(member.name);
    const earlier = seen.get(key);
    seen.set(key, earlier ?? member);
    if (!earlier) return [];
    const message = `\`${earlier.name}\` and \`${member.name}\` are one name in a component, which ignores case and hyphens`;
    return error(member, message, 'rename one of them');
  });
}

function error({ place }: Named, message: string, hint?: string): Diagnostic {
  return { severity: 'error', message, place, hint };
}
