// gims/index.ts, which the author imports. Its types are the host's own, and it runs anywhere, so tests can mock it.
import type { StatementStructures } from 'ts-morph';
import type { Contract, FunctionEntry, ImportModule, Resource } from '../../../spec/model.js';
import { membersOfResource, type MemberEntry } from '../../../spec/resources.js';
import { isFunction } from '../../../spec/types.js';
import { docText, documented, objectType } from '../../host/code.js';
import {
  declareAlias,
  declareConstant,
  declareType,
  functionDoc,
  signature,
} from '../../host/declarations.js';
import { classesIn, exportSlots, type ClassSlot } from '../../host/groups.js';
import { className, isCalledWithNew, keyOf, memberKey, parameterName, typeName } from '../../host/names.js';
import { printFile } from '../../host/print.js';
import { TypeSpeller, type Side } from '../../host/types.js';
import type { GeneratedFile } from '../../output.js';
import { isGuests, isMethod, withoutSelf } from '../shared/resources.js';

export const spellerFor = (contract: Contract, qualifier?: string): TypeSpeller =>
  new TypeSpeller(qualifier ? [] : [...contract.types, ...contract.resources].map(typeName), qualifier);

/** The constant that holds an import module's functions. */
export const moduleName = parameterName;

export const functionsIn = (module: ImportModule): FunctionEntry[] =>
  module.entries.filter(isFunction).filter(({ member }) => !member);

export const signatureWithoutSelf = (
  types: TypeSpeller,
  entry: FunctionEntry,
  paramSide: Side,
): ReturnType<typeof signature> =>
  signature(types, { ...entry, params: withoutSelf(entry, entry.params) }, paramSide);

export function apiFile(contract: Contract): GeneratedFile {
  const types = spellerFor(contract);

  function property(entry: FunctionEntry & { optional?: boolean }, paramSide: Side): string {
    const { params, result } = signatureWithoutSelf(types, entry, paramSide);
    const member = entry.member && (entry as MemberEntry);
    if (member && isCalledWithNew(member)) return documented(functionDoc(entry), `new ${params}: ${result}`);
    const key = (member ? memberKey(member) : keyOf(entry)) + (entry.optional ? '?' : '');
    const returned = paramSide === 'output' ? `${result} | ${types.promiseOf(result)}` : result;
    return documented(functionDoc(entry), `${key}: ${params} => ${returned}`);
  }

  const methodsOf = (resource: Resource, paramSide: Side): string[] =>
    membersOfResource(contract, resource)
      .filter(isMethod)
      .map((entry) => property(entry, paramSide));
  const staticsOf = ({ members }: ClassSlot, paramSide: Side): string[] =>
    members.filter((entry) => !isMethod(entry)).map((entry) => property(entry, paramSide));

  function declareResource(resource: Resource): StatementStructures {
    const name = typeName(resource);
    const type = isGuests(resource)
      ? `source.${name}`
      : objectType([
          ...methodsOf(resource, 'input'),
          documented(
            'Gives the object up, unless it is only borrowed.',
            '[globalThis.Symbol.dispose]: () => void',
          ),
        ]);
    return declareAlias(name, type, docText(resource.doc));
  }

  function declareModule(module: ImportModule): string {
    const classes = classesIn(contract, module).map((slot) => {
      const test = `[globalThis.Symbol.hasInstance](value: unknown): value is ${typeName(slot.resource)}`;
      const type = objectType([...staticsOf(slot, 'input'), test]);
      return documented(docText(slot.resource.doc), `${className(slot.resource)}: ${type}`);
    });
    const type = objectType([...classes, ...functionsIn(module).map((entry) => property(entry, 'input'))]);
    return documented(docText(module.doc), `export const ${moduleName(module)} = {} as ${type};`);
  }

  const guestClasses = contract.resources.filter(isGuests).map((resource) => {
    const slot = { resource, members: membersOfResource(contract, resource) };
    const type = objectType([
      ...staticsOf(slot, 'output'),
      `prototype: ${objectType(methodsOf(resource, 'output'))}`,
    ]);
    return documented(docText(resource.doc), `${typeName(resource)}: ${type}`);
  });
  const functionsAmong = (slots: ReturnType<typeof exportSlots>): string[] =>
    slots.flatMap((slot) => {
      if ('entry' in slot) return isFunction(slot.entry) ? property(slot.entry, 'output') : [];
      const inGroup = 'group' in slot ? functionsAmong(slot.slots) : [];
      return 'group' in slot && inGroup.length > 0 ? `${keyOf(slot.group)}: ${objectType(inGroup)}` : [];
    });

  const doc = docText(`The types, constants and imports of ${contract.name}.\n\n${contract.doc ?? ''}`);
  return printFile(
    'gims/index.ts',
    ['', documented(`${doc}\n\n@packageDocumentation`, '')],
    [
      ...(guestClasses.length > 0 ? ["import type * as source from '../src/index.js';\n"] : []),
      ...contract.constants.flatMap((constant) => declareConstant(constant)),
      ...contract.types.flatMap((type) => declareType(types, type)),
      ...contract.resources.map(declareResource),
      ...contract.imports.map(declareModule),
      declareAlias(
        'Exports',
        objectType([...guestClasses, ...functionsAmong(exportSlots(contract))]),
        'What src/index.ts exports.',
      ),
    ],
  );
}
