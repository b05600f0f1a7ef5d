// The public face of the bindings: constants, types, `Imports` and `Exports`.
import { StructureKind, VariableDeclarationKind, type StatementStructures } from 'ts-morph';
import type {
  Constant,
  Contract,
  Entry,
  Export,
  FunctionEntry,
  Named,
  NamedType,
  Resource,
} from '../../spec/model.js';
import { constantCase } from '../../spec/names.js';
import { membersOfResource, type MemberEntry } from '../../spec/resources.js';
import { resolve } from '../../spec/types.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { quote } from '../text.js';
import { block, call, docText, documented, objectType } from './code.js';
import { exportSlots, importSlots, type ClassSlot, type Slot } from './groups.js';
import {
  asyncMemberKey,
  className,
  isCalledWithNew,
  keyOf,
  memberKey,
  parameterName,
  typeName,
} from './names.js';
import { is64Bit, type Side, type TypeSpeller } from './types.js';

export function docs(text: string): string[] {
  return text === '' ? [] : [text];
}

export function declareAlias(name: string, type: string, doc: string): StatementStructures {
  return { kind: StructureKind.TypeAlias, isExported: true, name, type, docs: docs(doc) };
}

export function declareConstant(constant: Constant): StatementStructures {
  const { kind } = resolve(constant.type);
  const { value } = constant;
  const number = kind === 'f32' ? Math.fround(Number(value)) : value;
  const initializer =
    typeof value === 'string'
      ? quote(value)
      : Object.is(value, -0)
        ? '-0'
        : `${number}${is64Bit(kind) ? 'n' : ''}`;
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported: true,
    docs: docs(docText(constant.doc)),
    declarations: [
      {
        name: constantCase(constant.name),
        initializer,
        ...(typeof value === 'number' && !Number.isFinite(number) && { type: 'number' }),
      },
    ],
  };
}

export function declareType(types: TypeSpeller, type: NamedType): StatementStructures[] {
  const name = typeName(type);
  const cases = type.kind === 'enum' || type.kind === 'variant' ? type.cases : [];
  const caseDocs = cases.filter((each) => each.doc).map((each) => `- \`${each.name}\`: ${docText(each.doc)}`);
  const doc = [docText(type.doc), caseDocs.join('\n')].filter((part) => part !== '').join('\n\n');
  const declaration = declareAlias(name, types.define(type, 'output'), doc);
  if (!types.hasInputForm(type)) return [declaration];
  return [
    declaration,
    {
      kind: StructureKind.Module,
      isExported: true,
      hasDeclareKeyword: true,
      name,
      statements: [declareAlias('Input', types.define(type, 'input'), `What is accepted as \`${name}\`.`)],
    },
  ];
}

/** The type of a resource's objects. */
export function declareResource(
  types: TypeSpeller,
  contract: Contract,
  resource: Resource,
  dialect: Dialect,
): StatementStructures {
  const members = membersOfResource(contract, resource);
  const methods = members
    .filter(({ member }) => member.role === 'method')
    .map((entry) => memberProperty(types, { ...entry, params: entry.params.slice(1) }, members, dialect));
  const isHosts = resource.implementer === 'host';
  const base = isHosts ? 'abi.HostObject' : 'abi.GuestObject';
  const withoutMethods = isHosts ? 'object' : base;
  const type = methods.length === 0 ? withoutMethods : `${objectType(methods)} & ${base}`;
  return declareAlias(typeName(resource), type, docText(resource.doc));
}

/** A class is a value, so it is the same in every style. */
function memberProperty(
  types: TypeSpeller,
  entry: MemberEntry,
  siblings: readonly MemberEntry[],
  { isAsync }: Dialect,
): string {
  const isHosts = entry.member.resource.implementer === 'host';
  const paramSide = isHosts ? 'output' : 'input';
  if (isCalledWithNew(entry) && (isHosts || !isAsync)) {
    const { params, result } = signature(types, entry, paramSide);
    return documented(functionDoc(entry), `new ${params}: ${result}`);
  }
  const key = isAsync && !isHosts ? asyncMemberKey(entry, siblings) : memberKey(entry);
  const type = functionType(types, entry, paramSide, isAsync ? ASYNC : PLAIN);
  return documented(functionDoc(entry), `readonly ${key}: ${type}`);
}

function classProperty(types: TypeSpeller, { resource, members }: ClassSlot, dialect: Dialect): string {
  const statics = members
    .filter(({ member }) => member.role !== 'method')
    .map((entry) => memberProperty(types, entry, members, dialect));
  // Without a constructor, a guest's class still serves `instanceof`.
  const isAbstract = resource.implementer === 'guest' && (dialect.isAsync || !members.some(isCalledWithNew));
  const parts = [
    ...(statics.length > 0 ? [objectType(statics)] : []),
    ...(isAbstract ? [`abi.AbstractClass<${types.spell({ kind: 'own', resource }, 'output')}>`] : []),
  ];
  return documented(docText(resource.doc), `readonly ${className(resource)}: ${parts.join(' & ')}`);
}

/** How one API style spells the members of `Imports` and `Exports`. */
export interface Dialect {
  key(named: Named): string;
  moduleKey(named: Named): string;
  /** An export's return type, given the contract's. */
  returns(type: string): string;
  /** Whether exports return promises, and imports may. */
  readonly isAsync?: boolean;
}

export const PLAIN: Dialect = { key: keyOf, moduleKey: keyOf, returns: (type) => type };
export const ASYNC: Dialect = { ...PLAIN, isAsync: true };

export function declareInterfaces(
  types: TypeSpeller,
  contract: Contract,
  dialect: Dialect,
): StatementStructures[] {
  const property = (
    named: Named,
    type: string,
    { optional = false, doc = docText(named.doc) } = {},
  ): string => documented(doc, `readonly ${dialect.key(named)}${optional ? '?' : ''}: ${type}`);

  const importMember = (slot: Slot<Entry>): string => {
    if ('resource' in slot) return classProperty(types, slot, dialect);
    const { entry } = slot;
    switch (entry.kind) {
      case 'function':
        return property(entry, functionType(types, entry, 'output', dialect), { doc: functionDoc(entry) });
      case 'memory':
        return property(entry, 'abi.Memory');
      case 'global':
        return property(
          entry,
          entry.mutable ? 'abi.Global' : `${types.spell({ kind: entry.type }, 'input')} | abi.Global`,
        );
    }
  };

  const exportMember = (slot: Slot<Export>): string => {
    if ('resource' in slot) return classProperty(types, slot, dialect);
    const { entry } = slot;
    const { optional } = entry;
    const orMissing = optional ? ' | undefined' : '';
    switch (entry.kind) {
      case 'function': {
        const type = functionType(types, entry, 'input', dialect);
        return property(entry, optional ? `(${type})${orMissing}` : type, {
          optional,
          doc: functionDoc(entry),
        });
      }
      case 'memory':
        return property(entry, `abi.Memory${dialect.isAsync ? ' | undefined' : orMissing}`, { optional });
      case 'global': {
        const value = `value: ${types.spell({ kind: entry.type }, 'output')}`;
        return property(entry, `{ ${entry.mutable ? '' : 'readonly '}${value} }${orMissing}`, { optional });
      }
    }
  };

  const imports = contract.imports.flatMap((module) => {
    const members = importSlots(contract, module).map(importMember);
    if (members.length === 0) return [];
    const key = `${dialect.moduleKey(module)}${wasiInterfaceOf(module) ? '?' : ''}`;
    return documented(docText(module.doc), `readonly ${key}: ${objectType(members)}`);
  });
  const exports = exportSlots(contract).map((slot) =>
    'group' in slot ? property(slot.group, objectType(slot.slots.map(exportMember))) : exportMember(slot),
  );
  const members = (list: string[]): string =>
    list.length === 0
      ? '{ readonly [name: string]: never }'
      : block(
          '',
          list.map((member) => `${member};`),
        ).trimStart();
  return [
    declareAlias(
      'Imports',
      members(imports),
      'What the host supplies. Each function is called with its module as `this`.',
    ),
    declareAlias('Exports', members(exports), 'What the guest supplies. A value that it returns is a copy.'),
  ];
}

export function signature(
  types: TypeSpeller,
  entry: FunctionEntry,
  paramSide: Side,
): { params: string; result: string } {
  const params = entry.params.map(
    (param) => `${parameterName(param)}: ${types.spell(param.type, paramSide)}`,
  );
  const resultSide = paramSide === 'input' ? 'output' : 'input';
  return { params: call('', params), result: entry.result ? types.spell(entry.result, resultSide) : 'void' };
}

function functionType(types: TypeSpeller, entry: FunctionEntry, paramSide: Side, dialect: Dialect): string {
  const { params, result } = signature(types, entry, paramSide);
  const isExport = paramSide === 'input';
  if (isExport) return `${params} => ${dialect.isAsync ? types.promiseOf(result) : dialect.returns(result)}`;
  if (!dialect.isAsync) return `${params} => ${result}`;
  // Whatever an import without a result resolves to is ignored.
  return `${params} => ${entry.result ? `${result} | ${types.builtIn('PromiseLike')}<${result}>` : 'unknown'}`;
}

export function functionDoc(entry: FunctionEntry): string {
  const params = entry.params
    .filter((param) => param.doc)
    .map((param) => `@param ${parameterName(param)} - ${docText(param.doc)}`);
  return [docText(entry.doc), params.join('\n')].filter((part) => part !== '').join('\n\n');
}
