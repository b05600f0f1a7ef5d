// One file of bindings. It holds all that it needs, so it runs under any loader without finding another.
import { StructureKind, type StatementStructures } from 'ts-morph';
import type { Contract } from '../../spec/model.js';
import type { GeneratedFile } from '../output.js';
import { declareBindExports } from './bind-exports.js';
import { declareBindImports } from './bind-imports.js';
import { docText, documented } from './code.js';
import {
  ASYNC,
  declareAlias,
  declareConstant,
  declareInterfaces,
  declareResource,
  declareType,
  PLAIN,
} from './declarations.js';
import { Helpers, type Calling } from './helpers.js';
import { typeName } from './names.js';
import { printFile } from './print.js';
import { TypeSpeller } from './types.js';

export interface FilePlan {
  readonly path: string;
  /** What the file is, before "for" and the contract's name. */
  readonly title: string;
  /** Says more of the file, in place of the contract's own doc. */
  readonly about?: string;
  readonly runtime: string;
  /** Statements that import more than the runtime. */
  readonly imports?: readonly string[];
  /** The file gets functions that bind the imports and exports in each of these ways. */
  readonly callings: readonly Calling[];
  /** What follows the types, and what ends the file. */
  readonly opening: (helpers: Helpers) => StatementStructures[];
  readonly closing: readonly (StatementStructures | string)[];
}

export function importRuntime(runtime: string): StatementStructures {
  return { kind: StructureKind.ImportDeclaration, namespaceImport: 'abi', moduleSpecifier: runtime };
}

export function bindingsFile(contract: Contract, plan: FilePlan): GeneratedFile {
  const isAsync = !plan.callings.includes('direct');
  const dialect = isAsync ? ASYNC : PLAIN;
  const types = new TypeSpeller([...contract.types, ...contract.resources].map(typeName));
  const helpers = new Helpers(contract, types, isAsync);
  const title = `${plan.title} for ${contract.name}${contract.version ? ` ${contract.version}` : ''}.`;
  const doc = docText([title, plan.about ?? contract.doc].join('\n\n'));
  return printFile(
    plan.path,
    ['', documented(`${doc}\n\n@packageDocumentation`, '')],
    [
      importRuntime(plan.runtime),
      ...(plan.imports ?? []),
      ...contract.constants.map(declareConstant),
      ...contract.types.flatMap((type) => declareType(types, type)),
      ...contract.resources.map((resource) => declareResource(types, contract, resource, dialect)),
      ...declareInterfaces(types, contract, dialect),
      declareAlias(
        'Plugin',
        'abi.Plugin<Exports>',
        'A running guest, from `load`. After a trap, a limit or an import that throws, load it again.',
      ),
      ...plan.opening(helpers),
      ...plan.callings.flatMap((calling) => [
        declareBindImports(helpers, calling),
        declareBindExports(helpers, calling),
      ]),
      ...helpers.declareAll(),
      ...plan.closing,
    ],
  );
}
