// A contract as Markdown, in its own spelling. Each function gives paragraphs, of which some may be empty.
import type {
  Constant,
  Contract,
  Entry,
  Export,
  Named,
  NamedType,
  Resource,
  Type,
} from '../../../spec/model.js';
import { isMember, membersOfResource } from '../../../spec/resources.js';
import { formatType } from '../../../spec/types.js';
import { quote } from '../../text.js';
import { isGuests, isMethod } from '../shared/resources.js';
import { docAsLine, docAsParagraphs } from './markdown.js';

type Part = Named & { readonly type?: Type | undefined };

const typed = ({ name, type }: Part): string => (type ? `${name}: ${formatType(type)}` : name);

const item = (heading: string, doc: string | undefined, ...more: string[]): string[] => [
  `### \`${heading}\``,
  docAsParagraphs(doc),
  ...more,
];

const listOf = (parts: readonly Part[]): string =>
  parts.map((part) => `- \`${typed(part)}\`${part.doc ? `: ${docAsLine(part.doc)}` : ''}`).join('\n');

function entryItem(entry: Entry & Partial<Pick<Export, 'optional'>>, owner: Named | undefined): string[] {
  const name = owner ? `${owner.name}.${entry.name}` : entry.name;
  const note = entry.optional ? 'Optional: a plug-in may leave it out.' : '';
  switch (entry.kind) {
    case 'function': {
      const params = entry.params.slice(isMethod(entry) ? 1 : 0);
      const result = entry.result ? ` -> ${formatType(entry.result)}` : '';
      const role = entry.member?.role === 'static' ? 'static ' : '';
      const heading = `${role}${name}(${params.map(typed).join(', ')})${result}`;
      return item(heading, entry.doc, listOf(params.filter(({ doc }) => doc)), note);
    }
    case 'global':
      return item(`${entry.mutable ? 'mutable ' : ''}global ${name}: ${entry.type}`, entry.doc, note);
    case 'memory':
      return item(`memory ${name}`, entry.doc, note);
  }
}

const resourceItems = (contract: Contract, resource: Resource): string[] => [
  ...item(`resource ${resource.name}`, resource.doc),
  ...membersOfResource(contract, resource).flatMap((member) => entryItem(member, resource)),
];

function typeItem(type: NamedType): string[] {
  const heading = `${type.kind} ${type.name}`;
  switch (type.kind) {
    case 'alias':
      return item(`${type.name} = ${formatType(type.target)}`, type.doc);
    case 'record':
      return item(heading, type.doc, listOf(type.fields));
    case 'enum':
    case 'variant':
      return item(heading, type.doc, listOf(type.cases));
    case 'flags':
      return item(heading, type.doc, listOf(type.flags));
  }
}

function constantItem(constant: Constant): string[] {
  const { value, doc } = constant;
  const text = typeof value === 'string' ? quote(value).replaceAll('`', '\\x60') : String(value);
  return item(`${typed(constant)} = ${text}`, doc);
}

/** A WIT interface's doc comes before its first member. */
function exportItems({ exports }: Contract): string[] {
  const plain = exports.filter((entry) => !isMember(entry));
  return plain.flatMap((entry, index) => {
    const { group } = entry;
    const opensGroup = group?.doc && group !== plain[index - 1]?.group;
    return [...(opensGroup ? item(group.name, group.doc) : []), ...entryItem(entry, group)];
  });
}

function importItems({ imports }: Contract): string[] {
  return imports.flatMap((module) => [
    ...(module.doc ? item(module.name, module.doc) : []),
    ...module.entries.filter((entry) => !isMember(entry)).flatMap((entry) => entryItem(entry, module)),
  ]);
}

export function referenceOf(contract: Contract): string[] {
  const resources = (ofGuest: boolean): string[] =>
    contract.resources
      .filter((resource) => isGuests(resource) === ofGuest)
      .flatMap((resource) => resourceItems(contract, resource));
  const sections = {
    'What your plug-in provides': [...exportItems(contract), ...resources(true)],
    'What the host provides': [...importItems(contract), ...resources(false)],
    Types: contract.types.flatMap(typeItem),
    Constants: contract.constants.flatMap(constantItem),
  };
  return Object.entries(sections).flatMap(([title, items]) =>
    items.length > 0 ? [`## ${title}`, ...items] : [],
  );
}
