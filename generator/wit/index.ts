// A contract as a WIT package: an interface for its plain types, one per import module, one for the guest's
// resources, and a world.
import type { Constant, Contract, Entry } from '../../spec/model.js';
import { isMember } from '../../spec/resources.js';
import { isFunction } from '../../spec/types.js';
import { GUEST_INTERFACE, isInGuestInterface, witVersion } from '../../spec/wit-names.js';
import { GENERATED_MARK, type Output } from '../output.js';
import { block, bullet, comment, paragraphs, type Lines } from './lines.js';
import { chooseFreeNames, hasGuestInterface, identifier } from './names.js';
import { findObstacles } from './obstacles.js';
import { placeDefinitions, type Definition } from './placement.js';
import { Speller, type Package } from './speller.js';

export function generateWit(contract: Contract): Output {
  const diagnostics = findObstacles(contract);
  if (diagnostics.some((diagnostic) => diagnostic.severity === 'error')) return { files: [], diagnostics };

  const names = chooseFreeNames(contract);
  const within = { contract, names, homes: placeDefinitions(contract, names.typesInterface) };
  const version = witVersion(contract);
  const lines = paragraphs([
    [`// ${GENERATED_MARK}`],
    [`package gims:${identifier(contract)}${version ? `@${version}` : ''};`],
    ...interfaces(within),
    world(within),
  ]);
  return { files: [{ path: `${contract.name}.wit`, text: `${lines.join('\n')}\n` }], diagnostics };
}

function interfaces(within: Package): Lines[] {
  const { contract, names, homes } = within;
  const definitions = new Map<string, Definition[]>([...homes.values()].map((home) => [home, []]));
  for (const [definition, home] of homes) definitions.get(home)?.push(definition);

  const write = (name: string, entries: readonly Entry[]): Lines => {
    const speller = new Speller(within, name);
    const items = [
      ...(definitions.get(name) ?? []).map((definition) => speller.definition(definition)),
      ...entries.filter(isFunction).map((entry) => (isMember(entry) ? [] : speller.function(entry))),
    ];
    return block(`interface ${name}`, paragraphs([speller.uses(), ...items]));
  };
  return [
    definitions.has(names.typesInterface) ? write(names.typesInterface, []) : [],
    ...contract.imports.map((module) => [
      ...comment(module.doc),
      ...write(identifier(module), module.entries),
    ]),
    hasGuestInterface(contract) ? write(GUEST_INTERFACE, contract.exports.filter(isInGuestInterface)) : [],
  ];
}

function world(within: Package): Lines {
  const { contract, names } = within;
  const speller = new Speller(within);
  const functions = contract.exports
    .filter(isFunction)
    .filter((entry) => !isInGuestInterface(entry))
    .map((entry) => speller.function(entry, 'export '));
  const body = paragraphs([
    speller.uses(),
    contract.imports.map((module) => `import ${identifier(module)};`),
    hasGuestInterface(contract) ? [`export ${GUEST_INTERFACE};`] : [],
    ...functions,
  ]);
  const constants = contract.constants.map((constant) =>
    bullet(`${constant.name} = ${constantText(constant)}`, constant.doc),
  );
  return [
    ...comment(contract.doc, constants.length > 0 ? ['Constants:', ...constants].join('\n') : undefined),
    ...block(`world ${names.world}`, body),
  ];
}

function constantText({ value }: Constant): string {
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}
