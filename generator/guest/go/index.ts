import type { Contract, Direction, Entry, Export, FunctionEntry } from '../../../spec/model.js';
import { isFunction } from '../../../spec/types.js';
import type { Output } from '../../output.js';
import { Converters } from '../shared/converters.js';
import { resourceViews } from '../shared/managed/resources.js';
import { contractView, declarationOf, type CallView } from '../shared/managed/views.js';
import { isMethod } from '../shared/resources.js';
import { filesBeside } from '../templates.js';
import { declarationsOf } from './api.js';
import { callOf } from './calls.js';
import { goSyntax } from './converters.js';
import { linksOf } from './links.js';
import { Names } from './names.js';

export { greeter, guideTo } from './guide.js';

const files = filesBeside(import.meta.url);

const GLUE = {
  'gims/contract.go': 'glue-contract',
  'gims/values.go': 'glue-values',
  'gims/abi_wasip1.go': 'glue-abi',
  'gims/failure_wasip1.go': 'glue-failure',
  'gims/scratch_wasip1.go': 'glue-scratch',
};
const HANDLE_GLUE = { 'gims/handles_wasip1.go': 'glue-handles' };
const STARTERS = { 'main.go': 'starter', 'go.mod': 'go-mod' };

export function generateGuest(contract: Contract): Output {
  const { directives, directiveOf, diagnostics } = linksOf(contract);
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
  ): CallView & { link: string | undefined; shim: string } => {
    const owner = entry.member && isMethod(entry) ? names.of(entry.member.resource) : stem;
    const shim = names.internal.claim(direction + owner + names.of(entry));
    return { link: directives.get(entry), shim, ...callOf(entry, direction, callee ?? shim, names, walk) };
  };
  const modules = contract.imports.map((module) => ({
    ...declarationOf(module, names),
    interface: names.companions.get(module),
    calls: linked(module.entries).map((entry) => functionView(entry, 'import', names.of(module))),
  }));
  const calleeOf = (entry: Export & FunctionEntry): string =>
    entry.optional ? 'implementation' : `${isMethod(entry) ? '' : 'exported().'}${names.of(entry)}`;
  const exports = linked(contract.exports).map((entry) => ({
    ...functionView(entry, 'export', '', calleeOf(entry)),
    package: names.companions.get(entry),
  }));

  const view = {
    ...contractView(contract, walk),
    ...declarationsOf(contract, names),
    ...resourceViews(contract, names, [...modules.flatMap(({ calls }) => calls), ...exports], directiveOf),
    modules: modules.map((module) => ({
      ...module,
      functions: module.calls.filter((call) => !call.isMethod),
    })),
    exports: exports.filter((entry) => !entry.package),
    required: exports.filter((entry) => !entry.package && !entry.isMethod),
    optional: exports.filter((entry) => entry.package),
    plainTypes: [...plainSizes].map(([type, size]) => ({ type, size })),
  };
  const packages = view.optional.flatMap((entry) =>
    files(entry, {
      [`gims/${entry.package}/export.go`]: 'optional-export',
      [`gims/${entry.package}/abi_wasip1.go`]: 'optional-abi',
    }),
  );
  const glue = { ...GLUE, ...(contract.resources.length > 0 && HANDLE_GLUE) };
  return { diagnostics, files: [...files(view, glue, STARTERS), ...packages] };
}
