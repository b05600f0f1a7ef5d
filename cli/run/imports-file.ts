// The user's own imports, from the module that --imports names.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { supplied } from '../../runtimes/abi/host-check.js';
import { describeValue, messageOf } from '../../runtimes/core/text.js';
import { InputError } from '../support/command.js';
import { readInput } from '../support/files.js';

export type GivenImports = Readonly<Record<string, unknown>>;

export async function readImportsFile(path: string): Promise<GivenImports> {
  // Node's own message for a missing module would speak of gims's files.
  readInput(path);
  const { default: imports } = (await import(pathToFileURL(resolve(path)).href).catch((cause: unknown) => {
    throw new InputError(`cannot load ${path}: ${messageOf(cause)}`, { cause });
  })) as { default?: unknown };
  if (typeof imports === 'object' && imports !== null) return imports as GivenImports;
  throw new InputError(
    `${path}: expected a default export such as { env: { log() {} } }, got ${describeValue(imports)}`,
  );
}

/** One import, if the file has it. A function keeps its `this`, and a class its static functions. */
export function memberOf(imports: GivenImports, module: string, key: string): unknown {
  const holder = supplied(imports, module);
  const member = supplied(holder, key);
  if (typeof member !== 'function') return member;
  return new Proxy(member, { apply: (target, _, args): unknown => Reflect.apply(target, holder, args) });
}
