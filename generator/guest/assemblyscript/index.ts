import type { Diagnostic } from '../../../spec/diagnostics.js';
import type { Contract, Entry, ImportModule } from '../../../spec/model.js';
import type { GeneratedFile, Output } from '../../output.js';
import { quote } from '../../text.js';
import { needsAllocator } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { resourceViews } from '../shared/managed/resources.js';
import { contractView, declarationOf } from '../shared/managed/views.js';
import { leftOut } from '../shared/unsupported.js';
import { filesBeside } from '../templates.js';
import { declarationsOf, nameList } from './api.js';
import { assemblyScriptSyntax } from './converters.js';
import { entryViewer, isCall, linkOf } from './entries.js';
import { Names } from './names.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

const LIBRARY = {
  'assembly/gims/library.ts': 'glue-library',
  'gims-library.mjs': 'glue-library-transform',
};
const GLUE = {
  ...LIBRARY,
  'assembly/gims/index.ts': 'glue-index',
  'assembly/gims/values.ts': 'glue-values',
  'assembly/gims/scratch.ts': 'glue-scratch',
  'assembly/gims/recycler.ts': 'glue-recycler',
  'assembly/gims/abi.ts': 'glue-abi',
  'assembly/gims/entry.ts': 'glue-entry',
  // asc takes a transform in a subfolder for the name of a package.
  'gims-transform.mjs': 'glue-transform',
};
const HANDLE_GLUE = { 'assembly/gims/handles.ts': 'glue-handles' };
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

/** The part of the glue that serves a guest without a contract too. */
export const libraryFiles = (): GeneratedFile[] => files({ envLinks: [] }, LIBRARY);

export function generateGuest(whole: Contract): Output {
  const { contract, diagnostics, memory } = expressible(whole);
  const names = new Names(contract);
  const walk = new Converters((converters) => assemblyScriptSyntax(converters, names));
  const viewsOf = entryViewer(names, walk);
  const modules = contract.imports.map((module) => ({
    ...declarationOf(module, names),
    entries: module.entries.flatMap((entry) => viewsOf(entry, module)),
  }));
  const exports = contract.exports.flatMap((entry) => viewsOf(entry));
  const imports = modules.flatMap(({ entries }) => entries).filter(isCall);
  const resources = resourceViews(contract, names, [...imports, ...exports.filter(isCall)], linkOf);

  const view = {
    ...contractView(whole, walk),
    ...declarationsOf(contract, names),
    ...resources,
    hostResources: resources.hostResources.map((resource) => ({
      ...resource,
      isConstructed: resource.members.some(({ name }) => name === 'constructor'),
    })),
    modules: modules.map((module) => ({ ...module, entries: module.entries.filter(({ owner }) => !owner) })),
    imports,
    exports,
    topLevel: exports.filter(({ owner }) => !owner),
    scratchImports: nameList(Object.keys({ ...walk.uses, collectIfDue: true, release: true }).sort()),
    shims: nameList(['postReturn', ...exports.flatMap(({ shim }) => shim ?? [])]),
    envLinks: contract.imports.flatMap(({ link, entries }) =>
      link === 'env' ? entries.map((entry) => quote(entry.link)) : [],
    ),
    allocates: needsAllocator(contract),
    memory,
  };
  return {
    diagnostics,
    files: files(view, { ...GLUE, ...(contract.resources.length > 0 && HANDLE_GLUE) }, STARTERS),
  };
}
