// Describes an existing module as a contract, in the only types that a .wasm file records: its numbers.
import { fingerprintsIn } from '../../runtimes/abi/names.js';
import { importName, satisfies } from '../../runtimes/core/link.js';
import { quoted } from '../../runtimes/core/text.js';
import { findCall } from '../../runtimes/wasi/calls/index.js';
import {
  formatExtern,
  type ExternType,
  type ModuleImport,
  type ModuleInfo,
} from '../../runtimes/wasm/types.js';
import { fingerprintOf } from '../../spec/fingerprint.js';
import { MAX_FLAT_PARAMS } from '../../spec/layout.js';
import type { Type } from '../../spec/model.js';
import { reservedFor } from '../../spec/name-rules.js';
import { InputError } from '../support/command.js';
import { distinctNames } from './names.js';

export interface Derived {
  /** The `imports` and `exports` sections. */
  readonly yaml: string;
  /** What the module has and the contract does not, in words. */
  readonly notes: string[];
}

interface Extern {
  readonly name: string;
  readonly type: ExternType;
}

const NUMBERS = new Set(['i32', 'i64', 'f32', 'f64']);

/** Bookkeeping that linkers export from every module. */
const LINKER_EXPORT =
  /^__(data_end|heap_(base|end)|global_base|(memory|table)_base|dso_handle|stack_(low|high|pointer)|indirect_function_table|rtti_base)$/;

export function deriveSections(info: ModuleInfo): Derived {
  const typed = richerTypesTest(info);
  const notes: string[] = [];
  if (info.imports.some(isWasi)) {
    notes.push('The module uses WASI, which a contract does not list: give `load` the `wasi` option.');
  }
  const lines: string[] = [];

  const modules = [...importsByModule(info.imports)];
  const moduleNames = distinctNames(
    modules.map(([link]) => link),
    'module',
  );
  if (modules.length > 0) lines.push('', 'imports:');
  modules.forEach(([link, entries], index) => {
    const name = moduleNames[index] ?? link;
    lines.push(`  ${name}:`);
    if (name !== link) lines.push(`    link: ${yamlText(link)}`);
    // An entry called `link` would take the key that the module's own link name needs.
    const reserved = name === link ? [] : ['link'];
    for (const line of entryLines([...entries.values()], reserved, (entry) => typed(entry, link)))
      lines.push(`    ${line}`);
  });

  const links = new Set(info.exports.map(({ name }) => name));
  const functions = new Set(info.exports.flatMap(({ name, type }) => (type.kind === 'function' ? name : [])));
  const exports = info.exports.filter(({ name, type }) => {
    if (LINKER_EXPORT.test(name) || belongsToAbi({ name, type }, functions)) return false;
    const purpose = reservedFor({ link: name, kind: 'function' }, links);
    const reason = purpose ? `a contract's guest exports ${purpose} under that name` : whyNot(type);
    if (reason) notes.push(`Left out the export ${quoted(name)}, ${formatExtern(type)}: ${reason}.`);
    return !reason;
  });
  if (exports.length > 0) lines.push('', 'exports:');
  for (const line of entryLines(exports, [], typed)) lines.push(`  ${line}`);
  return { yaml: lines.map((line) => `${line}\n`).join(''), notes };
}

/** Whether gims itself uses this export, under either set of names. `functions` are all the exported ones. */
function belongsToAbi({ name, type }: Extern, functions: ReadonlySet<string>): boolean {
  if (name === 'memory' || name === 'cm32p2_memory') return type.kind === 'memory';
  if (type.kind !== 'function') return false;
  if (name === 'cm32p2_realloc' || name === 'cm32p2_initialize') return true;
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
function richerTypesTest({ exports }: ModuleInfo): (entry: Extern, module?: string) => boolean {
  const carried = new Set(exports.flatMap(({ name }) => fingerprintsIn(name)));
  const functions = new Set([...carried].map((fingerprint) => fingerprint.slice(0, 12)));
  return ({ name, type }, module) => {
    if (type.kind !== 'function') return false;
    const [params, results] = [type.params, type.results].map((kinds) =>
      kinds.map((kind) => ({ kind }) as Type),
    );
    const fingerprint = fingerprintOf(
      {
        kind: 'function',
        name,
        link: name,
        params: (params ?? []).map((type) => ({ name, type })),
        result: results?.[0],
      },
      module === undefined ? undefined : { link: module },
    );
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
    modules.set(entry.module, entries.set(entry.name, entry));
  }
  if (obstacles.length === 0) return modules;
  throw new InputError(
    `no contract can provide what this module imports:${obstacles.join('')}\nThe Store API can run it.`,
  );
}

/** Why a contract cannot describe `type`, if it cannot. */
function whyNot(type: ExternType): string | undefined {
  switch (type.kind) {
    case 'table':
    case 'tag':
      return `a contract has no ${type.kind}s`;
    case 'memory':
      return type.shared || type.is64 ? "a contract's memories are 32-bit and not shared" : undefined;
    case 'global':
      return whyNotValues([type.value]);
    case 'function':
      return (
        whyNotValues([...type.params, ...type.results]) ??
        whyNotCounts(type.params.length, type.results.length)
      );
  }
}

function whyNotValues(values: readonly string[]): string | undefined {
  const foreign = values.find((value) => !NUMBERS.has(value));
  return foreign && `a contract has no ${foreign}`;
}

function whyNotCounts(params: number, results: number): string | undefined {
  if (results > 1) return "a contract's function returns one core value at most";
  return params > MAX_FLAT_PARAMS
    ? `a contract passes more than ${MAX_FLAT_PARAMS} parameters through memory`
    : undefined;
}

function entryLines(
  entries: readonly Extern[],
  reserved: readonly string[],
  typed: (entry: Extern) => boolean,
): string[] {
  const names = distinctNames([...reserved, ...entries.map(({ name }) => name)], 'item').slice(
    reserved.length,
  );
  return entries.flatMap((entry, index) => {
    const name = names[index] ?? entry.name;
    const keys = [
      ...(name === entry.name ? [] : [`link: ${yamlText(entry.name)}`]),
      ...keysOf(entry.type),
      ...(typed(entry)
        ? ['fingerprint: false # built from richer types; remove this once they are written here']
        : []),
    ];
    return keys.length === 0 ? `${name}: {}` : [`${name}:`, ...keys.map((key) => `  ${key}`)];
  });
}

function keysOf(type: ExternType): string[] {
  if (type.kind === 'global') return [`global: ${type.value}`, ...(type.mutable ? ['mutable: true'] : [])];
  if ('min' in type)
    return [`memory: { min: ${type.min}${type.max === undefined ? '' : `, max: ${type.max}`} }`];
  const params = type.params.map((param, index) => `p${index}: ${param}`).join(', ');
  return [...(params ? [`params: { ${params} }`] : []), ...type.results.map((result) => `result: ${result}`)];
}

/** A double-quoted YAML scalar with nothing invisible in it. */
function yamlText(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (char) => `\\U${(char.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`,
  );
}
