// Compares resources themselves. Their members are compared as entries.
import { shown } from '../diagnostics.js';
import type { Contract, Resource } from '../model.js';
import { pascalCase } from '../names.js';
import { membersOfResource } from '../resources.js';
import { added, changed, docChanges, match, removed, type Change } from './change.js';
import { guestKey, hostKey, placeChanges, resourcesOf, type PlacedResource } from './places.js';

interface ResourceComparison {
  readonly changes: readonly Change[];
  /** Those of both contracts that stay where they were. One change speaks for all the members of any other. */
  readonly kept: ReadonlySet<Resource>;
}

const BREAKS_BOTH = { breaksGuests: true, breaksHost: true };

const typeKey = ({ resource }: PlacedResource): string => pascalCase(resource.name);

export function compareResources(old: Contract, now: Contract): ResourceComparison {
  const kept = new Set<Resource>();
  const pairs = match(resourcesOf(old), resourcesOf(now), guestKey, hostKey, typeKey);
  const changes = pairs.flatMap(({ before, after }) => {
    if (!before) return addition(after, now);
    // A guest imports functions even for a resource of its own.
    if (!after) return removed(before.path, described(before.resource), BREAKS_BOTH);
    if (guestKey(before) !== guestKey(after) && hostKey(before) !== hostKey(after))
      return move(before, after);
    kept.add(before.resource).add(after.resource);
    return [
      ...docChanges(after.path, before.resource, after.resource),
      ...placeChanges(before, after),
      ...typeRenaming(before, after),
    ];
  });
  return { changes, kept };
}

function described({ implementer }: Resource): string {
  return `a resource of the ${implementer}'s`;
}

/** A guest must export every member of its own. The host supplies a class only for what needs no object. */
function addition({ resource, path }: PlacedResource, contract: Contract): Change {
  const members = membersOfResource(contract, resource);
  const breaks =
    resource.implementer === 'guest'
      ? { breaksGuests: members.length > 0 }
      : { breaksHost: members.some(({ member }) => member.role !== 'method') };
  return added(path, described(resource), breaks);
}

function move(before: PlacedResource, { path, resource }: PlacedResource): Change {
  const isSameSide = before.resource.implementer === resource.implementer;
  const consequence = isSameSide ? '' : `, so the ${resource.implementer} now implements it`;
  return changed(path, `moved from ${shown(before.path)}${consequence}`, BREAKS_BOTH);
}

/** In WIT, a type's name grows when another interface takes it too. */
function typeRenaming(before: PlacedResource, after: PlacedResource): Change[] {
  if (typeKey(before) === typeKey(after)) return [];
  const message = `its type on the host changed from ${shown(typeKey(before))} to ${shown(typeKey(after))}`;
  return [changed(after.path, message, { breaksHost: true })];
}
