import type { Contract, Direction, Entry, FunctionEntry } from '../../../spec/model.js';
import { isFunction } from '../../../spec/types.js';
import type { Output } from '../../output.js';
import { Converters } from '../shared/converters.js';
import { filesBeside } from '../shared/managed/files.js';
import { contractView, declarationOf } from '../shared/managed/views.js';
import { declarationsOf } from './api.js';
import { callOf } from './calls.js';
import { goSyntax } from './converters.js';
import { linksOf } from './links.js';
import { Names } from './names.js';

const files = filesBeside(import.meta.url);

const GLUE = {
  'gims/contract.go': 'glue-contract',
  'gims/values.go': 'glue-values',
  'gims/abi_wasip1.go': 'glue-abi',
  'gims/scratch_wasip1.go': 'glue-scratch',
};
const STARTERS = { 'main.go': 'starter', 'go.mod': 'go-mod' };

export function generateGuest(contract: Contract): Output {
  const { directives, diagnostics } = linksOf(contract);
  const names = new Names(contract);
  const plainSizes = new Map<string, number>();
  const walk = new Converters((converters) => goSyntax(converters, names, plainSizes));

  const linked = <E extends Entry>(entries: readonly E[]): (E & FunctionEntry)[] =>
    entries.filter(isFunction).filter((entry) => directives.has(entry));

  /** An import's shim calls the core function `shim`, and an export's is that function, and calls `callee`. */
  const functionView = (
    entry: FunctionEntry,
    direction: Direction,
    stem: string,
    callee?: string,
  ): object => {
    const shim = names.internal.claim(direction + stem + names.of(entry));
    return { link: directives.get(entry), shim, ...callOf(entry, direction, callee ?? shim, names, walk) };
  };
  const modules = contract.imports.map((module) => ({
    ...declarationOf(module, names),
    interface: names.companions.get(module),
    functions: linked(module.entries).map((entry) => functionView(entry, 'import', names.of(module))),
  }));
  const exports = linked(contract.exports).map((entry) => ({
    ...functionView(entry, 'export', '', entry.optional ? 'implementation' : `guest.${names.of(entry)}`),
    package: names.companions.get(entry),
  }));

  const view = {
    ...contractView(contract, walk),
    ...declarationsOf(contract, names),
    modules,
    required: exports.filter((entry) => !entry.package),
    optional: exports.filter((entry) => entry.package),
    plainTypes: [...plainSizes].map(([type, size]) => ({ type, size })),
  };
  const packages = view.optional.flatMap((entry) =>
    files(entry, {
      [`gims/${entry.package}/export.go`]: 'optional-export',
      [`gims/${entry.package}/abi_wasip1.go`]: 'optional-abi',
    }),
  );
  return { diagnostics, files: [...files(view, GLUE, STARTERS), ...packages] };
}
