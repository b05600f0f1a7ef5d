// Runs a module through the bindings of its contract, generated in memory.
import { className, isCalledWithNew, keyOf, memberKey } from '../../generator/host/names.js';
import { components } from '../../runtimes/components/index.js';
import type { Limits } from '../../runtimes/core/limits.js';
import { printable, quoted } from '../../runtimes/core/text.js';
import type { Wasi } from '../../runtimes/wasi/index.js';
import type { Contract, Export, FunctionEntry } from '../../spec/model.js';
import { isMember } from '../../spec/resources.js';
import { formatType, isHandle, resolve } from '../../spec/types.js';
import { importBindings } from '../generate/in-memory.js';
import { InputError } from '../support/command.js';
import { cannotPass, checkArgumentCount } from './errors.js';
import { findFunction } from './find-function.js';
import { parseTypedArgument } from './from-json.js';
import type { GivenImports } from './imports-file.js';
import type { Call } from './request.js';
import { standIns } from './stand-ins.js';
import { formatTyped } from './to-json.js';

export type TypedOptions = Limits & { wasi: Wasi };

type Holder = Record<string, unknown>;
type Callable = (...args: unknown[]) => unknown;

/** What calls `entry`, which is not a method. */
function callableIn(exports: Holder, entry: Export): Callable | undefined {
  const holder = entry.group ? (exports[keyOf(entry.group)] as Holder) : exports;
  if (!isMember(entry)) return holder[keyOf(entry)] as Callable | undefined;
  const Class = holder[className(entry.member.resource)] as (new (...args: unknown[]) => object) & Holder;
  return isCalledWithNew(entry) ? (...args) => new Class(...args) : (Class[memberKey(entry)] as Callable);
}

/** A handle inside a parameter is refused later, and only if the argument has one: an option may be none. */
function refuseObjects({ member, params }: FunctionEntry, { name }: Call): void {
  if (member?.role === 'method')
    throw new InputError(`${printable(name)} is a method, and gims run has no object to call it on`);
  for (const param of params) {
    const type = resolve(param.type);
    if (isHandle(type)) throw cannotPass(param.name, type);
  }
}

/** Makes the call, and gives its result as a line of JSON if it has one. */
export async function runTyped(...args: Parameters<typeof callTyped>): Promise<string[]> {
  const { entry, result } = await callTyped(...args);
  return entry.result ? [formatTyped(result, entry.result)] : [];
}

export async function callTyped(
  bytes: Uint8Array<ArrayBuffer>,
  contract: Contract,
  call: Call,
  given: GivenImports,
  options: TypedOptions,
): Promise<{ entry: FunctionEntry; result: unknown }> {
  const entry = findFunction(contract, call.name);
  refuseObjects(entry, call);
  checkArgumentCount(
    call,
    entry.params.map(({ name, type }) => `${name}: ${formatType(type)}`),
  );
  const args = entry.params.map(({ name, type }, index) =>
    parseTypedArgument(call.args[index] ?? '', type, name),
  );

  const bindings = await importBindings(contract);
  const plugin = await bindings.load(bytes, standIns(contract, given), { ...options, components });
  try {
    const invoke = callableIn(plugin.exports, entry);
    if (!invoke) throw new InputError(`the module leaves out the optional function ${quoted(entry.name)}`);
    return { entry, result: invoke(...args) };
  } finally {
    plugin.close();
  }
}
