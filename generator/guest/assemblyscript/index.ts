import type { Diagnostic } from '../../../spec/diagnostics.js';
import type { Contract, Entry, Export, ImportModule } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import type { Output } from '../../output.js';
import { quote } from '../../text.js';
import { fullNameOf, needsAllocator } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { filesBeside } from '../shared/managed/files.js';
import { contractView, declarationOf } from '../shared/managed/views.js';
import { UniqueNames } from '../shared/unique-names.js';
import { leftOut } from '../shared/unsupported.js';
import { declarationsOf, nameList } from './api.js';
import { callOf } from './calls.js';
import { assemblyScriptSyntax } from './converters.js';
import { Names } from './names.js';

const files = filesBeside(import.meta.url);

const GLUE = {
  'assembly/gims/index.ts': 'glue-index',
  'assembly/gims/values.ts': 'glue-values',
  'assembly/gims/scratch.ts': 'glue-scratch',
  'assembly/gims/abi.ts': 'glue-abi',
  'assembly/gims/entry.ts': 'glue-entry',
  // asc takes a transform in a subfolder for the name of a package.
  'gims-transform.mjs': 'glue-transform',
};
const STARTERS = {
  'assembly/index.ts': 'starter',
  'assembly/tsconfig.json': 'tsconfig',
  'asconfig.json': 'asconfig',
  'package.json': 'package',
  '.gitignore': 'gitignore',
};

/** The contract without the entries that `asc` cannot express, a warning for each of those, and its one memory. */
function expressible(whole: Contract): { contract: Contract; diagnostics: Diagnostic[]; memory?: object } {
  const diagnostics: Diagnostic[] = [];
  let memory: (Entry & { from: string }) | undefined;
  const fits = (entry: Entry, module?: ImportModule): boolean => {
    let why: string | undefined;
    if (`${module?.link}${entry.link}`.includes('\0')) why = '`asc` cannot link a name that holds a NUL';
    else if (entry.kind === 'memory' && memory) why = `it has one memory, and that is \`${memory.name}\``;
    else if (entry.kind === 'memory')
      memory = { ...entry, link: quote(entry.link), from: module ? quote(module.link) : 'null' };
    if (why) diagnostics.push(leftOut('AssemblyScript', entry, why));
    return !why;
  };
  const imports = whole.imports.map((module) => ({
    ...module,
    entries: module.entries.filter((entry) => fits(entry, module)),
  }));
  const exports = whole.exports.filter((entry) => fits(entry));
  return { contract: { ...whole, imports, exports }, diagnostics, ...(memory && { memory }) };
}

export function generateGuest(whole: Contract): Output {
  const { contract, diagnostics, memory } = expressible(whole);
  const names = new Names(contract);
  const walk = new Converters((converters) => assemblyScriptSyntax(converters, names));
  const shims = new UniqueNames();

  /** An import is in a `module`. The view is in a list, which is empty for the memory. */
  function entryViews(
    entry: Entry | Export,
    module?: ImportModule,
  ): { shim?: string; declaration: string }[] {
    const name = names.of(entry);
    const link = module ? `${quote(module.link)}, ${quote(entry.link)}` : quote(entry.link);
    const common = { ...entry, name, link, doc: names.spelling.comment(entry) };
    switch (entry.kind) {
      case 'memory':
        return [];
      case 'global': {
        const declaration = `export ${entry.mutable ? 'let' : 'const'} ${name}: ${entry.type}`;
        return [{ ...common, declaration }];
      }
      case 'function': {
        const stem =
          'optional' in entry ? ['export', fullNameOf(entry)] : ['import', module?.name ?? '', entry.name];
        const shim = shims.claim(stem.map(snakeCase).join('_'));
        const call = module
          ? callOf(entry, 'import', `core_${shim}`, names, walk)
          : callOf(entry, 'export', `guest.${name}`, names, walk);
        return [{ ...common, ...call, shim, declaration: `export function ${name}${call.signature}` }];
      }
    }
  }
  const modules = contract.imports.map((module) => ({
    ...declarationOf(module, names),
    entries: module.entries.flatMap((entry) => entryViews(entry, module)),
  }));
  const exports = contract.exports.flatMap((entry) => entryViews(entry));

  const view = {
    ...contractView(whole, walk),
    ...declarationsOf(contract, names),
    modules,
    exports,
    scratchImports: nameList(Object.keys({ ...walk.uses, collectIfDue: true, release: true }).sort()),
    shims: nameList(['postReturn', ...exports.flatMap(({ shim }) => shim ?? [])]),
    allocates: needsAllocator(contract),
    memory,
  };
  return { diagnostics, files: files(view, GLUE, STARTERS) };
}
