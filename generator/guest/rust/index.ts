import { fingerprintExports } from '../../../spec/fingerprint.js';
import type { Contract, FunctionEntry, ImportModule } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import type { GeneratedFile, Output } from '../../output.js';
import { fullNameOf, needsAllocator } from '../shared/contract.js';
import { linkableOf, memoryFlags, type Linkable } from '../shared/lld.js';
import { templatesBeside } from '../templates.js';
import { Calls } from './calls.js';
import { declareConstant, declareType } from './declarations.js';
import { call, definition, docs, head, quoted, spaced } from './format.js';
import { crateName, importName, moduleName, typeName, valueName } from './names.js';
import { starterMethod } from './starter.js';
import { symbolClashes } from './symbols.js';
import { lent, owned, paramsOf, resultOf } from './types.js';

const fill = templatesBeside(import.meta.url);

/** A function's doc, then its parameters' docs, which Rust has no place for. */
function functionDocs(entry: FunctionEntry): string[] {
  const params = entry.params.flatMap((param) =>
    param.doc ? docs(`- \`${valueName(param)}\`: ${param.doc.trim().replaceAll('\n', '\n  ')}`) : [],
  );
  const own = docs(entry.doc);
  return [...own, ...(own.length > 0 && params.length > 0 ? ['///'] : []), ...params];
}

function traitMethod(entry: FunctionEntry, path: string): string {
  const params = ['&mut self', ...paramsOf(entry, owned, path)];
  return [...functionDocs(entry), `${head(`fn ${valueName(entry)}`, params, resultOf(entry, path))};`].join(
    '\n',
  );
}

function importModuleView(module: ImportModule, functions: readonly FunctionEntry[], calls: Calls): object {
  const views = functions.map((entry) => {
    const name = importName(entry);
    const [params, result] = [paramsOf(entry, lent, 'super::'), resultOf(entry, 'super::')];
    const args = entry.params.map(valueName);
    const body = [
      '#[cfg(target_arch = "wasm32")]',
      `return ${call(`super::abi::${calls.addImport(module, entry)}`, ...args)};`,
      '#[cfg(not(target_arch = "wasm32"))]',
      call(`Mock::${name}`, '&mut *super::mocks::current(&MOCK)', ...args),
    ];
    const missing = call('super::mocks::missing', quoted(name));
    return {
      safe: [...functionDocs(entry), definition(head(`pub fn ${name}`, params, result), body)].join('\n'),
      mock: definition(head(`fn ${name}`, ['&mut self', ...params], result), [missing]),
    };
  });
  return {
    name: moduleName(module),
    docs: docs(module.doc ?? `The host's \`${module.name}\` functions.`).join('\n'),
    functions: spaced(
      1,
      views.map((view) => view.safe),
    ),
    mockMethods: spaced(
      2,
      views.map((view) => view.mock),
    ),
  };
}

function glue(contract: Contract, { imports, exports }: Linkable): string {
  const calls = new Calls();
  const modules = imports.map(({ module, functions }) => importModuleView(module, functions, calls));
  const required = exports.filter((entry) => !entry.optional);
  for (const entry of required) calls.addExport(entry);
  const optional = exports
    .filter((entry) => entry.optional)
    .map((entry, index) => ({
      index,
      name: valueName(entry),
      trait: typeName(entry),
      method: spaced(2, [traitMethod(entry, 'super::')]),
      coreFunctions: spaced(3, calls.addOptionalExport(entry)),
    }));

  const { definitions, uses } = calls.converters;
  if (needsAllocator(contract)) calls.converters.use('cabi_realloc');
  const abi = fill('abi.rs', {
    fingerprints: fingerprintExports(contract),
    functions: spaced(1, [...calls.items, ...definitions.map((each) => definition(each.head, each.body))]),
    hasExports: exports.length > 0,
    returnWords: calls.returnWords,
    uses,
  });
  return fill('bindings.rs', {
    docs: docs(contract.doc ?? `The guest's side of the \`${contract.name}\` contract.`, '//!').join('\n'),
    declarations: [...contract.constants.map(declareConstant), ...contract.types.map(declareType)].map(
      (lines) => lines.join('\n'),
    ),
    hasExports: exports.length > 0,
    methods: spaced(
      1,
      required.map((entry) => traitMethod(entry, '')),
    ),
    optional,
    modules,
    mocks: fill('mocks.rs', {}).trimEnd(),
    abi: calls.items.length > 0 && abi.trimEnd(),
  });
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
  const linkable = linkableOf(contract, 'Rust');
  const memory = memoryFlags(contract, 'Rust');
  const exports = withFullNames(linkable.exports);
  const starter = (path: string, template: string, view: object): GeneratedFile => ({
    path,
    text: fill(template, { crate: crateName(contract), ...view }),
    starter: true,
  });
  const files = [
    { path: 'src/bindings.rs', text: glue(contract, { ...linkable, exports }) },
    starter('src/lib.rs', 'lib.rs', {
      hasExports: exports.length > 0,
      methods: spaced(1, exports.filter((entry) => !entry.optional).map(starterMethod)),
      optional: exports
        .filter((entry) => entry.optional)
        .map((entry) => ({
          name: valueName(entry),
          trait: typeName(entry),
          method: spaced(1, [starterMethod(entry)]),
        })),
    }),
    starter('Cargo.toml', 'Cargo.toml', {}),
    { path: '.gitignore', text: '/target\n', starter: true },
    ...(memory.flags.length > 0 ? [starter('build.rs', 'build.rs', { flags: memory.flags })] : []),
  ];
  return { files, diagnostics: [...linkable.diagnostics, ...symbolClashes(exports), ...memory.diagnostics] };
}
