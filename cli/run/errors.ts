import { printable, quoted } from '../../runtimes/core/text.js';
import { didYouMean } from '../../spec/diagnostics.js';
import type { HandleType } from '../../spec/model.js';
import { InputError } from '../support/command.js';
import type { Call } from './request.js';

const LISTED_NAMES = 12;

export function listNames(names: readonly string[]): string {
  const more = names.length > LISTED_NAMES ? `, and ${names.length - LISTED_NAMES} more` : '';
  return names.length === 0 ? 'none' : names.slice(0, LISTED_NAMES).map(quoted).join(', ') + more;
}

/** A suggestion if one of `names` is close to `name`, or else the choice. */
export function hint(name: string, names: readonly string[]): string {
  return didYouMean(name, names) ?? `it has ${listNames(names)}`;
}

export function noSuchFunction(owner: 'module' | 'contract', name: string, names: string[]): InputError {
  return new InputError(`the ${owner} exports no function ${quoted(name)}; ${hint(name, names)}`);
}

export function cannotPass(path: string, { resource }: HandleType): InputError {
  return new InputError(
    `${path}: gims run cannot pass an object of the resource ${resource.name}; only a host program can`,
  );
}

export function checkArgumentCount({ name, args }: Call, params: readonly string[]): void {
  if (args.length === params.length) return;
  const takes = `${params.length} argument${params.length === 1 ? '' : 's'}`;
  throw new InputError(`${printable(name)}(${params.join(', ')}) takes ${takes}, got ${args.length}`);
}
