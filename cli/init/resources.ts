// Chooses those of a module's resources that a YAML contract can describe.
import { quoted } from '../../runtimes/core/text.js';
import { formatExtern, type ModuleInfo } from '../../runtimes/wasm/types.js';
import type { FunctionEntry, Resource, Type } from '../../spec/model.js';
import { spellingsOf } from '../../spec/name-rules.js';
import { kebabCase, pascalCase } from '../../spec/names.js';
import { asMember, FALLIBLE_CONSTRUCTOR, ROOT_LINK } from '../../spec/resources.js';
import { isSemanticVersion } from '../../spec/versions.js';
import { GUEST_INTERFACE } from '../../spec/wit-names.js';
import { BUILT_IN } from '../../spec/yaml/type-text.js';
import { resourcesIn, type Extern, type FoundMember, type FoundResource } from '../inspect/resources.js';
import { numericFunction, whyNot } from './core-types.js';
import { nameLike } from './names.js';

export interface DerivedResource {
  readonly resource: Resource;
  readonly members: readonly FunctionEntry[];
}

export interface DerivedResources {
  readonly resources: readonly DerivedResource[];
  /** The imports and exports that the resources account for. */
  readonly covered: ReadonlySet<Extern>;
  /** What the contract must be called, if the guest was built from its WIT form. */
  readonly identity: Identity | undefined;
  readonly notes: readonly string[];
}

export interface Identity {
  readonly name: string;
  readonly version: string | undefined;
}

/** `contractName` is the one that the user chose, if any. */
export function deriveResources(info: ModuleInfo, contractName: string | undefined): DerivedResources {
  const found = resourcesIn(info);
  const guestInterface = found
    .flatMap(({ implementer, holder }) =>
      implementer === 'guest' ? (parseGuestInterface(holder) ?? []) : [],
    )
    .find(({ name }) => name === kebabCase(contractName ?? name));

  const [resources, covered, notes] = [[] as DerivedResource[], new Set<Extern>(), [] as string[]];
  const taken = new Set<string>();
  const whyNotResource = ({ name, implementer, holder, intrinsics }: FoundResource): string | undefined => {
    if (implementer === 'guest' && holder !== ROOT_LINK && holder !== guestInterface?.link)
      return 'only WIT can export an interface, so use the WIT that the module was built from';
    if (typeNameFor(name) === undefined) return 'no name in a contract is spelled so';
    if (spellingsOf(name).some((spelling) => taken.has(spelling))) return 'another resource has that name';
    return intrinsics.every(hasIntrinsicType) ? undefined : 'its functions on handles have other types';
  };
  for (const each of found) {
    const reason = whyNotResource(each);
    if (reason) {
      notes.push(
        `Wrote the resource ${quoted(each.name)} of ${quoted(each.holder)} as plain functions: ${reason}.`,
      );
      continue;
    }
    for (const spelling of spellingsOf(each.name)) taken.add(spelling);
    const resource = declare(each);
    const members = describeMembers(resource, each.members);
    resources.push({ resource, members: [...members.values()] });
    for (const extern of [...each.intrinsics, ...members.keys()]) covered.add(extern);
  }
  return { resources, covered, identity: guestInterface, notes };
}

export function parseGuestInterface(link: string): (Identity & { link: string }) | undefined {
  const [, name, stem] = new RegExp(`^gims:([\\w-]+)/${GUEST_INTERFACE}(?:@(.+))?$`).exec(link) ?? [];
  // Of `1.2.0`, only the `1` must match, and only that is in the link.
  const version = stem && [stem, `${stem}.0`, `${stem}.0.0`].find(isSemanticVersion);
  return name && isPlain(name) && (version || !stem) ? { link, name, version } : undefined;
}

/** Whether a contract can use `link` as a name, and gives it that same link. */
function isPlain(link: string): boolean {
  return nameLike(link, '') === link && kebabCase(link) === link;
}

export function typeNameFor(link: string): string | undefined {
  if (!isPlain(link)) return undefined;
  return [pascalCase(link), link].find((name) => kebabCase(name) === link && !BUILT_IN.has(name));
}

function hasIntrinsicType({ name, type }: Extern): boolean {
  const givesNumber = /^\[resource-(new|rep)\]|_(new|rep)$/.test(name);
  return formatExtern(type) === `(i32) -> ${givesNumber ? 'i32' : '()'}`;
}

function declare({ name: link, implementer, holder }: FoundResource): Resource {
  const named = { name: typeNameFor(link) ?? link, link };
  return implementer === 'host'
    ? { ...named, implementer, module: { name: holder, link: holder } }
    : { ...named, implementer };
}

/** A member that is left out stays a plain function under its link. */
function describeMembers(resource: Resource, found: readonly FoundMember[]): Map<Extern, FunctionEntry> {
  const members = new Map<Extern, FunctionEntry>();
  const names = new Set<string>();
  const mayFail = found.some(
    ({ role, extern }) => role === 'constructor' && !formatExtern(extern.type).endsWith('i32'),
  );
  for (const member of found) {
    const { role, name, extern } = member;
    const isFree = role === 'constructor' || !names.has(name);
    const isRival = mayFail && role === 'static' && name === FALLIBLE_CONSTRUCTOR;
    const entry =
      isFree && !isRival && isPlain(name) && !whyNot(extern.type) && describeMember(resource, member);
    if (!entry) continue;
    if (role !== 'constructor') names.add(name);
    members.set(extern, entry);
  }
  return members;
}

function describeMember(resource: Resource, { role, name, extern }: FoundMember): FunctionEntry | undefined {
  if (extern.type.kind !== 'function') return undefined;
  const { params, results } = extern.type;
  const member = (written: readonly string[], result: Type | undefined): FunctionEntry =>
    asMember({ ...numericFunction(extern.name, written, []), name, result }, resource, role);
  const { result } = numericFunction(extern.name, [], results);
  switch (role) {
    case 'static':
      return member(params, result);
    case 'method':
      return params[0] === 'i32' ? member(params.slice(1), result) : undefined;
    case 'constructor':
      if (results[0] === 'i32') return member(params, undefined);
      // An import that may fail returns its result at an address, which is its last parameter.
      if (resource.implementer === 'guest' || result || params.at(-1) !== 'i32') return undefined;
      return member(params.slice(0, -1), { kind: 'result', ok: { kind: 'own', resource } });
  }
}
