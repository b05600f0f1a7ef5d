import { boundKey } from '../../generator/host/descriptor.js';
import { className, keyOf } from '../../generator/host/names.js';
import { quoted } from '../../runtimes/core/text.js';
import type { Contract, Export, FunctionEntry } from '../../spec/model.js';
import { isMember } from '../../spec/resources.js';
import { isFunction } from '../../spec/types.js';
import { InputError } from '../support/command.js';
import { listNames, noSuchFunction } from './errors.js';

/** A member's name means little without its resource's. */
const localPathOf = (entry: Export): string[] =>
  isMember(entry) ? [className(entry.member.resource), entry.name] : [entry.name];
const pathOf = (entry: Export): string[] => [
  ...(entry.group ? [entry.group.name] : []),
  ...localPathOf(entry),
];
const fullName = (entry: Export): string => pathOf(entry).join('.');

/** What `--invoke` may call an export, the most exact first. */
const SPELLINGS: readonly ((entry: Export) => string)[] = [
  fullName,
  (entry) => (entry.group ? `${keyOf(entry.group)}.` : '') + boundKey(entry),
  ({ link }) => link,
  (entry) => localPathOf(entry).join('.'),
  boundKey,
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
