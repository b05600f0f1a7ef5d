// Describes an existing module as a contract, from all that a .wasm file records: names and numbers.
import { FAILURE_NAMES, fingerprintsIn } from '../../runtimes/abi/names.js';
import { importName, satisfies } from '../../runtimes/core/link.js';
import { quoted } from '../../runtimes/core/text.js';
import { findCall } from '../../runtimes/wasi/calls/index.js';
import { formatExtern, type ModuleImport, type ModuleInfo } from '../../runtimes/wasm/types.js';
import { fingerprintOf } from '../../spec/fingerprint.js';
import type { FunctionEntry } from '../../spec/model.js';
import { reservedFor } from '../../spec/name-rules.js';
import { isFallibleConstructor } from '../../spec/resources.js';
import { formatType } from '../../spec/types.js';
import type { Extern } from '../inspect/resources.js';
import { InputError } from '../support/command.js';
import { numericFunction, whyNot } from './core-types.js';
import { distinctNames, ownPart } from './names.js';
import { deriveResources, type DerivedResource, type Identity } from './resources.js';
import { linkLines, mapping, resourceLines, section, sectionsText } from './yaml.js';

export interface Derived {
  /** The `imports` and `exports` sections. */
  readonly yaml: string;
  /** What the module has and the contract does not, in words. */
  readonly notes: string[];
  readonly identity: Identity | undefined;
  readonly hasResources: boolean;
}

/** Bookkeeping that linkers export from every module. */
const LINKER_EXPORT =
  /^__(data_end|heap_(base|end)|global_base|(memory|table)_base|dso_handle|stack_(low|high|pointer)|indirect_function_table|rtti_base)$/;

/** `contractName` is the one that the user chose, if any. */
export function deriveSections(info: ModuleInfo, contractName: string | undefined): Derived {
  const typed = richerTypesTest(info);
  const { resources, covered, identity, notes: resourceNotes } = deriveResources(info, contractName);
  const notes = [...resourceNotes];
  // A module without resources keeps the long names that it has always been given.
  const stemOf = resources.length > 0 ? ownPart : undefined;
  if (info.imports.some(isWasi)) {
    notes.unshift('The module uses WASI, which a contract does not list: give `load` the `wasi` option.');
  }

  const modules = new Map<string, { classes: DerivedResource[]; externs: Extern[] }>();
  for (const [link, externs] of importsByModule(info.imports)) {
    modules.set(link, { classes: [], externs: [...externs.values()].filter((each) => !covered.has(each)) });
  }
  for (const each of resources) {
    if (each.resource.implementer === 'host') modules.get(each.resource.module.link)?.classes.push(each);
  }
  const described = [...modules].filter(([, { classes, externs }]) => classes.length + externs.length > 0);
  const moduleNames = distinctNames(
    described.map(([link]) => link),
    'module',
    stemOf,
  );
  const imports = described.flatMap(([link, { classes, externs }], index) => {
    const name = moduleNames[index] ?? link;
    // An entry called `link` would take the key that the module's own link name needs.
    const reserved = name === link ? [] : ['link'];
    return section(name, [
      ...linkLines(name, link),
      ...entryLines(classes, externs, reserved, (entry) => typed(entry, link), stemOf),
    ]);
  });

  const links = new Set(info.exports.map(({ name }) => name));
  const functions = new Set(info.exports.flatMap(({ name, type }) => (type.kind === 'function' ? name : [])));
  const externs = info.exports.filter((extern) => {
    const { name, type } = extern;
    if (covered.has(extern) || LINKER_EXPORT.test(name) || belongsToAbi(extern, functions)) return false;
    const purpose = reservedFor({ link: name, kind: 'function' }, links);
    const reason = purpose ? `a contract's guest exports ${purpose} under that name` : whyNot(type);
    if (reason) notes.push(`Left out the export ${quoted(name)}, ${formatExtern(type)}: ${reason}.`);
    return !reason;
  });
  const classes = resources.filter(({ resource }) => resource.implementer === 'guest');
  const exports = entryLines(classes, externs, [], typed, stemOf);

  const yaml = sectionsText({ imports, exports });
  return { yaml, notes, identity, hasResources: resources.length > 0 };
}

/** Whether gims itself uses this export, under either set of names. `functions` are all the exported ones. */
function belongsToAbi({ name, type }: Extern, functions: ReadonlySet<string>): boolean {
  if (name === 'memory' || name === 'cm32p2_memory') return type.kind === 'memory';
  if (type.kind !== 'function') return false;
  if (name === 'cm32p2_realloc' || name === 'cm32p2_initialize') return true;
  if (FAILURE_NAMES.some((each) => each === name)) return true;
  const cleanedUp = /^(cm32p2\|.*)_post$/s.exec(name)?.[1];
  if (cleanedUp !== undefined) return functions.has(cleanedUp);
  return reservedFor({ link: name, kind: 'function' }, functions) !== undefined;
}

/** An extension of WASI, which gims does not provide, is an import like any other. */
function isWasi({ module, name, type }: ModuleImport): boolean {
  const call = findCall(module, name);
  return call !== undefined && satisfies(call.signature, type);
}

/** Tells whether the module's fingerprint of a function is of other types than its core numbers. */
function richerTypesTest({ exports }: ModuleInfo): (entry: FunctionEntry, module?: string) => boolean {
  const carried = new Set(exports.flatMap(({ name }) => fingerprintsIn(name)));
  const functions = new Set([...carried].map((fingerprint) => fingerprint.slice(0, 12)));
  return (entry, module) => {
    const fingerprint = fingerprintOf(entry, module === undefined ? undefined : { link: module });
    return functions.has(fingerprint.slice(0, 12)) && !carried.has(fingerprint);
  };
}

function importsByModule(imports: readonly ModuleImport[]): Map<string, Map<string, Extern>> {
  const modules = new Map<string, Map<string, Extern>>();
  const obstacles: string[] = [];
  for (const entry of imports.filter((each) => !isWasi(each))) {
    const entries = modules.get(entry.module) ?? new Map<string, Extern>();
    const type = formatExtern(entry.type);
    const conflicts = formatExtern(entries.get(entry.name)?.type ?? entry.type) !== type;
    const reason = conflicts ? 'it is also imported with another type' : whyNot(entry.type);
    if (reason) obstacles.push(`\n  - ${importName(entry)}, ${type}: ${reason}`);
    if (!entries.has(entry.name)) modules.set(entry.module, entries.set(entry.name, entry));
  }
  if (obstacles.length === 0) return modules;
  throw new InputError(
    `no contract can provide what this module imports:${obstacles.join('')}\nThe Store API can run it.`,
  );
}

/** The resources and then the other entries of one import module, or of `exports`. */
function entryLines(
  resources: readonly DerivedResource[],
  externs: readonly Extern[],
  reserved: readonly string[],
  typed: (entry: FunctionEntry) => boolean,
  stemOf: ((link: string) => string) | undefined,
): string[] {
  const fixed = [...reserved, ...resources.map(({ resource }) => resource.name)];
  const names = distinctNames([...fixed, ...externs.map(({ name }) => name)], 'item', stemOf).slice(
    fixed.length,
  );
  return [
    ...resources.flatMap(({ resource, members }) =>
      resourceLines(resource.name, members, (entry) => functionKeys(entry, typed)),
    ),
    ...externs.flatMap((extern, index) => {
      const name = names[index] ?? extern.name;
      return mapping(name, [...linkLines(name, extern.name), ...keysOf(extern, typed)]);
    }),
  ];
}

function keysOf({ name, type }: Extern, typed: (entry: FunctionEntry) => boolean): string[] {
  if (type.kind === 'global') return [`global: ${type.value}`, ...(type.mutable ? ['mutable: true'] : [])];
  if ('min' in type)
    return [`memory: { min: ${type.min}${type.max === undefined ? '' : `, max: ${type.max}`} }`];
  return functionKeys(numericFunction(name, type.params, type.results), typed);
}

function functionKeys(entry: FunctionEntry, typed: (entry: FunctionEntry) => boolean): string[] {
  const params = entry.params
    .slice(entry.member?.role === 'method' ? 1 : 0)
    .map(({ name, type }) => `${name}: ${formatType(type)}`);
  const advice = isFallibleConstructor(entry)
    ? ' # if it fails with a value, add its type: result<R, E>'
    : '';
  return [
    ...(params.length > 0 ? [`params: { ${params.join(', ')} }`] : []),
    ...(entry.result && entry.result.kind !== 'own' ? [`result: ${formatType(entry.result)}${advice}`] : []),
    ...(typed(entry)
      ? ['fingerprint: false # built from richer types; remove this once they are written here']
      : []),
  ];
}
