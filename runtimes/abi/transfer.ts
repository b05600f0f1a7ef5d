// The handles that cross in one call of an export or an import, in both directions.
import { GimsError } from '../core/errors.js';
import { holdingOf, type Holding } from './guest-object.js';
import type { Handle } from './handle-table.js';
import type { Handles } from './handles.js';
import { expected, Problem } from './problem.js';
import { checkHostObject, type Resource } from './resources.js';
import { badGuestValue } from './scalars.js';

/** What the check has found that the host does with an object. */
interface Claim {
  readonly resource: Resource;
  readonly isHandedOver: boolean;
  /** The guest's handle for it, from `commit` until it is written. */
  index?: number | undefined;
}

/**
 * To the guest, a value is checked, then `commit` hands over all that it owns at once, and then it is written.
 * From the guest, a value is lifted, and then `deliver` says that the host has it. Whatever fails in between, each
 * of the host's objects is either the guest's, to be disposed of with it, or the host's.
 */
export class Transfer {
  readonly #handles: Handles;
  readonly #claims: Map<unknown, Claim> | undefined;
  /** How many objects in transit are this call's. They are the last, since calls end in the order that they nest. */
  #received = 0;
  #lent: Handle[] | undefined;
  #borrowed: Holding[] | undefined;

  /** `handsOver` says whether the host may give the guest something to own. If not, no two claims can clash. */
  constructor(handles: Handles, handsOver: boolean) {
    this.#handles = handles;
    this.#claims = handsOver ? new Map() : undefined;
  }

  checkOwn(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, true) ?? this.#claim(resource, value, true);
  }

  checkBorrow(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, false) ?? this.#claim(resource, value, false);
  }

  commit(): void {
    const handles = this.#handles;
    const claims = [...(this.#claims ?? [])].filter(([, claim]) => claim.isHandedOver);
    const ofHost = claims.filter(([, claim]) => claim.resource.methods);
    for (const [object, claim] of ofHost)
      claim.index = handles.table.add(claim.resource, object as object, true);
    // The guest's own objects were counted while the host held them.
    handles.count(ofHost.length);
    for (const [object, claim] of claims) {
      if (claim.resource.methods) continue;
      const holding = this.#checkedHolding(claim.resource, object, true);
      holding.status = 'handed over';
      claim.index = handles.table.add(claim.resource, holding.rep, true);
    }
  }

  lowerOwn(resource: Resource, value: unknown): number {
    const claim = this.#claims?.get(value);
    const index = claim?.resource === resource ? claim.index : undefined;
    if (claim === undefined || index === undefined) throw changedSinceCheck(resource);
    claim.index = undefined;
    return index;
  }

  lowerBorrow(resource: Resource, value: unknown): number {
    if (resource.methods) {
      if (Object(value) !== value) throw changedSinceCheck(resource);
      return this.#handles.lendToGuest(resource, value as object);
    }
    const holding = this.#checkedHolding(resource, value, false);
    holding.lentToCall = this.#handles.callNumber;
    return holding.rep;
  }

  liftOwn<Value>(resource: Resource, index: number): Value {
    const handles = this.#handles;
    if (!handles.table.get(resource, index).isOwned) {
      throw badGuestValue(`away the handle ${index} for ${resource.name}, which it had only borrowed`);
    }
    const { rep } = handles.table.remove(resource, index);
    if (typeof rep === 'number') return handles.newObject(resource, rep, 'owned') as Value;
    handles.inTransit.push(rep);
    this.#received++;
    handles.count(-1);
    return rep as Value;
  }

  liftBorrow<Value>(resource: Resource, index: number): Value {
    const handle = this.#handles.table.get(resource, index);
    handle.lends++;
    (this.#lent ??= []).push(handle);
    if (typeof handle.rep !== 'number') return handle.rep as Value;
    const object = this.#handles.newObject(resource, handle.rep, 'borrowed');
    (this.#borrowed ??= []).push(holdingOf(object) as Holding);
    return object as Value;
  }

  /** The host now owns what was lifted. */
  deliver(): void {
    this.#handles.inTransit.length -= this.#received;
    this.#received = 0;
  }

  /** When an import returns. */
  endBorrows(): void {
    for (const handle of this.#lent ?? []) handle.lends--;
    for (const holding of this.#borrowed ?? []) holding.status = 'closed';
  }

  #check(resource: Resource, value: unknown, isHandedOver: boolean): Problem | undefined {
    if (resource.methods) return checkHostObject(resource, value);
    const holding = holdingOf(value);
    if (holding?.resource !== resource)
      return expected(`an instance of the plug-in's ${resource.name}`, value);
    const objection = this.#objectionTo(holding, isHandedOver);
    return objection === undefined ? undefined : new Problem(`the ${resource.name} ${objection}`);
  }

  #objectionTo({ holder, status, lentToCall }: Holding, isHandedOver: boolean): string | undefined {
    if (holder !== this.#handles) return 'belongs to another plug-in';
    if (status === 'closed' || status === 'handed over') return `has been ${status}`;
    if (!isHandedOver) return undefined;
    if (status === 'borrowed') return 'is only borrowed, so it cannot be handed over';
    return lentToCall === this.#handles.callNumber
      ? 'is lent to the running call, so it cannot be handed over'
      : undefined;
  }

  #claim(resource: Resource, value: unknown, isHandedOver: boolean): Problem | undefined {
    const earlier = this.#claims?.get(value);
    if (earlier && (earlier.isHandedOver || isHandedOver)) {
      const clash = earlier.isHandedOver && isHandedOver ? 'handed over twice' : 'both lent and handed over';
      return new Problem(`the ${resource.name} is ${clash} in one call`);
    }
    this.#claims?.set(value, { resource, isHandedOver });
    return undefined;
  }

  /** A getter can close an object, or give another, after the check. Its number would then be a wild pointer. */
  #checkedHolding(resource: Resource, value: unknown, isHandedOver: boolean): Holding {
    if (this.#check(resource, value, isHandedOver)) throw changedSinceCheck(resource);
    return holdingOf(value) as Holding;
  }
}

function changedSinceCheck({ name }: Resource): GimsError {
  return new GimsError('argument', `a ${name} changed after it had been checked`);
}
