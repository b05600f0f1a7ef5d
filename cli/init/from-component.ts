// `gims init --from` a component, whose contract has its real types.
import { describeContract } from '../../generator/host/descriptor.js';
import type { Component, Place } from '../../runtimes/components/model.js';
import { readComponent } from '../../runtimes/components/read/index.js';
import { isWasiNamespace } from '../../runtimes/core/link.js';
import type { Bytes } from '../../runtimes/core/source.js';
import { readContract } from '../../spec/read.js';
import { withCompatibleVersion } from '../../spec/wit-names.js';
import { linkGuest } from '../support/link-guest.js';
import { contractOf, worldNameFor } from '../world/index.js';
import { worldText } from '../world/wit.js';
import { sectionsOf } from './component-yaml.js';
import { parseGuestInterface } from './resources.js';

export interface DescribedComponent {
  readonly name: string;
  readonly wit: string;
  /** What follows the name in a YAML contract, if one can describe the component. */
  readonly yaml: string | undefined;
  readonly notes: string[];
}

/** `chosenName` is the one that the user gave, if any. */
export async function describeComponent(
  bytes: Bytes,
  path: string,
  chosenName: string | undefined,
): Promise<DescribedComponent> {
  const component = withoutPythonSetUp(readComponent(bytes));
  // A guest of a YAML contract has its resources in an interface that is named after the contract.
  const [identity] = [...component.resources.values()].flatMap(
    (place) => parseGuestInterface(withCompatibleVersion(place.interface ?? '')) ?? [],
  );
  const name = chosenName ?? identity?.name ?? worldNameFor(path);
  const version = identity?.version ? `version: ${identity.version}\n` : '';
  const yaml = version + sectionsOf(contractOf(component, worldNameFor(name)));
  return {
    name,
    wit: worldText(component, worldNameFor(name)),
    yaml: (await fits(bytes, `name: ${name}\n${yaml}`)) ? yaml : undefined,
    notes: [
      `It is a component: give \`load\` the option${usesWasi(component) ? 's `wasi` and' : ''} \`components\`.`,
    ],
  };
}

/** componentize-py calls this interface while it builds. A contract that had it would fit no other guest. */
function withoutPythonSetUp(component: Component): Component {
  const { exports, namedTypes } = component;
  const isSetUp = (place: Place): boolean => place.interface === 'exports';
  const setUp = exports.filter(({ exportedAs }) => isSetUp(exportedAs));
  if (setUp.length !== 1 || setUp[0]?.type.params[0]?.label !== 'app-name') return component;
  return {
    ...component,
    exports: exports.filter(({ exportedAs }) => !isSetUp(exportedAs)),
    namedTypes: { ...namedTypes, export: namedTypes.export.filter(({ place }) => !isSetUp(place)) },
  };
}

function usesWasi({ imports }: Component): boolean {
  return imports.some(({ importedAs }) => isWasiNamespace(importedAs.interface ?? ''));
}

async function fits(bytes: Bytes, yaml: string): Promise<boolean> {
  const { contract } = readContract(yaml);
  return (
    contract !== undefined &&
    (await linkGuest(bytes, describeContract(contract))).plan.mismatches.length === 0
  );
}
