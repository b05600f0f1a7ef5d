// What AssemblyScript adds to the shared views of a contract's declarations, and what the starter imports of them.
import { membersOf } from '../../../spec/members.js';
import type { Constant, Contract, NamedType } from '../../../spec/model.js';
import { isFunction, resolve, typesOf } from '../../../spec/types.js';
import { quote } from '../../text.js';
import { codePointLiteral, declarationOf, tupleViews, typeView } from '../shared/managed/views.js';
import { floatLiteral } from '../shared/numbers.js';
import { isGuests } from '../shared/resources.js';
import { enumMemberName, type Names } from './names.js';

/** `a, b` if it fits on a line of an import or export statement, else a name on each line. */
export function nameList(names: readonly string[]): string {
  const line = ` ${names.join(', ')} `;
  return line.length <= 80 ? line : `\n${names.map((name) => `  ${name},\n`).join('')}`;
}

function valueOf({ type, value }: Constant): string {
  if (typeof value === 'string')
    return resolve(type).kind === 'char' ? codePointLiteral(value) : quote(value);
  return typeof value === 'number' && Number.isFinite(value) ? floatLiteral(value, 'f64') : String(value);
}

function taggedTypeView(type: NamedType, names: Names): object {
  const members = membersOf(type).map((each) => ({
    ...declarationOf(each, names),
    tag: enumMemberName(each),
  }));
  return { ...typeView(type, names), tags: names.companions.get(type), members };
}

export function declarationsOf(contract: Contract, names: Names): object {
  const hostResources = contract.resources.filter((resource) => !isGuests(resource));
  const tuples = tupleViews(contract, names);
  const typeNames = [
    ...[...contract.types, ...hostResources].map((type) => names.of(type)),
    ...tuples.map(({ name }) => name),
    ...['Result', 'Some', 'UNIT', 'Unit'],
  ];
  const exportedTypes = contract.exports.filter(isFunction).flatMap(typesOf);
  const inSignatures = new Set(exportedTypes.flatMap((type) => names.type(type).split(/\W+/)));
  const starterImports = [
    ...typeNames.filter((name) => inSignatures.has(name)),
    ...[...contract.constants, ...contract.imports].map((named) => names.of(named)),
  ];
  return {
    constants: contract.constants.map((each) => ({ ...declarationOf(each, names), value: valueOf(each) })),
    types: contract.types.map((type) => taggedTypeView(type, names)),
    tuples,
    typeImports: nameList(typeNames),
    starterImports: starterImports.length > 0 && nameList(starterImports),
  };
}
