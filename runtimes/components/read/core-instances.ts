// Reads core instances, and checks their imports as an engine would.
import { importName, satisfies, typeText } from '../../core/link.js';
import { formatExtern, type ExternType, type ModuleImport } from '../../wasm/types.js';
import type { ComponentInstance, CoreInstance, CoreKind, Definition, InnerModule } from '../model.js';
import type { CoreModules } from './core-modules.js';
import { unsupported, type ComponentCursor } from './cursor.js';
import { readNamed } from './names.js';
import { isCoreItem, readCoreSort, type CoreItem, type IndexSpaces } from './index-spaces.js';

type Exports = ReadonlyMap<string, CoreItem>;

const INSTANTIATE = 0;
const FROM_EXPORTS = 1;
const INSTANCE_SORT = 0x12;

/** Gives the instance's exports. If it instantiates a module, that is added to `owner`. */
export function readCoreInstance(
  cursor: ComponentCursor,
  scope: IndexSpaces,
  owner: ComponentInstance,
  modules: CoreModules,
): Exports {
  if (cursor.accept(FROM_EXPORTS))
    return readNamed(cursor, () => [cursor.name(), readCoreItem(cursor, scope)]);
  cursor.expect(INSTANTIATE);
  const { module } = scope.read(cursor, 'core module');
  const args = readNamed(cursor, () => {
    const name = cursor.name();
    cursor.expect(INSTANCE_SORT);
    return [name, scope.read(cursor, 'core instance').exports];
  });
  modules.countInstanceOf(module);
  const instance = instantiate(module, (wanted) => {
    const given = args.get(wanted.module)?.get(wanted.name);
    if (given && [given.type, wanted.type].some((type) => modules.isOfGcProposal(type))) {
      unsupported(`passes types of the GC proposal between core modules, as in ${importName(wanted)}`);
    }
    if (given && satisfies(given.type, wanted.type)) return given.definition;
    const offer = given ? typeText(given.type) : 'nothing';
    return cursor.fail(
      `a module imports ${importName(wanted)} as ${typeText(wanted.type)}, but is given ${offer}`,
    );
  });
  owner.coreInstances.push(instance);
  return exportsOf(instance);
}

function readCoreItem(cursor: ComponentCursor, scope: IndexSpaces): CoreItem {
  const item = scope.read(cursor, readCoreSort(cursor));
  return isCoreItem(item) ? item : cursor.fail(`a core instance exports a ${item.sort}`);
}

/** The function, which must be of `type` to serve as `role`. */
export function checkedFunction(
  cursor: ComponentCursor,
  item: CoreItem,
  type: ExternType,
  role: string,
): Definition {
  if (formatExtern(item.type) === formatExtern(type)) return item.definition;
  return cursor.fail(`${role} is ${typeText(item.type)}, but must be ${typeText(type)}`);
}

export function instantiate(
  module: InnerModule,
  resolve: (wanted: ModuleImport) => Definition,
): CoreInstance {
  const { imports, functions, tables, memories, globals, tags } = module.info;
  const definitions: Record<CoreKind, Definition[]> = {
    function: [],
    table: [],
    memory: [],
    global: [],
    tag: [],
  };
  const instance = { module, definitions };
  for (const wanted of imports) definitions[wanted.type.kind].push(resolve(wanted));
  for (const types of [functions, tables, memories, globals, tags]) {
    types.forEach(({ kind }, index) => (definitions[kind][index] ??= { origin: 'module', instance, index }));
  }
  return instance;
}

function exportsOf({ module, definitions }: CoreInstance): Exports {
  return new Map(
    module.info.exports.map(({ name, type, index }) => [
      name,
      { sort: `core ${type.kind}`, type, definition: definitions[type.kind][index] as Definition },
    ]),
  );
}
