// The names under which a guest built from the contract's WIT form links.
import type { Contract, Entry, Export, GuestResource, HostResource, Named } from './model.js';
import { kebabCase } from './names.js';
import {
  guestResourceLinks,
  hostResourceLinks,
  isMember,
  memberLink,
  reachesGuestResource,
  type GuestResourceLinks,
  type HostResourceLinks,
} from './resources.js';
import { isFunction } from './types.js';
import { isSemanticVersion } from './versions.js';

/** A world cannot export a resource, so the guest's are in an interface of this name. */
export const GUEST_INTERFACE = 'guest';

/** The version of the WIT package: the contract's, if it is a semantic version, as WIT requires. */
export function witVersion(contract: Contract): string | undefined {
  return isSemanticVersion(contract.version ?? '') ? contract.version : undefined;
}

export function witModuleName(contract: Contract, module: Named): string {
  const version = witVersion(contract);
  return `gims:${kebabCase(contract.name)}/${kebabCase(module.name)}${version ? `@${version}` : ''}`;
}

/** The `kv` in `gims:store/kv@1.0.0`, if `link` is a name that `witModuleName` gives. */
export function moduleNameIn(link: string): string | undefined {
  return /^gims:[\w-]+\/([\w-]+)(@|$)/.exec(link)?.[1];
}

export function witGuestInterface(contract: Contract): string {
  return witModuleName(contract, { name: GUEST_INTERFACE });
}

/** A link name without the part of its WIT version that may differ between compatible releases. */
export function withCompatibleVersion(link: string): string {
  return link.replace(
    /^([\w-]+:[\w-]+\/[\w-]+@(?:0\.0\.\d+|0\.\d+|\d+))(?:\.[.\d]*)?(\+[\w.-]+)?(?=#|$)/,
    '$1',
  );
}

/** An entry's name within its interface or its world. */
export function witEntryName(entry: Entry): string {
  const name = kebabCase(entry.name);
  return isMember(entry) ? memberLink(entry.member.resource, entry.member.role, name) : name;
}

/** Whether the WIT form has this export in `GUEST_INTERFACE`, and not in the world. */
export function isInGuestInterface(entry: Export): boolean {
  return !entry.group && isFunction(entry) && (entry.member !== undefined || reachesGuestResource(entry));
}

/** An export's whole name, with its interface if it has one. */
export function witExportName(contract: Contract, entry: Export): string {
  if (entry.group) return entry.link;
  return (isInGuestInterface(entry) ? `${witGuestInterface(contract)}#` : '') + witEntryName(entry);
}

export function witHostResourceLinks(contract: Contract, resource: HostResource): HostResourceLinks {
  return hostResourceLinks(resource, witModuleName(contract, resource.module));
}

export function witGuestResourceLinks(contract: Contract, resource: GuestResource): GuestResourceLinks {
  return guestResourceLinks(resource, resource.group?.link ?? witGuestInterface(contract));
}
