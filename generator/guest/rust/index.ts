import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { Contract, FunctionEntry, ImportModule } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import type { Output } from '../../output.js';
import { when } from '../shared/calls.js';
import { fullNameOf, needsAllocator } from '../shared/contract.js';
import { linkableOf, type Linkable } from '../shared/lld.js';
import { projectFiles, templatesBeside } from '../templates.js';
import { Calls } from './calls.js';
import { declareConstant, declareType } from './declarations.js';
import { call, docs, head } from './format.js';
import { crateName, importName, moduleName, typeName, valueName } from './names.js';
import { starterMethod } from './starter.js';
import { symbolClashes } from './symbols.js';
import { lent, methodHead, paramsOf, resultOf } from './types.js';

const fill = templatesBeside(import.meta.url);

/** A function's doc, then its parameters' docs, which Rust has no place for. */
function functionDocs(entry: FunctionEntry): string[] {
  const params = entry.params.flatMap((param) =>
    param.doc ? docs(`- \`${valueName(param)}\`: ${param.doc.trim().replaceAll('\n', '\n  ')}`) : [],
  );
  const own = docs(entry.doc);
  return [...own, ...(own.length > 0 && params.length > 0 ? ['///'] : []), ...params];
}

const traitMethod = (entry: FunctionEntry, path: string): string[] => [
  ...functionDocs(entry),
  `${methodHead(entry, path)};`,
];

function importView(module: ImportModule, entry: FunctionEntry, calls: Calls): object {
  const name = importName(entry);
  const [params, result] = [paramsOf(entry, lent, 'super::'), resultOf(entry, 'super::')];
  const args = entry.params.map(valueName);
  return {
    name,
    head: [...functionDocs(entry), head(`pub fn ${name}`, params, result)].join('\n'),
    callHost: call(`return super::abi::${calls.addImport(module, entry)}`, ...args),
    callMock: call(`Mock::${name}`, 'super::mocks::take(&MOCK).get()', ...args),
    mockHead: head(`fn ${name}`, ['&mut self', ...params], result),
  };
}

/** One trait holds every export, those of exported interfaces too. */
function withFullNames(exports: Linkable['exports']): Linkable['exports'] {
  const taken = new Set(exports.filter((entry) => !entry.group).map(({ name }) => snakeCase(name)));
  return exports.map((entry) => {
    if (!entry.group) return entry;
    let name = snakeCase(fullNameOf(entry));
    while (taken.has(name)) name += '_member';
    taken.add(name);
    return { ...entry, name };
  });
}

export function generateGuest(contract: Contract): Output {
  const { imports, memoryFlags, diagnostics, ...linkable } = linkableOf(contract, 'Rust');
  const exports = withFullNames(linkable.exports);
  const calls = new Calls();
  const modules = imports.map(({ module, functions }) => ({
    name: moduleName(module),
    docs: docs(module.doc ?? `The host's \`${module.name}\` functions.`).join('\n'),
    functions: functions.map((entry) => importView(module, entry, calls)),
  }));
  const required = exports.filter((entry) => !entry.optional);
  for (const entry of required) calls.addExport(entry);
  const optional = exports
    .filter((entry) => entry.optional)
    .map((entry) => ({
      name: valueName(entry),
      trait: typeName(entry),
      method: [traitMethod(entry, 'super::')],
      starter: starterMethod(entry),
      coreFunctions: calls.addOptionalExport(entry),
    }));
  if (needsAllocator(contract)) calls.converters.use('cabi_realloc');

  const view = {
    crate: crateName(contract),
    docs: docs(contract.doc ?? `The guest's side of the \`${contract.name}\` contract.`, '//!').join('\n'),
    declarations: [...contract.constants.map(declareConstant), ...contract.types.map(declareType)],
    hasExports: exports.length > 0,
    methods: required.map((entry) => traitMethod(entry, '')),
    starters: required.map(starterMethod),
    optional,
    modules,
    ...calls.view(),
    fingerprints: fingerprintExports(contract),
    memoryFlags,
  };
  return {
    files: projectFiles(fill, view, {
      glue: ['src/bindings.rs'],
      starters: ['src/lib.rs', 'Cargo.toml', '.gitignore', ...when(memoryFlags.length, 'build.rs')],
    }),
    diagnostics: [...diagnostics, ...symbolClashes(exports)],
  };
}
