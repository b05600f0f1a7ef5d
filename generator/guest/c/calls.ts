// The functions on either side of the boundary: the author's typed ones, and the core ones behind them.
import type { Direction, FunctionEntry, ImportModule } from '../../../spec/model.js';
import { bodyOf, when } from '../shared/calls.js';
import type { Converters } from '../shared/converters.js';
import type { ExportedFunction } from '../shared/lld.js';
import { planCall, type Plan } from '../shared/plan.js';
import { block, comment, declarator, definition, parenthesised, prototype, quoted } from './format.js';
import type { Loans } from './loans.js';
import type { Names } from './names.js';
import { release } from './ownership.js';

const exportedAs = (link: string): string => `GIMS_EXPORT(${quoted(link)})`;

/** Declares a function's parameters: under the author's names, unless `plan` gives the glue's. */
function typedParams(entry: FunctionEntry, direction: Direction, names: Names, plan?: Plan): string[] {
  const params = plan?.params ?? entry.params.map((param) => ({ ...param, name: names.param(param) }));
  return params.map(({ name, type }) =>
    declarator(direction === 'import' ? names.lentType(type) : names.type(type), name),
  );
}

const resultType = ({ result }: FunctionEntry, names: Names): string =>
  result ? names.type(result) : 'void';

export const typedHead = (entry: FunctionEntry, direction: Direction, names: Names, plan?: Plan): string =>
  prototype(resultType(entry, names), names.of(entry), typedParams(entry, direction, names, plan));

export function declareFunction(
  entry: FunctionEntry,
  direction: Direction,
  names: Names,
  note?: string,
): string[] {
  const params = entry.params.flatMap((param) =>
    param.doc ? `@param ${names.param(param)} ${param.doc.trim()}` : [],
  );
  return [...comment(entry.doc, note, params.join('\n')), `${typedHead(entry, direction, names)};`];
}

const planOf = (entry: FunctionEntry, direction: Direction, names: Names): Plan =>
  planCall(entry, direction, { newLocal: names.locals(), hasWireLayout: true });

/** What the functions of one contract's glue share. */
export interface Glue {
  readonly names: Names;
  readonly walk: Converters;
  readonly loans: Loans;
}

function callBody(plan: Plan, { names, walk, loans }: Glue): string[] {
  const { entry, direction, paramArea } = plan;
  const members = typedParams(entry, direction, names, plan).map((param) => `${param};`);
  const paramStruct = (declared: string): string[] => block('struct', members, ` ${declared};`);
  const flush = `${names.internal('flush_streams')}();`;
  return bodyOf(plan, walk, {
    moments: {
      [direction === 'export' ? 'argumentsRead' : 'importEntered']: loans.note(plan),
      exportReturned: [...when(paramArea, `free(${paramArea?.name});`), flush],
    },
    addressOf: ({ name }) => `(uintptr_t)&${name}`,
    call: (args) => parenthesised(direction === 'export' ? names.of(entry) : names.glue('core', entry), args),
    slots: (count) => [`uint64_t slots[${count}] = {0};`],
    reserve: ({ name, holds }) =>
      holds === 'params'
        ? paramStruct(name)
        : [`${direction === 'export' ? 'static ' : ''}${resultType(entry, names)} ${name};`],
    receive: ({ name, address }) => paramStruct(`*${name} = (void *)(uintptr_t)${address}`),
    dropLoan: ({ name }, resource) => [`${names.intrinsic('drop', resource)}(${name}.handle);`],
    dropNotedLoans: () => loans.end(),
    let: ({ name, type }, value) => `${names.type(type)} ${name} = ${value};`,
  });
}

type CoreFunction = Pick<Plan, 'coreParams' | 'coreResult'> & { readonly name: string };

function coreHead({ name, coreParams, coreResult }: CoreFunction, names: Names): string {
  const params = coreParams.map((param) => `${names.type(param.type)} ${param.name}`);
  return prototype(coreResult ? names.type(coreResult) : 'void', name, params);
}

export function defineImport(module: ImportModule, entry: FunctionEntry, glue: Glue): string[] {
  const { names } = glue;
  const plan = planOf(entry, 'import', names);
  const core = coreHead({ ...plan, name: names.glue('core', entry) }, names);
  return [
    `GIMS_IMPORT(${quoted(module.link)}, ${quoted(entry.link)})\n${core};`,
    definition(typedHead(entry, 'import', names, plan), callBody(plan, glue)),
  ];
}

/** The function that the host calls, and the one that frees its result, if there is any. */
function coreFunctionsOf(plan: Plan, names: Names): (CoreFunction & { link: string; cleanUp?: string[] })[] {
  const { entry, signature, postReturn, coreResult } = plan;
  const main = { ...plan, name: names.glue('core', entry), link: entry.link };
  if (!entry.result || !postReturn || !coreResult) return [main];
  // A flat result that owns memory is one `cstring`, perhaps inside records of one field.
  const cleanUp = signature.resultInMemory
    ? release('free', entry.result, `*(${names.type(entry.result)} *)(uintptr_t)result`, names)
    : ['free((void *)(uintptr_t)result);'];
  const coreParams = [{ name: 'result', type: coreResult }];
  return [
    main,
    { name: names.glue('post', entry), link: postReturn, coreParams, coreResult: undefined, cleanUp },
  ];
}

/** An optional export's functions are not exported here, so the linker drops them unless its macro is used. */
export function defineExport(entry: ExportedFunction, glue: Glue): string[] {
  const { names } = glue;
  const plan = planOf(entry, 'export', names);
  return coreFunctionsOf(plan, names).map((core) => {
    const body = core.cleanUp ?? callBody(plan, glue);
    const defined = definition(coreHead(core, names), body);
    return entry.optional ? defined : `${exportedAs(core.link)}\n${defined}`;
  });
}

/** The macro with which an author puts an optional export in the module. */
export function optionalExportMacro(entry: ExportedFunction, names: Names): string[] {
  // These parameters are declared in the author's files, where any ordinary word might be a macro.
  const cores = coreFunctionsOf(planOf(entry, 'export', names), names).map((core) => ({
    ...core,
    coreParams: core.coreParams.map(({ type }, index) => ({ name: `core${index}`, type })),
  }));
  const rows = cores.flatMap((core) => {
    const params = core.coreParams.map(({ name, type }) => `${names.type(type)} ${name}`);
    const call = `${core.name}(${core.coreParams.map(({ name }) => name).join(', ')})`;
    const result = core.coreResult ? names.type(core.coreResult) : 'void';
    return [
      exportedAs(core.link),
      `${result} ${names.claim(`exported_${core.name}`)}(${params.join(', ') || 'void'}) {`,
      `  ${core.coreResult ? 'return ' : ''}${call};`,
      '}',
    ];
  });
  const macro = `#define ${names.macro(entry)}`;
  return [
    '#ifdef __wasm__',
    ...cores.map((core) => `${coreHead(core, names)};`),
    [macro, ...rows].join(' \\\n  '),
    '#else',
    macro,
    '#endif',
  ];
}
