// The names under which a guest built from the contract's WIT form links.
import type { Contract, ImportModule, Linked } from './model.js';
import { kebabCase } from './names.js';
import { isSemanticVersion } from './versions.js';

/** The version of the WIT package: the contract's, if it is a semantic version, as WIT requires. */
export function witVersion(contract: Contract): string | undefined {
  return isSemanticVersion(contract.version ?? '') ? contract.version : undefined;
}

export function witModuleName(contract: Contract, module: ImportModule): string {
  const version = witVersion(contract);
  return `gims:${kebabCase(contract.name)}/${kebabCase(module.name)}${version ? `@${version}` : ''}`;
}

/** A link name without the part of its WIT version that may differ between compatible releases. */
export function withCompatibleVersion(link: string): string {
  return link.replace(
    /^([\w-]+:[\w-]+\/[\w-]+@(?:0\.0\.\d+|0\.\d+|\d+))(?:\.[.\d]*)?(\+[\w.-]+)?(?=#|$)/,
    '$1',
  );
}

export function witEntryName(entry: Linked): string {
  return kebabCase(entry.name);
}
