import { StructureKind, type StatementStructures } from 'ts-morph';
import type { Contract } from '../../spec/model.js';
import type { GeneratedFile } from '../output.js';
import { declareBindExports } from './bind-exports.js';
import { declareBindImports } from './bind-imports.js';
import { docText, documented } from './code.js';
import {
  declareAlias,
  declareConstant,
  declareInterfaces,
  declareResource,
  declareType,
  PLAIN,
} from './declarations.js';
import { Helpers } from './helpers.js';
import { declareBindings, declareLoaders } from './loaders.js';
import { typeName } from './names.js';
import { printFile, toJavaScript } from './print.js';
import type { Style } from './style-names.js';
import { declareStyle } from './styles.js';
import { TypeSpeller } from './types.js';

export interface HostOptions {
  /** `.js` and `.d.ts` instead of `.ts`. */
  readonly js?: boolean | undefined;
  readonly styles?: readonly Style[] | undefined;
  /** Where the generated code finds its runtime. */
  readonly runtime?: string | undefined;
}

export function generateHost(contract: Contract, options: HostOptions = {}): GeneratedFile[] {
  const runtime: StatementStructures = {
    kind: StructureKind.ImportDeclaration,
    namespaceImport: 'abi',
    moduleSpecifier: options.runtime ?? 'gims/abi/v1',
  };
  const types = new TypeSpeller([...contract.types, ...contract.resources].map(typeName));
  const helpers = new Helpers(contract, types);
  const title = `Host bindings for ${contract.name}${contract.version ? ` ${contract.version}` : ''}.`;
  const about = documented(`${docText([title, contract.doc].join('\n\n'))}\n\n@packageDocumentation`, '');
  const index = printFile(
    'index',
    ['', about],
    [
      runtime,
      ...contract.constants.map(declareConstant),
      ...contract.types.flatMap((type) => declareType(types, type)),
      ...contract.resources.map((resource) => declareResource(types, contract, resource)),
      ...declareInterfaces(types, contract, PLAIN),
      declareAlias(
        'Plugin',
        'abi.Plugin<Exports>',
        'A running guest, from `load`. After a trap, a limit or an import that throws, load it again.',
      ),
      ...declareLoaders(contract, types),
      declareBindImports(helpers, contract),
      declareBindExports(helpers, contract),
      ...helpers.declareAll(),
      declareBindings(contract),
    ],
  );
  const styled = (options.styles ?? []).map((style) =>
    printFile(style, [''], [runtime, ...declareStyle(contract, style)]),
  );
  return [index, ...styled].flatMap((file) => (options.js ? toJavaScript(file) : [file]));
}
