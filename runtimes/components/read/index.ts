// Reads and validates a component. Nothing else does: an engine sees only its core modules.
import { GimsError } from '../../core/errors.js';
import type { Limits } from '../../core/limits.js';
import type { Bytes } from '../../core/source.js';
import { messageOf, quoted } from '../../core/text.js';
import { Budget } from '../limits.js';
import type {
  Component,
  ComponentInstance,
  ExportedFunction,
  ImportedFunction,
  NamedType,
  Place,
  Resource,
} from '../model.js';
import { BodyReader, type FileReading } from './body.js';
import { CoreModules } from './core-modules.js';
import { unsupported } from './cursor.js';
import { hostAt } from './declarations.js';
import type { Item } from './index-spaces.js';
import { TypeTable } from './type-table.js';

/** Throws a `compile` error or a `limit` error. */
export function readComponent(bytes: Bytes, limits: Limits = {}): Component {
  const budget = new Budget();
  const modules = new CoreModules(budget, limits);
  const file: FileReading = { bytes, budget, modules, types: new TypeTable(), instances: [] };
  try {
    return worldOf(new BodyReader(file, hostAt(undefined)).read(0, bytes.length), file);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new GimsError('compile', `not a valid component: ${messageOf(cause)}`, { cause });
  }
}

function worldOf(body: BodyReader, { budget, instances }: FileReading): Component {
  const imports: ImportedFunction[] = [];
  const exports: ExportedFunction[] = [];
  const resources = new Map<Resource, Place>();
  const namedTypes: Record<'import' | 'export', NamedType[]> = { import: [], export: [] };
  const addType = (list: NamedType[], { type }: Item & { sort: 'type' }, place: Place): void => {
    if (type.kind === 'resource' && !resources.has(type)) resources.set(type, place);
    if (type.kind !== 'function' && type.kind !== 'instance') list.push({ type, place });
  };
  for (const [item, place] of placesOf(body.imports, budget)) {
    if (item.sort === 'type') addType(namedTypes.import, item, place);
    if (item.sort === 'function') imports.push({ type: item.function.type, importedAs: place });
  }
  for (const [item, place] of placesOf(body.exports, budget)) {
    if (item.sort === 'type') addType(namedTypes.export, item, place);
    if (item.sort !== 'function') continue;
    if (!('core' in item.function)) unsupported(`exports one of its imports as ${quoted(place.name)}`);
    exports.push({ ...item.function, exportedAs: place });
  }
  return { imports, exports, resources, namedTypes, ...soleInstance(instances, exports, resources) };
}

/** The world's own items, and those of its interfaces. */
function* placesOf(items: ReadonlyMap<string, Item>, budget: Budget): Generator<[Item, Place]> {
  for (const [outerName, outer] of items) {
    if (outer.sort !== 'instance') {
      yield [outer, { interface: undefined, name: outerName }];
      continue;
    }
    for (const [name, item] of outer.exports) {
      budget.spendOnDefinitions(outerName.length + name.length);
      if (item.sort === 'instance') unsupported(`has an interface inside the interface ${quoted(outerName)}`);
      yield [item, { interface: outerName, name }];
    }
  }
}

/**
 * The one instance that deals with the host. Any other is a wrapper or a set of stubs, which nothing calls and which
 * calls nothing, so it is left out.
 */
function soleInstance(
  instances: readonly ComponentInstance[],
  exports: readonly ExportedFunction[],
  resources: ReadonlyMap<Resource, Place>,
): ComponentInstance {
  const [sole = instances[0], second] = new Set([
    ...exports.map(({ owner }) => owner),
    ...[...resources.keys()].flatMap((resource) => ('owner' in resource ? [resource.owner] : [])),
    ...instances.filter(({ canonFunctions }) => canonFunctions.some(({ origin }) => origin === 'import')),
  ]);
  if (!sole || second) unsupported('is composed of several components that each deal with the host');
  return sole;
}
