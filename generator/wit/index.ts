// A contract as a WIT package: its types in one interface, an interface per import module, and a world.
import type { Constant, Contract, FunctionEntry, Named, NamedType, Type } from '../../spec/model.js';
import { childrenOf, isFunction, isNamed, isScalar, typesOf } from '../../spec/types.js';
import { witVersion } from '../../spec/wit-names.js';
import { DEPRECATED_CHARACTERS, PRIMITIVES } from '../../spec/wit/words.js';
import { GENERATED_MARK, type Output } from '../output.js';
import { docLines } from '../text.js';
import { chooseFreeNames, identifier, type FreeNames } from './names.js';
import { findObstacles } from './obstacles.js';

type Lines = readonly string[];

const WIT_SPELLINGS = new Map<string, string>([...PRIMITIVES].map(([word, kind]) => [kind, word]));

export function generateWit(contract: Contract): Output {
  const diagnostics = findObstacles(contract);
  if (diagnostics.some((diagnostic) => diagnostic.severity === 'error')) return { files: [], diagnostics };

  const names = chooseFreeNames(contract);
  const version = witVersion(contract);
  const lines = paragraphs([
    [`// ${GENERATED_MARK}`],
    [`package gims:${identifier(contract)}${version ? `@${version}` : ''};`],
    typesInterface(contract, names),
    ...contract.imports.map((module) => {
      const functions = module.entries.filter(isFunction);
      const body = [useOfTypes(functions, names), ...functions.map((entry) => func(entry, names))];
      return [...comment(module.doc), ...block(`interface ${identifier(module)}`, paragraphs(body))];
    }),
    world(contract, names),
  ]);
  return { files: [{ path: `${contract.name}.wit`, text: `${lines.join('\n')}\n` }], diagnostics };
}

function typesInterface({ types }: Contract, names: FreeNames): Lines {
  if (types.length === 0) return [];
  const definitions = types.map((type) => [...comment(type.doc), ...definition(type, names)]);
  return block(`interface ${names.typesInterface}`, paragraphs(definitions));
}

function world(contract: Contract, names: FreeNames): Lines {
  const functions = contract.exports.filter(isFunction);
  const body = paragraphs([
    useOfTypes(functions, names),
    contract.imports.map((module) => `import ${identifier(module)};`),
    ...functions.map((entry) =>
      func(
        entry,
        names,
        'export ',
        entry.optional ? 'Optional: a gims host does not require it.' : undefined,
      ),
    ),
  ]);
  const constants = contract.constants.map((constant) =>
    bullet(`${constant.name} = ${constantText(constant)}`, constant.doc),
  );
  return [
    ...comment(contract.doc, constants.length > 0 ? ['Constants:', ...constants].join('\n') : undefined),
    ...block(`world ${names.world}`, body),
  ];
}

function constantText({ value }: Constant): string {
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}

function definition(type: NamedType, names: FreeNames): Lines {
  const head = `${type.kind} ${typeText(type, names)}`;
  const members = <Member extends Named>(all: readonly Member[], after?: (member: Member) => string): Lines =>
    block(
      head,
      all.flatMap((member) => [...comment(member.doc), `${identifier(member)}${after?.(member) ?? ''},`]),
    );
  switch (type.kind) {
    case 'alias':
      return [`type ${typeText(type, names)} = ${typeText(type.target, names)};`];
    case 'record':
      return members(type.fields, (field) => `: ${typeText(field.type, names)}`);
    case 'variant':
      return members(type.cases, (each) => (each.type ? `(${typeText(each.type, names)})` : ''));
    case 'enum':
      return members(type.cases);
    case 'flags':
      return members(type.flags);
  }
}

function func(entry: FunctionEntry, names: FreeNames, prefix = '', note?: string): Lines {
  const params = entry.params.map((param) => `${identifier(param)}: ${typeText(param.type, names)}`);
  const result = entry.result ? ` -> ${typeText(entry.result, names)}` : '';
  // WIT keeps no docs on parameters.
  const paramDocs = entry.params.flatMap((param) => (param.doc ? bullet(identifier(param), param.doc) : []));
  return [
    ...comment(entry.doc, paramDocs.join('\n'), note),
    `${prefix}${identifier(entry)}: func(${params.join(', ')})${result};`,
  ];
}

function useOfTypes(functions: readonly FunctionEntry[], names: FreeNames): Lines {
  const mentioned = (type: Type): string[] =>
    isNamed(type) ? [typeText(type, names)] : childrenOf(type).flatMap(mentioned);
  const used = [...new Set(functions.flatMap(typesOf).flatMap(mentioned))].sort();
  return used.length === 0 ? [] : [`use ${names.typesInterface}.{${used.join(', ')}};`];
}

function typeText(type: Type, names: FreeNames): string {
  if (isNamed(type)) return names.types.get(type) ?? identifier(type);
  if (isScalar(type)) return WIT_SPELLINGS.get(type.kind) ?? type.kind;
  const parts = childrenOf(type)
    .map((child) => typeText(child, names))
    .join(', ');
  switch (type.kind) {
    // A contract with a `cstring` has been refused by now.
    case 'cstring':
    case 'string':
      return type.kind;
    case 'list':
    case 'tuple':
    case 'option':
      return `${type.kind}<${parts}>`;
    case 'map':
      // WIT's own `map` has the same layout, but is an extension that runtimes must opt in to.
      return `list<tuple<${parts}>>`;
    case 'result':
      return type.ok ? `result<${parts}>` : type.err ? `result<_, ${parts}>` : 'result';
    case 'own':
    case 'borrow':
      throw new Error('PENDING: handles');
  }
}

function bullet(code: string, doc: string | undefined): string {
  return `- \`${code}\`${doc ? `: ${docLines(doc).join('\n  ')}` : ''}`;
}

function comment(...docs: (string | undefined)[]): Lines {
  return paragraphs(docs.map(docLines)).map((line) =>
    `/// ${line.replace(DEPRECATED_CHARACTERS, '\ufffd')}`.trimEnd(),
  );
}

function block(head: string, body: Lines): Lines {
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, ...body.map((line) => line && `  ${line}`), '}'];
}

/** Puts a blank line between the parts that have lines. */
function paragraphs(parts: readonly Lines[]): Lines {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index > 0 ? ['', ...part] : part));
}
