// `compile`, `load` and `loadSync`, and the description of the contract that they hand to the runtime.
import { StructureKind, VariableDeclarationKind, type StatementStructures } from 'ts-morph';
import type { Contract, Entry, ImportModule } from '../../spec/model.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { quote } from '../text.js';
import { runtimeCheck } from './check.js';
import { array, call, object } from './code.js';
import { describeContract, type DescribedModule } from './descriptor.js';
import { importSlots, type ClassSlot } from './groups.js';
import type { Helpers } from './helpers.js';
import { className, isCalledWithNew, isStaticOnHost, keyOf, memberKey } from './names.js';

/** Text that `literal` leaves as code. */
export class Expression {
  readonly code: string;

  constructor(code: string) {
    this.code = code;
  }
}

export function literal(value: unknown): string {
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

function hostCheck(entry: Entry): string | undefined {
  switch (entry.kind) {
    case 'function':
      return undefined;
    case 'memory':
      return 'abi.checkMemory';
    case 'global':
      return entry.mutable ? 'abi.checkGlobal' : `abi.checkGlobalOr(${runtimeCheck(entry.type)})`;
  }
}

function classCheck({ members }: ClassSlot): string {
  const statics = members.filter(isStaticOnHost);
  return call('abi.checkClass', [
    String(members.some(isCalledWithNew)),
    array(statics.map(memberKey).map(quote)),
  ]);
}

/** Adds how to check what the host supplies for each import, unless that is a plain function. */
function withChecks(
  contract: Contract,
  described: DescribedModule,
  module: ImportModule | undefined,
): object {
  const checks = new Map(
    (module ? importSlots(contract, module) : []).map((slot) =>
      'entry' in slot
        ? [keyOf(slot.entry), hostCheck(slot.entry)]
        : [className(slot.resource), classCheck(slot)],
    ),
  );
  const entries = described.entries.map((entry) => {
    const check = checks.has(entry.key) ? checks.get(entry.key) : 'abi.checkNothing';
    return check === undefined ? entry : { ...entry, check: new Expression(check) };
  });
  return { ...described, entries };
}

/** `more` are the members that only some bindings have. */
export function declareBindings(contract: Contract, more: object = {}): StatementStructures {
  const described = describeContract(contract);
  const imports = described.imports.map((module, index) =>
    withChecks(contract, module, contract.imports[index]),
  );
  const bindImports = new Expression('bindImports');
  const bindExports = new Expression('bindExports');
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [
      {
        name: 'bindings',
        type: 'abi.Bindings<Imports, Exports>',
        initializer: literal({ ...described, imports, bindImports, bindExports, ...more }),
      },
    ],
  };
}

export const OPTIONS_PARAMETER = { name: 'options', type: 'abi.Options', hasQuestionToken: true };

/** It can be left out if the host has nothing to supply. */
export function importParameter(contract: Contract): { name: string; type: string; initializer?: string } {
  const hasImports = contract.imports.some(
    (module) => importSlots(contract, module).length > 0 && !wasiInterfaceOf(module),
  );
  return { name: 'imports', type: 'Imports', ...(!hasImports && { initializer: '{}' }) };
}

export function declareLoaders({ contract, types, isAsync }: Helpers): StatementStructures[] {
  const imports = importParameter(contract);
  const options = OPTIONS_PARAMETER;
  const source = { name: 'source', type: 'abi.Source' };
  return [
    {
      name: 'compile',
      inRuntime: 'compilePlugin',
      docs: ['Compiles a module and checks it against the contract once, for many calls of `load`.'],
      parameters: [source, options],
      returnType: types.promiseOf('abi.Compiled'),
    },
    {
      name: 'load',
      inRuntime: 'loadPlugin',
      docs: ['Starts a plug-in from bytes, a path, a URL, a `Response`, a module or what `compile` gave.'],
      parameters: [source, imports, options],
      returnType: types.promiseOf('Plugin'),
    },
    {
      name: 'loadSync',
      inRuntime: 'loadPluginSync',
      docs: ['Like `load`, for a source that need not be fetched.'],
      parameters: [{ ...source, type: 'abi.SyncSource' }, imports, options],
      returnType: 'Plugin',
    },
  ]
    .filter(({ name }) => !(isAsync && name === 'loadSync'))
    .map(({ inRuntime, ...loader }) => ({
      ...loader,
      kind: StructureKind.Function,
      isExported: true,
      statements: `return abi.${inRuntime}(bindings, ${loader.parameters.map(({ name }) => name).join(', ')});`,
    }));
}
