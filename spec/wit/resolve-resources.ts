// Decides which of a world's resources belong to its contract, and resolves their functions.
import type { FunctionEntry, Resource } from '../model.js';
import { asMember, memberLink } from '../resources.js';
import { linkIn, type Instance } from './instances.js';
import type { FoundResource, TypeResolver } from './resolve-types.js';
import { resourcesIn, type Definition } from './syntax.js';

export interface ResolvedResource {
  readonly resource: Resource;
  readonly members: readonly FunctionEntry[];
}

/**
 * The resources of each instance that has any, in the order written. Call this after the world's own functions have
 * been resolved.
 *
 * A world that needs no resource gets none, though it may take a record from an interface that has some. Once it needs
 * one it gets them all, as do the guests that other tools build for it.
 */
export function resolveResources(
  instances: readonly Instance[],
  resolver: TypeResolver,
): Map<Instance, ResolvedResource[]> {
  const resolved = new Map<Instance, Map<Definition, ResolvedResource>>();
  let next = 0;
  // Resolving a function may meet more resources, which the loop then reaches.
  const resolveMet = (): void => {
    for (let found; (found = resolver.resources[next]); next++) {
      const ofInstance = resolved.get(found.instance) ?? new Map<Definition, ResolvedResource>();
      ofInstance.set(found.definition, { resource: found.resource, members: membersOf(found, resolver) });
      resolved.set(found.instance, ofInstance);
    }
  };

  for (const instance of instances.filter(({ isLender }) => !isLender)) {
    for (const definition of resourcesIn(instance.container.syntax)) {
      // Even if no function mentions it, a guest must implement one that it exports, and may call one's functions.
      if (instance.side === 'export' || definition.functions.length > 0)
        resolver.require(definition, instance);
    }
  }
  resolveMet();

  resolver.becomeLenient();
  for (const instance of resolved.size > 0 ? instances : []) {
    for (const definition of resourcesIn(instance.container.syntax)) resolver.require(definition, instance);
  }
  resolveMet();
  return new Map(
    [...resolved].map(([instance, found]) => [
      instance,
      resourcesIn(instance.container.syntax).flatMap((each) => found.get(each) ?? []),
    ]),
  );
}

function membersOf(
  { resource, definition, instance }: FoundResource,
  resolver: TypeResolver,
): FunctionEntry[] {
  return definition.functions.flatMap((syntax) => {
    const link = linkIn(instance, memberLink(resource, syntax.role, syntax.name));
    const written = resolver.supportedFunction(syntax, instance, link);
    return written ? asMember(written, resource, syntax.role) : [];
  });
}
