// What a contract can say and WIT cannot.
import { membersOf } from '../../spec/members.js';
import type { Contract, Entry, Named, NamedType, Type } from '../../spec/model.js';
import type { Diagnostic } from '../../spec/diagnostics.js';
import { childrenOf, isFunction, isNamed, typesOf } from '../../spec/types.js';
import { witVersion } from '../../spec/wit-names.js';
import { uniquenessKey } from './names.js';

export function findObstacles(contract: Contract): Diagnostic[] {
  const group = contract.exports.find((entry) => entry.group)?.group;
  if (group) {
    return [error(group, `\`${group.name}\` is an exported interface, so this contract is WIT already`)];
  }
  return [
    ...versionObstacles(contract),
    ...contract.types.flatMap(typeObstacles),
    ...clashes(contract.imports),
    ...contract.imports.flatMap(({ name, entries }) => [
      ...clashes(entries),
      ...entries.flatMap((entry) => entryObstacles(entry, `import \`${name}.${entry.name}\``)),
    ]),
    ...clashes(contract.exports.filter(isFunction)),
    // A component keeps its memory to itself, so an exported one is simply left out.
    ...contract.exports
      .filter((entry) => entry.kind !== 'memory')
      .flatMap((entry) => entryObstacles(entry, `export \`${entry.name}\``)),
  ];
}

function versionObstacles(contract: Contract): Diagnostic[] {
  if (contract.version === undefined || witVersion(contract) !== undefined) return [];
  const message = "the WIT package has no version, because the contract's is not a semantic version";
  return [{ severity: 'warning', message, place: contract.place, hint: 'write three numbers, as in 1.2.0' }];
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
