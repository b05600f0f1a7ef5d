// A world as a contract. Links are the names that wit-bindgen gives a core module's imports and exports.
import type { Diagnostics } from '../diagnostics.js';
import type { Contract, FunctionEntry, Named } from '../model.js';
import { distinctNames, qualifiedNames } from './distinct-names.js';
import { Instances, linkIn, type Instance } from './instances.js';
import type { Container, Packages } from './packages.js';
import { resolveResources } from './resolve-resources.js';
import { TypeResolver } from './resolve-types.js';
import type { WorldSyntax } from './syntax.js';
import { isWorldFunction, type World, type WorldItem } from './world.js';

export function toContract(
  root: Container<WorldSyntax>,
  world: World,
  packages: Packages,
  diagnostics: Diagnostics,
): Contract {
  const instances = new Instances(world, packages);
  const resolver = new TypeResolver(world.containers, instances, diagnostics);
  const worldFunctions = (items: readonly WorldItem[]): FunctionEntry[] =>
    items.filter(isWorldFunction).map(({ name, syntax, inclusion }) => ({
      ...resolver.function(syntax, instances.ofWorld(inclusion), name),
      name,
    }));
  const [rootImports, rootExports] = [worldFunctions(world.imports), worldFunctions(world.exports)];
  const all = instances.all();
  const functions = new Map(all.map((instance) => [instance, interfaceFunctions(instance, resolver)]));
  const resources = resolveResources(all, resolver);
  const types = resolver.namedTypes();

  const entriesOf = (instance: Instance): FunctionEntry[] => [
    ...(resources.get(instance) ?? []).flatMap(({ members }) => members),
    ...(functions.get(instance) ?? []),
  ];
  // An interface with nothing but types leaves no trace in a `.wasm` file.
  const linked = all.filter((instance) => resources.has(instance) || entriesOf(instance).length > 0);
  const worlds = linked.filter(({ holder }) => holder === instances.root);
  const imported = linked.filter(({ holder, side }) => side === 'import' && holder !== instances.root);
  const exported = linked.filter(({ side }) => side === 'export');
  const rootModule =
    worlds.length + rootImports.length > 0
      ? [{ ...instances.root, entries: [...worlds.flatMap(entriesOf), ...rootImports] }]
      : [];
  settleNames(imported, rootModule);
  settleNames(exported, rootExports);

  const { name, doc, place } = root.syntax;
  return {
    name,
    doc,
    place,
    version: root.package.version,
    constants: [],
    types,
    resources: [...imported, ...worlds, ...exported]
      .flatMap((instance) => resources.get(instance) ?? [])
      .map(({ resource }) => resource),
    imports: [
      ...imported.map((instance) => ({ ...instance.holder, entries: entriesOf(instance) })),
      ...rootModule,
    ],
    exports: [
      ...rootExports,
      ...exported.flatMap((instance) =>
        entriesOf(instance).map((entry) => ({ ...entry, group: instance.holder })),
      ),
    ].map((entry) => ({ ...entry, optional: false })),
  };
}

function interfaceFunctions(instance: Instance, resolver: TypeResolver): FunctionEntry[] {
  const { syntax } = instance.container;
  if (syntax.form === 'world') return [];
  return syntax.functions.map((each) => resolver.function(each, instance, linkIn(instance, each.name)));
}

/** Gives interfaces names that differ from each other and from `beside`. */
function settleNames(interfaces: readonly Instance[], beside: readonly Named[]): void {
  const names = distinctNames(
    interfaces,
    ({ holder: { name, link }, container }) =>
      name === link ? [name, name, `${name}-interface`] : qualifiedNames(name, container.package),
    beside.map(({ name }) => name),
  );
  for (const [{ holder }, name] of names) holder.name = name;
}
