import { quoted } from '../../runtimes/core/text.js';
import type { Contract, Export, FunctionEntry } from '../../spec/model.js';
import { camelCase } from '../../spec/names.js';
import { isFunction } from '../../spec/types.js';
import { InputError } from '../support/command.js';
import { listNames, noSuchFunction } from './errors.js';

const pathOf = ({ group, name }: Export): string[] => (group ? [group.name, name] : [name]);
const fullName = (entry: Export): string => pathOf(entry).join('.');

/** What `--invoke` may call an export, the most exact first. */
const SPELLINGS: readonly ((entry: Export) => string)[] = [
  fullName,
  (entry) => pathOf(entry).map(camelCase).join('.'),
  ({ link }) => link,
  ({ name }) => name,
  ({ name }) => camelCase(name),
];

/** The exported function called `wanted`. One in an interface is `interface.name`, or just its name if unique. */
export function findFunction(contract: Contract, wanted: string): Export & FunctionEntry {
  const functions = contract.exports.filter(isFunction);
  for (const spell of SPELLINGS) {
    const matches = functions.filter((entry) => spell(entry) === wanted);
    if (matches.length > 1) {
      const choices = listNames(matches.map(fullName));
      throw new InputError(`several interfaces export ${quoted(wanted)}; name one of ${choices}`);
    }
    if (matches[0]) return matches[0];
  }
  throw noSuchFunction('contract', wanted, functions.map(fullName));
}
