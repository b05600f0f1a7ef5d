import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { Contract, Direction, Entry, FunctionEntry } from '../../../spec/model.js';
import { kebabCase } from '../../../spec/names.js';
import { isFunction } from '../../../spec/types.js';
import type { GeneratedFile, Output } from '../../output.js';
import { tupleLengthsOf } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { templatesBeside } from '../templates.js';
import { constantLines, functionComment, needsMath, tupleView, typeView } from './api.js';
import { callView } from './calls.js';
import { goSyntax } from './converters.js';
import { linksOf } from './links.js';
import { Names } from './names.js';
import { comment } from './text.js';

const fill = templatesBeside(import.meta.url);

export function generateGuest(contract: Contract): Output {
  const { directives, diagnostics } = linksOf(contract);
  const names = new Names(contract);
  const plainSizes = new Map<string, number>();
  const converters = new Converters((walk) => goSyntax(walk, names, plainSizes));

  const linked = <E extends Entry>(entries: readonly E[]): (E & FunctionEntry)[] =>
    entries.filter(isFunction).filter((entry) => directives.has(entry));

  /** An import's shim calls the core function `shim`, and an export's is that function, and calls `callee`. */
  const functionView = (
    entry: FunctionEntry,
    direction: Direction,
    stem: string,
    callee?: string,
  ): object => {
    const shim = names.internal.claim(direction + stem);
    return {
      doc: functionComment(entry),
      name: names.of(entry),
      link: directives.get(entry),
      shim,
      signature: names.signature(entry),
      outerSignature: names.signature(entry, 'gims.'),
      returns: entry.result !== undefined,
      ...callView(entry, direction, callee ?? shim, names, converters),
    };
  };

  const modules = contract.imports.map((module) => ({
    doc: comment(module.doc),
    name: names.of(module),
    interface: names.interfaceOf(module),
    functions: linked(module.entries).map((entry) =>
      functionView(entry, 'import', names.of(module) + names.of(entry)),
    ),
  }));

  const exports = linked(contract.exports).map((entry) => ({
    ...functionView(
      entry,
      'export',
      names.of(entry),
      entry.optional ? 'implementation' : `guest.${names.of(entry)}`,
    ),
    package: entry.optional ? names.packageOf(entry) : undefined,
    usesGlueTypes: names.signature(entry, 'gims.') !== names.signature(entry),
  }));

  const { uses } = converters;
  const view = {
    name: kebabCase(contract.name),
    contractName: contract.name,
    doc: comment(
      `Package gims holds the types, constants and imports of the ${contract.name} contract.\n\n${contract.doc ?? ''}`,
    ),
    needsMath: contract.constants.some(needsMath),
    constants: contract.constants.map((constant) => constantLines(constant, names)),
    types: contract.types.map((type) => typeView(type, names)),
    tuples: tupleLengthsOf(contract).map(tupleView),
    modules,
    required: exports.filter((entry) => !entry.package),
    optional: exports.filter((entry) => entry.package),
    plainTypes: [...plainSizes].map(([type, size]) => ({ type, size })),
    converters: converters.definitions,
    uses,
    usesSlices: uses.lendBytes ?? uses.sortedKeys ?? uses.boolKeys,
    fingerprints: fingerprintExports(contract),
  };
  const file = (path: string, template: string, more: object = {}): GeneratedFile => ({
    path,
    text: fill(template, { ...view, ...more }),
  });
  const starter = (path: string, template: string): GeneratedFile => ({
    ...file(path, template),
    starter: true,
  });
  return {
    diagnostics,
    files: [
      file('gims/contract.go', 'glue-contract'),
      file('gims/values.go', 'glue-values'),
      file('gims/abi_wasip1.go', 'glue-abi'),
      file('gims/scratch_wasip1.go', 'glue-scratch'),
      ...view.optional.flatMap((entry) => [
        file(`gims/${entry.package}/export.go`, 'optional-export', { entry }),
        file(`gims/${entry.package}/abi_wasip1.go`, 'optional-abi', { entry }),
      ]),
      starter('main.go', 'starter'),
      starter('go.mod', 'go-mod'),
    ],
  };
}
