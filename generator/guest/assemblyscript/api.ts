// What the author of a guest sees: the contract's declarations, and a starter that implements its exports.
import type {
  Constant,
  Contract,
  Export,
  Field,
  FunctionEntry,
  GlobalEntry,
  Named,
  NamedType,
} from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import { docLines, quote } from '../../text.js';
import { tupleLengthsOf } from '../shared/contract.js';
import { floatLiteral } from '../shared/numbers.js';
import { caseName, enumMemberName, fieldName, valueName, type Names } from './names.js';

/** A doc comment, a line at a time. */
export function commentOn(named: Named & { readonly params?: readonly Field[] }): string[] {
  const params = (named.params ?? []).flatMap((param) =>
    docLines(param.doc).map((line, index) => (index === 0 ? `@param ${valueName(param)} ${line}` : line)),
  );
  const lines = [...docLines(named.doc), ...params].map((line) => line.replaceAll('*/', '*\\/'));
  if (lines.length <= 1) return lines.map((line) => `/** ${line} */`);
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

function literalOf({ type, value }: Constant): string {
  if (typeof value === 'string') {
    return resolve(type).kind === 'char' ? `0x${(value.codePointAt(0) ?? 0).toString(16)}` : quote(value);
  }
  if (typeof value !== 'number') return String(value);
  return Number.isFinite(value) ? floatLiteral(value, 'f64') : String(value);
}

export function constantViews(contract: Contract, names: Names): object[] {
  return contract.constants.map((constant) => ({
    doc: commentOn(constant),
    name: names.of(constant),
    type: names.type(constant.type),
    value: literalOf(constant),
  }));
}

export function typeView(type: NamedType, names: Names): object {
  const members = (all: readonly Named[], valueOf: (index: number) => string): object[] =>
    all.map((each, index) => ({ doc: commentOn(each), name: enumMemberName(each), value: valueOf(index) }));
  const common = { doc: commentOn(type), name: names.of(type) };
  switch (type.kind) {
    case 'alias':
      return { ...common, target: names.type(type.target) };
    case 'enum':
      return { ...common, members: members(type.cases, String) };
    case 'flags':
      return { ...common, members: members(type.flags, (index) => `1 << ${index}`) };
    case 'record':
      return {
        ...common,
        fields: type.fields.map((field) => ({
          doc: commentOn(field),
          name: fieldName(field),
          type: names.type(field.type),
        })),
      };
    case 'variant':
      return {
        ...common,
        tag: names.tagOf(type),
        cases: type.cases.map((each) => ({
          doc: commentOn(each),
          name: caseName(each),
          member: enumMemberName(each),
          type: each.type && names.type(each.type),
        })),
      };
  }
}

/** AssemblyScript has no tuples, so each length in use gets a class. */
export function tupleViews(contract: Contract): { name: string; items: { field: string; type: string }[] }[] {
  return tupleLengthsOf(contract).map((length) => ({
    name: `Tuple${length}`,
    items: Array.from({ length }, (_, index) => ({ field: `item${index}`, type: `T${index}` })),
  }));
}

/** How the author declares an exported function or global, without a body or value. */
export function declarationOf(entry: Export & (FunctionEntry | GlobalEntry), names: Names): string {
  switch (entry.kind) {
    case 'function':
      return `export function ${names.of(entry)}${names.signature(entry)}`;
    case 'global':
      return `export ${entry.mutable ? 'let' : 'const'} ${names.of(entry)}: ${entry.type}`;
  }
}

export function starterLines(entry: Export & (FunctionEntry | GlobalEntry), names: Names): string[] {
  const declaration = declarationOf(entry, names);
  const code =
    entry.kind !== 'function'
      ? [`${declaration} = 0;`]
      : entry.result
        ? [`${declaration} {`, `  throw new Error('${names.of(entry)} is not implemented');`, '}']
        : [`${declaration} {}`];
  const lines = [...commentOn(entry), ...code];
  return entry.optional
    ? ['// Optional: uncomment it to export it.', ...lines.map((line) => `// ${line}`)]
    : lines;
}
