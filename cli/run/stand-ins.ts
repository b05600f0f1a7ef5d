// Stand-ins for the imports that --imports does not give.
// A function shows its call on standard error, a global is zero, and an object has no state.
import { importSlots, type ClassSlot } from '../../generator/host/groups.js';
import { className, isCalledWithNew, keyOf, memberKey } from '../../generator/host/names.js';
import type { Contract, Entry, FunctionEntry, Named } from '../../spec/model.js';
import { isMember, membersOfResource, type MemberEntry } from '../../spec/resources.js';
import { coreTypeOfGlobal } from '../../spec/signature.js';
import { resolve } from '../../spec/types.js';
import { wasiInterfaceOf } from '../../spec/wasi.js';
import { InputError } from '../support/command.js';
import { memberOf, type GivenImports } from './imports-file.js';
import { formatTyped } from './to-json.js';

/** An interface of WASI is left to WASI, unless --imports has it. */
export function standIns(contract: Contract, given: GivenImports): Record<string, Record<string, unknown>> {
  const modules = contract.imports.filter((module) => !wasiInterfaceOf(module) || keyOf(module) in given);
  return Object.fromEntries(
    modules.map((module) => [
      keyOf(module),
      Object.fromEntries(
        importSlots(contract, module).map((slot) => {
          if (!('entry' in slot)) {
            const key = className(slot.resource);
            return [key, givenFor(given, module, slot.resource, key) ?? standInClass(contract, module, slot)];
          }
          const key = keyOf(slot.entry);
          return [key, givenFor(given, module, slot.entry, key) ?? standIn(contract, module, slot.entry)];
        }),
      ),
    ]),
  );
}

/** One under the contract's own spelling is refused, since a stand-in would silently take its place. */
function givenFor(given: GivenImports, module: Named, { name }: Named, key: string): unknown {
  const member = memberOf(given, keyOf(module), key);
  if (member !== undefined) return member;
  for (const holder of [keyOf(module), module.name]) {
    const misspelt = [key, name].find((each) => memberOf(given, holder, each) !== undefined);
    if (misspelt)
      throw new InputError(
        `--imports has ${holder}.${misspelt}, which bindings call ${keyOf(module)}.${key}`,
      );
  }
  return undefined;
}

function standIn(contract: Contract, module: Named, entry: Entry): unknown {
  switch (entry.kind) {
    case 'global':
      return new WebAssembly.Global({ value: coreTypeOfGlobal(entry.type), mutable: entry.mutable });
    case 'memory':
      return new WebAssembly.Memory({
        initial: entry.min,
        ...(entry.max !== undefined && { maximum: entry.max }),
      });
    case 'function':
      return showingCalls(contract, module, entry);
  }
}

function standInClass(contract: Contract, module: Named, { members }: ClassSlot): object {
  const constructor = members.find(isCalledWithNew);
  const statics = members.filter((entry) => entry.member.role !== 'method' && entry !== constructor);
  const Class = constructor ? showingCalls(contract, module, constructor) : {};
  return Object.defineProperties(Class, asProperties(contract, module, statics));
}

function asProperties(
  contract: Contract,
  module: Named,
  members: readonly MemberEntry[],
): PropertyDescriptorMap {
  return Object.fromEntries(
    members.map((entry) => [memberKey(entry), { value: showingCalls(contract, module, entry) }]),
  );
}

function showingCalls(
  contract: Contract,
  module: Named,
  entry: FunctionEntry,
): (...args: unknown[]) => unknown {
  const name = isMember(entry) ? `${className(entry.member.resource)}.${entry.name}` : entry.name;
  const params = entry.params.slice(entry.member?.role === 'method' ? 1 : 0);
  // Not an arrow function, since it may be called with `new`.
  return function (...args: unknown[]): unknown {
    const values = params.map((param, index) => formatTyped(args[index], param.type));
    const shown = `${module.name}.${name}(${values.join(', ')})`;
    const result = entry.result && resolve(entry.result);
    const resource =
      result?.kind === 'own' && result.resource.implementer === 'host' ? result.resource : undefined;
    if (result && !resource) {
      const key = isMember(entry) ? className(entry.member.resource) : keyOf(entry);
      const cure = `give ${keyOf(module)}.${key} with --imports FILE`;
      throw new InputError(`the guest called ${shown}, and only a host program can give its result; ${cure}`);
    }
    console.error(shown);
    if (!resource) return undefined;
    const methods = membersOfResource(contract, resource).filter(({ member }) => member.role === 'method');
    return Object.defineProperties({}, asProperties(contract, resource.module, methods));
  };
}
