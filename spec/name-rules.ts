import { shown, type Diagnostics } from './diagnostics.js';
import { FINGERPRINT_PREFIX } from './fingerprint.js';
import { MAX_REPEATED_LINK, mebibytes } from './limits.js';
import type { Contract, Entry, Export, ImportModule, Named } from './model.js';
import { camelCase, kebabCase, snakeCase } from './names.js';
import { membersOf } from './members.js';
import { isMember, membersOfResource, writtenName } from './resources.js';
import { functionsOf } from './types.js';

/** PascalCase and CONSTANT_CASE merge the same names as the first two. */
const SPELLINGS = [camelCase, snakeCase, kebabCase];

export function checkNames(contract: Contract, diagnostics: Diagnostics, renameHint: string): void {
  for (const namespace of namespacesOf(contract)) checkSpellings(namespace, diagnostics);
  for (const linked of [
    contract.imports,
    ...contract.imports.map((module) => module.entries),
    contract.exports,
  ]) {
    checkLinks(linked, diagnostics);
  }
  for (const { link, entries, place } of contract.imports) {
    if (link.length * entries.length <= MAX_REPEATED_LINK) continue;
    const limit = mebibytes(MAX_REPEATED_LINK);
    diagnostics.error(
      place,
      `this link name, repeated for each entry, comes to more than the limit of ${limit}`,
    );
  }

  const links = new Set(contract.exports.map((entry) => entry.link));
  for (const entry of contract.exports) {
    const purpose = reservedFor(entry, links);
    if (purpose === undefined) continue;
    diagnostics.error(
      entry.place,
      `a guest exports ${purpose} as ${shown(entry.link)}, so this entry cannot`,
      renameHint,
    );
  }
}

/** Each list of things whose names must differ from each other. */
function namespacesOf(contract: Contract): (readonly Named[])[] {
  const modules = new Map<string, Named[]>(
    contract.imports.map(({ link, entries }) => [link, entries.filter((entry) => !isMember(entry))]),
  );
  const topLevel: Named[] = [];
  const groups = new Map<Named, Named[]>();
  const exportsIn = (group: Named | undefined): Named[] => {
    if (!group) return topLevel;
    const known = groups.get(group);
    if (known) return known;
    const members: Named[] = [];
    groups.set(group, members);
    topLevel.push(group);
    return members;
  };
  for (const entry of contract.exports) if (!isMember(entry)) exportsIn(entry.group).push(entry);
  for (const resource of contract.resources) {
    const beside =
      resource.implementer === 'host' ? modules.get(resource.module.link) : exportsIn(resource.group);
    beside?.push({ ...resource, name: writtenName(resource) });
  }
  return [
    contract.constants,
    [...contract.types, ...contract.resources],
    ...contract.types.map(membersOf),
    contract.imports,
    ...modules.values(),
    topLevel,
    ...groups.values(),
    ...contract.resources.map((resource) =>
      membersOfResource(contract, resource).filter(({ member }) => member.role !== 'constructor'),
    ),
    ...functionsOf(contract).map((entry) => entry.params),
  ];
}

/** What the ABI itself uses an export's link name for, if anything. `links` are those of all exports. */
export function reservedFor(
  { link, kind }: Pick<Export, 'link' | 'kind'>,
  links: ReadonlySet<string>,
): string | undefined {
  if (link === 'memory' && kind !== 'memory') return 'its memory';
  if (link === 'cabi_realloc') return 'its allocator';
  if (link === '_initialize') return 'its start-up function';
  if (link.startsWith(FINGERPRINT_PREFIX)) return 'its fingerprints';
  const cleanedUp = /^cabi_post_(.*)$/s.exec(link)?.[1];
  return cleanedUp !== undefined && links.has(cleanedUp) ? `the clean-up of ${shown(cleanedUp)}` : undefined;
}

/** Every form that a name takes in some target. Two names clash if they share one. */
export function spellingsOf(name: string): string[] {
  return SPELLINGS.map((spell) => spell(name));
}

function checkSpellings(namespace: readonly Named[], diagnostics: Diagnostics): void {
  if (namespace.length < 2) return;
  const taken = new Map<string, Named>();
  for (const named of namespace) {
    const spellings = spellingsOf(named.name).filter((spelling) => spelling !== '');
    const shared = spellings.find((spelling) => taken.has(spelling));
    const first = shared === undefined ? undefined : taken.get(shared);
    if (shared === undefined || !first) {
      for (const spelling of spellings) taken.set(spelling, named);
    } else if (first.name === named.name) {
      diagnostics.error(
        named.place,
        `duplicate name ${shown(named.name)}`,
        first.place ? `the first is on line ${first.place.line}` : 'a method has `self` without saying so',
      );
    } else {
      const message = `${shown(named.name)} and ${located(first)} become one name, ${shown(shared)}, in generated code`;
      diagnostics.error(named.place, message, 'rename one of them');
    }
  }
}

function checkLinks(namespace: readonly (ImportModule | Entry)[], diagnostics: Diagnostics): void {
  const taken = new Map<string, ImportModule | Entry>();
  for (const entry of namespace) {
    if (!entry.link.isWellFormed()) {
      diagnostics.error(
        entry.place,
        `the link name ${shown(entry.link)} is not Unicode text, as a .wasm file requires`,
      );
    }
    const first = taken.get(entry.link);
    if (!first) taken.set(entry.link, entry);
    // The links of members come from their names, and so does any clash between them.
    else if (!('member' in entry && 'member' in first))
      diagnostics.error(
        entry.place,
        `${shown(entry.name)} and ${located(first)} are both ${shown(entry.link)} in the .wasm file`,
      );
  }
}

function located({ name, place }: Named): string {
  return place ? `${shown(name)} (line ${place.line})` : shown(name);
}
