// Resources that a component implements but the contract does not have. Their handles never leave the guest, but
// they share the table, and the limit, of those that do.
import type { ContractDescription, ModuleDescription } from '../abi/description.js';
import type { Outline } from '../abi/outline.js';
import { importFinder } from './contract-types.js';
import { handleImportOf, PRIVATE_MODULE, PRIVATE_FUNCTION_TYPE } from './core-names.js';
import type { Component } from './model.js';

/** The component, without the exports of resources that the contract does not have. */
export function withPrivateResources(component: Component, contract: ContractDescription): Component {
  const findImport = importFinder(contract);
  const shared = [...component.resources].filter(
    ([resource]) => 'importedAs' in resource || findImport(handleImportOf(component, resource, 'drop')),
  );
  return { ...component, resources: new Map(shared) };
}

/** What the link check has to allow, besides the contract's imports. */
export function describePrivateImports({ imports }: Outline): ModuleDescription {
  const entries = imports
    .filter(({ module }) => module === PRIVATE_MODULE)
    .map(({ name }) => ({ key: name, link: name, type: PRIVATE_FUNCTION_TYPE }));
  return { key: PRIVATE_MODULE, link: PRIVATE_MODULE, entries };
}
