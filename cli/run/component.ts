// Runs a component that comes with no contract, by the types that it records.
import { exportNameOf } from '../../runtimes/components/core-names.js';
import { readComponent } from '../../runtimes/components/read/index.js';
import type { Bytes } from '../../runtimes/core/source.js';
import type { Contract } from '../../spec/model.js';
import { InputError } from '../support/command.js';
import { commandEntryOf, contractOf, worldNameFor } from '../world/index.js';
import { listNames } from './errors.js';
import type { GivenImports } from './imports-file.js';
import type { Request } from './request.js';
import { callTyped, type TypedOptions } from './typed.js';

export function ownContractOf(bytes: Bytes, { path, limits }: Request): Contract {
  return contractOf(readComponent(bytes, limits), worldNameFor(path));
}

/** Calls the component's `wasi:cli/run`, and gives the exit code. */
export async function runCommand(bytes: Bytes, given: GivenImports, options: TypedOptions): Promise<number> {
  const component = readComponent(bytes, options);
  const entry = commandEntryOf(component);
  if (!entry) {
    const names = listNames(component.exports.map(({ exportedAs }) => exportedAs.name));
    throw new InputError(
      `the component has no wasi:cli/run; name a function with --invoke (it has ${names})`,
    );
  }
  const namedTypes = { ...component.namedTypes, export: [] };
  const contract = contractOf({ ...component, exports: [entry], namedTypes }, 'command');
  const call = { name: exportNameOf(entry.exportedAs), args: [] };
  const { result } = await callTyped(bytes, contract, call, given, options);
  return (result as { tag?: string } | undefined)?.tag === 'err' ? 1 : 0;
}
