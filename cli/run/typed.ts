// Runs a module through the bindings of its contract, generated in memory.
import type { Limits } from '../../runtimes/core/limits.js';
import { quoted } from '../../runtimes/core/text.js';
import type { Wasi } from '../../runtimes/wasi/index.js';
import type { Contract, Entry, FunctionEntry, ImportModule } from '../../spec/model.js';
import { camelCase } from '../../spec/names.js';
import { coreTypeOfGlobal } from '../../spec/signature.js';
import { formatType } from '../../spec/types.js';
import { importBindings } from '../generate/in-memory.js';
import { InputError } from '../support/command.js';
import { checkArgumentCount } from './errors.js';
import { findFunction } from './find-function.js';
import { parseTypedArgument } from './from-json.js';
import type { Call } from './request.js';
import { formatTyped } from './to-json.js';

/** There is no host here: a function shows its call on standard error, and a global is zero. */
function standIn(module: ImportModule, entry: Entry): unknown {
  switch (entry.kind) {
    case 'global':
      return new WebAssembly.Global({ value: coreTypeOfGlobal(entry.type), mutable: entry.mutable });
    case 'memory':
      return new WebAssembly.Memory({
        initial: entry.min,
        ...(entry.max !== undefined && { maximum: entry.max }),
      });
    case 'function':
      return showingCalls(module, entry);
  }
}

function showingCalls(module: ImportModule, entry: FunctionEntry): (...args: unknown[]) => void {
  return (...args: unknown[]): void => {
    const values = entry.params.map((param, index) => formatTyped(args[index], param.type));
    const shown = `${module.name}.${entry.name}(${values.join(', ')})`;
    if (entry.result)
      throw new InputError(`the guest called ${shown}, and only a host program can give its result`);
    console.error(shown);
  };
}

function standIns(contract: Contract): Record<string, Record<string, unknown>> {
  return Object.fromEntries(
    contract.imports.map((module) => [
      camelCase(module.name),
      Object.fromEntries(module.entries.map((entry) => [camelCase(entry.name), standIn(module, entry)])),
    ]),
  );
}

/** Makes the call, and gives its result as a line of JSON if it has one. */
export async function runTyped(
  bytes: Uint8Array<ArrayBuffer>,
  contract: Contract,
  call: Call,
  options: Limits & { wasi: Wasi },
): Promise<string[]> {
  const entry = findFunction(contract, call.name);
  checkArgumentCount(
    call,
    entry.params.map(({ name, type }) => `${name}: ${formatType(type)}`),
  );
  const args = entry.params.map(({ name, type }, index) =>
    parseTypedArgument(call.args[index] ?? '', type, name),
  );

  const bindings = await importBindings(contract);
  const plugin = await bindings.load(bytes, standIns(contract), options);
  try {
    const owner = entry.group
      ? (plugin.exports[camelCase(entry.group.name)] as Record<string, unknown>)
      : plugin.exports;
    const invoke = owner[camelCase(entry.name)] as ((...args: unknown[]) => unknown) | undefined;
    if (!invoke) throw new InputError(`the module leaves out the optional function ${quoted(entry.name)}`);
    const result = invoke(...args);
    return entry.result ? [formatTyped(result, entry.result)] : [];
  } finally {
    plugin.close();
  }
}
