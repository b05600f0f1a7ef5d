// What the templates are told of each import and export: how it links, and how the author's code declares it.
import type { Entry, FunctionEntry, ImportModule, Linked } from '../../../spec/model.js';
import { snakeCase } from '../../../spec/names.js';
import { quote } from '../../text.js';
import { fullNameOf } from '../shared/contract.js';
import type { Converters } from '../shared/converters.js';
import type { CallView } from '../shared/managed/views.js';
import { isMethod } from '../shared/resources.js';
import { UniqueNames } from '../shared/unique-names.js';
import { callOf } from './calls.js';
import type { Names } from './names.js';

interface EntryView {
  readonly declaration: string;
  /** The function of the glue that carries a call. */
  readonly shim?: string;
  /** A member's class. */
  readonly owner?: string | undefined;
  /** Whether it is called by `new`, which a constructor that may fail is not. */
  readonly isConstructor?: boolean;
}

export const isCall = (view: EntryView): view is EntryView & CallView => view.shim !== undefined;

/** An import is in a `module`. */
export const linkOf = (entry: Linked, module?: Linked): string =>
  module ? `${quote(module.link)}, ${quote(entry.link)}` : quote(entry.link);

/** How a function is declared, and how the glue calls it if it is the author's. */
function formOf(entry: FunctionEntry, names: Names): EntryView & { callee: string } {
  const [name, signature] = [names.of(entry), names.signature(entry)];
  if (!entry.member) return { declaration: `export function ${name}${signature}`, callee: `guest.${name}` };
  const owner = names.of(entry.member.resource);
  if (isMethod(entry)) return { owner, declaration: name + signature, callee: name };
  if (name !== 'constructor')
    return { owner, declaration: `static ${name}${signature}`, callee: `guest.${owner}.${name}` };
  const declaration = name + signature.slice(0, signature.lastIndexOf(':'));
  return { owner, declaration, callee: `new guest.${owner}`, isConstructor: true };
}

/** Returns what makes an entry's view. That is in a list, which is empty for the memory. */
export function entryViewer(
  names: Names,
  walk: Converters,
): (entry: Entry, module?: ImportModule) => EntryView[] {
  const shims = new UniqueNames();
  return (entry, module) => {
    const name = names.of(entry);
    const common = { ...entry, name, link: linkOf(entry, module), doc: names.spelling.comment(entry) };
    switch (entry.kind) {
      case 'memory':
        return [];
      case 'global':
        return [
          { ...common, declaration: `export ${entry.mutable ? 'let' : 'const'} ${name}: ${entry.type}` },
        ];
      case 'function': {
        const stem = module ? ['import', module.name, fullNameOf(entry)] : ['export', fullNameOf(entry)];
        const shim = shims.claim(stem.map(snakeCase).join('_'));
        const form = formOf(entry, names);
        const call = module
          ? callOf(entry, 'import', `core_${shim}`, names, walk)
          : callOf(entry, 'export', form.callee, names, walk);
        return [{ ...common, ...call, ...form, shim }];
      }
    }
  };
}
