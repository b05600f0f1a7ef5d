import { fingerprintExports } from '../../../spec/fingerprint.js';
import type {
  Contract,
  Entry,
  Export,
  FunctionEntry,
  ImportModule,
  MemoryEntry,
} from '../../../spec/model.js';
import { kebabCase, snakeCase } from '../../../spec/names.js';
import type { Diagnostic } from '../../../spec/diagnostics.js';
import { isFunction, typesOf } from '../../../spec/types.js';
import type { GeneratedFile, Output } from '../../output.js';
import { quote } from '../../text.js';
import { fullNameOf, needsAllocator } from '../shared/contract.js';
import { Converters } from '../shared/converters.js';
import { UniqueNames } from '../shared/unique-names.js';
import { leftOut } from '../shared/unsupported.js';
import { templatesBeside } from '../templates.js';
import { commentOn, constantViews, declarationOf, starterLines, tupleViews, typeView } from './api.js';
import { callOf } from './calls.js';
import { assemblyScriptSyntax } from './converters.js';
import { Names, valueName } from './names.js';

const fill = templatesBeside(import.meta.url);

const VALUE_TYPES = ['Result', 'Some', 'UNIT', 'Unit'];

/** The contract without the entries that `asc` cannot express, and a warning for each of those. */
function expressible(whole: Contract): { contract: Contract; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  let memory: MemoryEntry | undefined;
  const fits = (entry: Entry, module?: ImportModule): boolean => {
    let why: string | undefined;
    if (`${module?.link}${entry.link}`.includes('\0')) why = '`asc` cannot link a name that holds a NUL';
    else if (entry.kind === 'memory' && memory) why = `it has one memory, and that is \`${memory.name}\``;
    else if (entry.kind === 'memory') memory = entry;
    if (why) diagnostics.push(leftOut('AssemblyScript', entry, why));
    return !why;
  };
  const imports = whole.imports.map((module) => ({
    ...module,
    entries: module.entries.filter((entry) => fits(entry, module)),
  }));
  return {
    contract: { ...whole, imports, exports: whole.exports.filter((entry) => fits(entry)) },
    diagnostics,
  };
}

/** What the transform must know of the contract's memory, as JavaScript. */
function memoryView(contract: Contract): string | undefined {
  for (const module of [...contract.imports, undefined]) {
    const memory = (module?.entries ?? contract.exports).find((entry) => entry.kind === 'memory');
    if (memory?.kind !== 'memory') continue;
    const from = module ? quote(module.link) : 'null';
    return `{ from: ${from}, link: ${quote(memory.link)}, min: ${memory.min}, max: ${memory.max ?? null} }`;
  }
  return undefined;
}

/** `a, b` if it fits on a line of an import or export statement, else a name on each line. */
function nameList(names: readonly string[]): string {
  const line = ` ${names.join(', ')} `;
  return line.length <= 80 ? line : `\n${names.map((name) => `  ${name},\n`).join('')}`;
}

export function generateGuest(whole: Contract): Output {
  const { contract, diagnostics } = expressible(whole);
  const names = new Names(contract);
  const converters = new Converters((walk) => assemblyScriptSyntax(walk, names));
  const shims = new UniqueNames();

  const importView = (module: ImportModule, entry: FunctionEntry): object => {
    const shim = shims.claim(`import_${snakeCase(module.name)}_${snakeCase(entry.name)}`);
    const { plan, coreSignature, body } = callOf(entry, 'import', `core_${shim}`, converters);
    return {
      shim,
      signature: names.signature(entry),
      args: entry.params.map(valueName).join(', '),
      returns: entry.result !== undefined,
      coreSignature,
      shimSignature: names.signature({ ...entry, params: plan.params }, ({ name }) => name),
      body,
    };
  };
  const modules = contract.imports.map((module) => ({
    doc: commentOn(module),
    name: names.of(module),
    entries: module.entries
      .filter((entry) => entry.kind !== 'memory')
      .map((entry) => ({
        doc: commentOn(entry),
        name: valueName(entry),
        link: `${quote(module.link)}, ${quote(entry.link)}`,
        ...(isFunction(entry) ? importView(module, entry) : { type: entry.type, mutable: entry.mutable }),
      })),
  }));

  const authored = contract.exports.filter((entry) => entry.kind !== 'memory');
  const shimOf = (entry: Export & FunctionEntry): { shim: string } & Record<string, unknown> => {
    const { plan, coreSignature, body } = callOf(entry, 'export', `guest.${names.of(entry)}`, converters);
    return {
      shim: shims.claim(`export_${snakeCase(fullNameOf(entry))}`),
      coreSignature,
      body,
      returns: entry.result !== undefined,
      postReturn: plan.postReturn && quote(plan.postReturn),
    };
  };
  const exports = authored.map((entry) => ({
    name: names.of(entry),
    link: quote(entry.link),
    optional: entry.optional,
    declaration: quote(declarationOf(entry, names)),
    starter: starterLines(entry, names),
    call: isFunction(entry) ? shimOf(entry) : undefined,
  }));

  const tuples = tupleViews(contract);
  const typeNames = [
    ...contract.types.map((type) => names.of(type)),
    ...tuples.map(({ name }) => name),
    ...VALUE_TYPES,
  ];
  const inSignatures = new Set(
    authored
      .filter(isFunction)
      .flatMap(typesOf)
      .flatMap((type) => names.type(type).split(/\W+/)),
  );
  const starterImports = [
    ...typeNames.filter((name) => inSignatures.has(name)),
    ...[...contract.constants, ...contract.imports].map((named) => names.of(named)),
  ];

  const view = {
    name: kebabCase(contract.name),
    contractName: contract.name,
    constants: constantViews(contract, names),
    types: contract.types.map((type) => typeView(type, names)),
    tuples,
    modules,
    exports,
    converters: converters.definitions,
    scratchImports: nameList(Object.keys({ ...converters.uses, collectIfDue: true, release: true }).sort()),
    typeImports: nameList(typeNames),
    starterImports: starterImports.length > 0 && nameList(starterImports),
    shims: nameList(['postReturn', ...exports.flatMap(({ call }) => call?.shim ?? [])]),
    allocates: needsAllocator(contract),
    fingerprints: fingerprintExports(whole),
    memory: memoryView(contract),
  };
  const glue = (path: string, template: string): GeneratedFile => ({ path, text: fill(template, view) });
  const starter = (path: string, template: string): GeneratedFile => ({
    ...glue(path, template),
    starter: true,
  });
  return {
    diagnostics,
    files: [
      ...['index', 'values', 'scratch', 'abi', 'entry'].map((name) =>
        glue(`assembly/gims/${name}.ts`, `glue-${name}`),
      ),
      // asc takes a transform in a subfolder for the name of a package.
      glue('gims-transform.mjs', 'glue-transform'),
      starter('assembly/index.ts', 'starter'),
      starter('assembly/tsconfig.json', 'tsconfig'),
      starter('asconfig.json', 'asconfig'),
      starter('package.json', 'package'),
      starter('.gitignore', 'gitignore'),
    ],
  };
}
