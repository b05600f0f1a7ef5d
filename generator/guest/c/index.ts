import { fingerprintExports } from '../../../spec/fingerprint.js';
import { layoutOf } from '../../../spec/layout.js';
import type { Contract } from '../../../spec/model.js';
import type { Output } from '../../output.js';
import { needsAllocator } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { linkableOf, memoryFlags, type Linkable } from '../shared/lld.js';
import { isScalarForm } from '../shared/shapes.js';
import { templatesBeside } from '../templates.js';
import { declareFunction, defineExport, defineImport, optionalExportMacro } from './calls.js';
import { cSyntax } from './converters.js';
import { declareConstant, declareType } from './declarations.js';
import { comment, definition } from './format.js';
import { Names } from './names.js';
import { helpersOf } from './ownership.js';
import { starterFunction } from './starter.js';

const fill = templatesBeside(import.meta.url);

const paragraphs = (items: readonly (readonly string[])[]): string[] =>
  items.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));

function header(contract: Contract, { imports, exports }: Linkable, names: Names): string {
  const types = names.types.flatMap((type) => [
    declareType(type, names),
    helpersOf(type, names).flatMap((helper) => helper.declared),
  ]);
  return fill('bindings.h', {
    doc: comment(contract.doc ?? `The guest's side of the \`${contract.name}\` contract.`).join('\n'),
    guard: names.claim(`${names.prefix.toUpperCase()}_BINDINGS_H`),
    declarations: paragraphs([...contract.constants.map((each) => declareConstant(each, names)), ...types]),
    modules: imports.map(({ module, functions }) => ({
      name: module.name,
      functions: paragraphs([
        comment(module.doc),
        ...functions.map((entry) => declareFunction(entry, 'import', names)),
      ]),
    })),
    exports: paragraphs(
      exports.flatMap((entry) => {
        if (!entry.optional) return [declareFunction(entry, 'export', names)];
        const note = `Optional: to export it, also write ${names.macro(entry)} on a line of its own.`;
        return [declareFunction(entry, 'export', names, note), optionalExportMacro(entry, names)];
      }),
    ),
  });
}

function glue(contract: Contract, { imports, exports }: Linkable, names: Names): string {
  const helpers = names.types.flatMap((type) => helpersOf(type, names));
  const converters = new Converters((walk) => cSyntax(walk, names));
  const calls = [
    ...imports.flatMap(({ module, functions }) =>
      functions.flatMap((entry) => defineImport(module, entry, names, converters)),
    ),
    ...exports.flatMap((entry) => defineExport(entry, names, converters)),
  ];
  return fill('bindings.c', {
    helpers: helpers.map((helper) => helper.defined),
    hasHelpers: helpers.length > 0,
    hasSequences: names.types.some((type) => layoutOf(type).form === 'sequence'),
    sizes: names.types
      .filter((type) => !isScalarForm(type) && type.kind !== 'alias')
      .map((type) => ({ type: names.type(type), size: layoutOf(type).size })),
    flush: exports.length > 0 && names.internal('flush_streams'),
    bufferByLine: names.internal('buffer_by_line'),
    allocates: needsAllocator(contract),
    uses: converters.uses,
    functions: [...converters.definitions.map(({ head, body }) => definition(head, body)), ...calls],
    fingerprints: fingerprintExports(contract).map((link) => ({ link, name: names.claim('gims_shapes') })),
  });
}

export function generateGuest(contract: Contract): Output {
  const linkable = linkableOf(contract, 'C');
  const memory = memoryFlags(contract, 'C');
  const names = new Names(contract);
  const functions = linkable.exports.map((entry) => starterFunction(entry, names));
  const makefile = fill('Makefile', { name: names.prefix, memoryFlags: memory.flags });
  return {
    files: [
      { path: 'bindings.h', text: header(contract, linkable, names) },
      { path: 'bindings.c', text: glue(contract, linkable, names) },
      { path: 'freestanding.c', text: fill('freestanding.c', {}) },
      { path: 'plugin.c', text: fill('plugin.c', { name: names.prefix, functions }), starter: true },
      { path: 'Makefile', text: makefile, starter: true },
      { path: '.clang-format', text: fill('clang-format', {}), starter: true },
      { path: '.gitignore', text: '*.wasm\n', starter: true },
    ],
    diagnostics: [...linkable.diagnostics, ...memory.diagnostics],
  };
}
