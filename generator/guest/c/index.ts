import { fingerprintExports } from '../../../spec/fingerprint.js';
import { layoutOf } from '../../../spec/layout.js';
import type { Contract } from '../../../spec/model.js';
import type { Output } from '../../output.js';
import { needsAllocator } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { linkableOf, type Linkable } from '../shared/lld.js';
import { isGuests } from '../shared/resources.js';
import { isScalarForm } from '../shared/shapes.js';
import { filesBeside } from '../templates.js';
import { declareFunction, defineExport, defineImport, optionalExportMacro } from './calls.js';
import { cSyntax } from './converters.js';
import { declareConstant, declareType } from './declarations.js';
import { comment, definition } from './format.js';
import { Loans } from './loans.js';
import { Names } from './names.js';
import { helpersOf, ownsMemory } from './ownership.js';
import { resourceView } from './resources.js';
import { starterFunction } from './starter.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

const GLUE = { 'bindings.h': 'bindings.h', 'bindings.c': 'bindings.c', 'freestanding.c': 'freestanding.c' };
const STARTERS = {
  'plugin.c': 'plugin.c',
  Makefile: 'Makefile',
  '.clang-format': 'clang-format',
  '.gitignore': 'gitignore',
};

function headerView(contract: Contract, { imports, exports }: Linkable, names: Names): object {
  const types = names.types.flatMap((type) => [
    declareType(type, names),
    helpersOf(type, names).flatMap((helper) => helper.declared),
  ]);
  return {
    doc: comment(contract.doc ?? `The guest's side of the \`${contract.name}\` contract.`).join('\n'),
    guard: names.claim(`${names.prefix.toUpperCase()}_BINDINGS_H`),
    declarations: [...contract.constants.map((each) => declareConstant(each, names)), ...types].filter(
      (lines) => lines.length > 0,
    ),
    modules: imports.map(({ module, functions }) => ({
      name: module.name,
      functions: [comment(module.doc), ...functions.map((entry) => declareFunction(entry, 'import', names))],
    })),
    exports: exports.flatMap((entry) => {
      if (!entry.optional) return [declareFunction(entry, 'export', names)];
      const note = `Optional: to export it, also write ${names.macro(entry)} on a line of its own.`;
      return [declareFunction(entry, 'export', names, note), optionalExportMacro(entry, names)];
    }),
  };
}

function glueView(contract: Contract, { imports, exports }: Linkable, names: Names): object {
  const converters = new Converters((walk) => cSyntax(walk, names));
  const glue = { names, walk: converters, loans: new Loans(names, converters) };
  const calls = [
    ...imports.flatMap(({ module, functions }) =>
      functions.flatMap((entry) => defineImport(module, entry, glue)),
    ),
    ...exports.flatMap((entry) => defineExport(entry, glue)),
  ];
  return {
    helpers: names.types.flatMap((type) => helpersOf(type, names)).map((helper) => helper.defined),
    ownsMemory: names.types.some(ownsMemory),
    hasSequences: names.types.some((type) => layoutOf(type).form === 'sequence'),
    sizes: names.types
      .filter((type) => !isScalarForm(type) && type.kind !== 'alias')
      .map((type) => ({ type: names.type(type), size: layoutOf(type).size })),
    flush: (exports.length > 0 || contract.resources.some(isGuests)) && names.internal('flush_streams'),
    bufferByLine: names.internal('buffer_by_line'),
    failure: {
      text: names.internal('failure_text'),
      tell: names.internal('tell_failure'),
      append: names.internal('append_to_failure'),
    },
    allocates: needsAllocator(contract),
    uses: converters.uses,
    loans: glue.loans.view(),
    functions: [...converters.definitions.map(({ head, body }) => definition(head, body)), ...calls],
    fingerprints: fingerprintExports(contract).map((link) => ({ link, name: names.claim('gims_shapes') })),
  };
}

export function generateGuest(contract: Contract): Output {
  const linkable = linkableOf(contract, 'C');
  const names = new Names(contract);
  const view = {
    name: names.prefix,
    memoryFlags: linkable.memoryFlags,
    resources: contract.resources.map((resource) => resourceView(resource, names)),
    starters: linkable.exports.map((entry) => starterFunction(entry, names)),
    ...headerView(contract, linkable, names),
    ...glueView(contract, linkable, names),
  };
  return {
    files: files(view, GLUE, STARTERS).map((file) =>
      file.path === 'plugin.c' ? { ...file, replacedBy: /\.cpp$/ } : file,
    ),
    diagnostics: linkable.diagnostics,
  };
}
