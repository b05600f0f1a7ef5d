// A world as a contract. Links are the names that wit-bindgen gives a core module's imports and exports.
import type { Diagnostics } from '../diagnostics.js';
import type { Contract, Export, ImportModule } from '../model.js';
import { distinctNames, qualifiedNames } from './distinct-names.js';
import type { Packages, Container } from './packages.js';
import { TypeResolver } from './resolve-types.js';
import type { WorldSyntax } from './syntax.js';
import { isWorldFunction, type World, type WorldInterface, type WorldItem } from './world.js';

/** The import module of the functions that a world imports by themselves. */
const ROOT_MODULE = { name: 'root', link: '$root' };

export function toContract(
  root: Container<WorldSyntax>,
  world: World,
  packages: Packages,
  diagnostics: Diagnostics,
): Contract {
  const resolver = new TypeResolver(packages, world.containers, diagnostics);
  const imports = importsOf(world.imports, resolver);
  const exports = exportsOf(world.exports, resolver);
  requireResources(world, resolver);
  const { name, doc, place } = root.syntax;
  return {
    name,
    doc,
    place,
    version: root.package.version,
    constants: [],
    types: resolver.namedTypes(),
    resources: [],
    imports,
    exports,
  };
}

/** Even if no function mentions a resource, a guest must implement one that it exports, and may call one's methods. */
function requireResources({ containers, lenders, exports }: World, resolver: TypeResolver): void {
  const exported = new Set<Container>(
    exports.flatMap((item) => (isWorldFunction(item) ? [] : item.container)),
  );
  for (const container of containers.filter((each) => !lenders.has(each))) {
    for (const definition of container.syntax.definitions) {
      if (definition.form === 'resource' && (definition.hasMethods || exported.has(container))) {
        resolver.require(definition, container);
      }
    }
  }
}

function importsOf(items: readonly WorldItem[], resolver: TypeResolver): ImportModule[] {
  const entries = items
    .filter(isWorldFunction)
    .map(({ name, syntax, container }) => ({ ...resolver.function(syntax, container, name), name }));
  const root = entries.length > 0 ? [{ ...ROOT_MODULE, place: entries[0]?.place, entries }] : [];
  const interfaces = namedInterfaces(items, root).map(({ container, ...module }) => ({
    ...module,
    entries: container.syntax.functions.map((syntax) => resolver.function(syntax, container, syntax.name)),
  }));
  return [...interfaces, ...root];
}

function exportsOf(items: readonly WorldItem[], resolver: TypeResolver): Export[] {
  const functions = items.filter(isWorldFunction);
  return [
    ...functions.map(({ name, syntax, container }) => ({
      ...resolver.function(syntax, container, name),
      name,
      optional: false,
    })),
    ...namedInterfaces(items, functions).flatMap(({ container, ...group }) =>
      container.syntax.functions.map((syntax) => ({
        ...resolver.function(syntax, container, `${group.link}#${syntax.name}`),
        optional: false,
        group,
      })),
    ),
  ];
}

/** The interfaces that have functions, under names that differ from each other and from `beside`. */
function namedInterfaces(items: readonly WorldItem[], beside: readonly { name: string }[]): WorldInterface[] {
  const interfaces = items
    .flatMap((item) => (isWorldFunction(item) ? [] : item))
    .filter(({ container }) => container.syntax.functions.length > 0);
  const names = distinctNames(
    interfaces,
    ({ name, link, container }) =>
      name === link ? [name, name, `${name}-interface`] : qualifiedNames(name, container.package),
    beside.map(({ name }) => name),
  );
  return interfaces.map((item) => ({ ...item, name: names.get(item) ?? item.name }));
}
