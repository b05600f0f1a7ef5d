// `compile`, `load` and `loadSync`, and the description of the contract that they hand to the runtime.
import { StructureKind, VariableDeclarationKind, type StatementStructures } from 'ts-morph';
import type { Contract, Entry } from '../../spec/model.js';
import { quote } from '../text.js';
import { runtimeCheck } from './check.js';
import { array, object } from './code.js';
import { describeContract } from './descriptor.js';
import type { TypeSpeller } from './types.js';

/** Text that `literal` leaves as code. */
class Expression {
  readonly code: string;

  constructor(code: string) {
    this.code = code;
  }
}

function literal(value: unknown): string {
  if (value instanceof Expression) return value.code;
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return array(value.map(literal));
  if (typeof value !== 'object' || value === null) return String(value);
  return object(
    Object.entries(value).map(([key, item]) =>
      item instanceof Expression && item.code === key ? key : `${key}: ${literal(item)}`,
    ),
  );
}

function hostCheck(entry: Entry | undefined): { check?: Expression } {
  if (entry?.kind === 'memory') return { check: new Expression('abi.checkMemory') };
  if (entry?.kind !== 'global') return {};
  return {
    check: new Expression(
      entry.mutable ? 'abi.checkGlobal' : `abi.checkGlobalOr(${runtimeCheck(entry.type)})`,
    ),
  };
}

export function declareBindings(contract: Contract): StatementStructures {
  const described = describeContract(contract);
  const imports = described.imports.map((module, index) => ({
    ...module,
    entries: module.entries.map((entry, at) => ({
      ...entry,
      ...hostCheck(contract.imports[index]?.entries[at]),
    })),
  }));
  const bindImports = new Expression('bindImports');
  const bindExports = new Expression('bindExports');
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [
      {
        name: 'bindings',
        type: 'abi.Bindings<Imports, Exports>',
        initializer: literal({ ...described, imports, bindImports, bindExports }),
      },
    ],
  };
}

export const OPTIONS_PARAMETER = { name: 'options', type: 'abi.Options', hasQuestionToken: true };

/** It can be left out if the contract has no imports. */
export function importParameter(contract: Contract): { name: string; type: string; initializer?: string } {
  const hasImports = contract.imports.some((module) => module.entries.length > 0);
  return { name: 'imports', type: 'Imports', ...(!hasImports && { initializer: '{}' }) };
}

export function declareLoaders(contract: Contract, types: TypeSpeller): StatementStructures[] {
  const promise = types.builtIn('Promise');
  const imports = importParameter(contract);
  const options = OPTIONS_PARAMETER;
  const source = { name: 'source', type: 'abi.Source' };
  return [
    {
      name: 'compile',
      inRuntime: 'compilePlugin',
      docs: ['Compiles a module and checks it against the contract once, for many calls of `load`.'],
      parameters: [source, options],
      returnType: `${promise}<abi.Compiled>`,
    },
    {
      name: 'load',
      inRuntime: 'loadPlugin',
      docs: ['Starts a plug-in from bytes, a path, a URL, a `Response`, a module or what `compile` gave.'],
      parameters: [source, imports, options],
      returnType: `${promise}<Plugin>`,
    },
    {
      name: 'loadSync',
      inRuntime: 'loadPluginSync',
      docs: ['Like `load`, for a source that need not be fetched.'],
      parameters: [{ ...source, type: 'abi.SyncSource' }, imports, options],
      returnType: 'Plugin',
    },
  ].map(({ inRuntime, ...loader }) => ({
    ...loader,
    kind: StructureKind.Function,
    isExported: true,
    statements: `return abi.${inRuntime}(bindings, ${loader.parameters.map(({ name }) => name).join(', ')});`,
  }));
}
