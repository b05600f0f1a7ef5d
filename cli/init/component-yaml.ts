// Describes a component as a YAML contract, with the types that it records.
import type { Case, Contract, Entry, FunctionEntry, NamedType, Resource } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { formatType, isFunction } from '../../spec/types.js';
import { distinctNames } from './names.js';
import { typeNameFor } from './resources.js';
import { linkLines, mapping, resourceLines, section, sectionsText } from './yaml.js';

/** The `types`, `imports` and `exports` sections. It renames the types of `world`, which is read from WIT. */
export function sectionsOf(world: Contract): string {
  // In WIT a type may be called `bytes`, which a contract has built in.
  for (const each of [...world.types, ...world.resources]) {
    Object.assign(each, { name: typeNameFor(each.name) ?? pascalCase(each.name) });
  }
  const resourcesOf = (link?: string): Resource[] =>
    world.resources.filter((each) => (each.implementer === 'host' ? each.module.link : undefined) === link);
  return sectionsText({
    types: world.types.flatMap(definitionLines),
    imports: world.imports.flatMap(({ name, link, entries }) =>
      section(name, [...linkLines(name, link), ...entryLines(resourcesOf(link), entries)]),
    ),
    exports: entryLines(resourcesOf(), world.exports),
  });
}

function definitionLines(type: NamedType): string[] {
  const labels = (members: readonly { name: string }[]): string[] => [
    `${type.name}: { ${type.kind}: [${members.map(({ name }) => name).join(', ')}] }`,
  ];
  switch (type.kind) {
    case 'alias':
      return [`${type.name}: ${formatType(type.target)}`];
    case 'enum':
      return labels(type.cases);
    case 'flags':
      return labels(type.flags);
    case 'record':
      return section(type.name, section('record', type.fields.map(typedLine)));
    case 'variant':
      return section(type.name, section('variant', type.cases.map(typedLine)));
  }
}

function typedLine({ name, type }: Case): string {
  return type ? `${name}: ${formatType(type)}` : `${name}:`;
}

function entryLines(resources: readonly Resource[], entries: readonly Entry[]): string[] {
  const functions = entries.filter(isFunction);
  const plain = functions.filter(({ member }) => !member);
  // An entry called `link` would take the key that its module's link name needs.
  const fixed = ['link', ...resources.map(({ name }) => name)];
  const names = distinctNames([...fixed, ...plain.map(({ name }) => name)], 'item').slice(fixed.length);
  const membersOf = (resource: Resource): FunctionEntry[] =>
    functions.filter(({ member }) => member?.resource === resource);
  return [
    ...resources.flatMap((resource) => resourceLines(resource.name, membersOf(resource), functionKeys)),
    ...plain.flatMap((entry, index) => {
      const name = names[index] ?? entry.name;
      return mapping(name, [...linkLines(name, entry.link), ...functionKeys(entry)]);
    }),
  ];
}

function functionKeys({ params, result, member }: FunctionEntry): string[] {
  const isImplied = member?.role === 'constructor' && result?.kind === 'own';
  return [
    ...section('params', params.slice(member?.role === 'method' ? 1 : 0).map(typedLine)),
    ...(result && !isImplied ? [`result: ${formatType(result)}`] : []),
  ];
}
