// The names that the linked module imports and exports, which are wit-bindgen's.
import { ALLOCATOR_NAMES } from '../abi/names.js';
import type { FunctionSignature } from '../wasm/types.js';
import type { Component, Definition, Place, Resource } from './model.js';

const ROOT = '$root';
/** Stands for the interface of a resource that the component keeps to itself. */
const PRIVATE = '$private';

export const PRIVATE_MODULE = `[export]${PRIVATE}`;
/** Even the drop of such a resource returns a number: the representation, for the guest to destroy. */
export const PRIVATE_FUNCTION_TYPE: FunctionSignature = {
  kind: 'function',
  params: ['i32'],
  results: ['i32'],
};

export interface ImportName {
  readonly module: string;
  readonly name: string;
}

export function importNameOf(place: Place): ImportName {
  return { module: place.interface ?? ROOT, name: place.name };
}

export function exportNameOf(place: Place): string {
  return place.interface === undefined ? place.name : `${place.interface}#${place.name}`;
}

function placeOf({ resources }: Component, resource: Resource): Place {
  return resources.get(resource) ?? { interface: PRIVATE, name: `resource-${resource.id}` };
}

export function handleImportOf(component: Component, resource: Resource, verb: string): ImportName {
  const { module, name } = importNameOf(placeOf(component, resource));
  return { module: 'owner' in resource ? `[export]${module}` : module, name: `[resource-${verb}]${name}` };
}

export function destructorNameOf(place: Place): string {
  return exportNameOf({ ...place, name: `[dtor]${place.name}` });
}

/** The export for each allocator of an exported function, or else for an imported function's. */
export function allocatorNamesOf({ exports, canonFunctions }: Component): Map<Definition, string> {
  const ofExports = exports.flatMap(({ carriage }) => carriage.allocator ?? []);
  const ofImports = canonFunctions.flatMap(
    (each) => (each.origin === 'import' && each.carriage.allocator) || [],
  );
  const allocators = [...new Set(ofExports.length > 0 ? ofExports : ofImports.slice(0, 1))];
  const [usualName] = ALLOCATOR_NAMES;
  return new Map(allocators.map((each, index) => [each, index === 0 ? usualName : `${usualName}_${index}`]));
}
