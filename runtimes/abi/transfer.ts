// The handles that cross in one call of an export or an import, in both directions.
import { GimsError } from '../core/errors.js';
import { isObject } from '../core/realm.js';
import { Claims, type Claim } from './claims.js';
import { checkGuestObject, holdingOf, type Holding } from './guest-object.js';
import type { Handle } from './handle-table.js';
import type { Handles } from './handles.js';
import { Problem } from './problem.js';
import { checkHostObject, type Resource } from './resources.js';
import { badGuestValue } from './scalars.js';

/**
 * To the guest, a value is checked, then `commit` hands over all that it owns at once, and then it is written.
 * From the guest, a value is lifted, and then `deliver` says that the host has it. Whatever fails in between, each
 * of the host's objects is either the guest's, to be disposed of with it, or the host's.
 */
export class Transfer {
  readonly #handles: Handles;
  readonly #claims: Claims | undefined;
  /** How many objects in transit are this call's. They are the last, since calls end in the order that they nest. */
  #received = 0;
  #lent: Handle[] | undefined;
  #borrowed: Holding[] | undefined;

  /** `handsOver` says whether the host may give the guest something to own. If not, no two claims can clash. */
  constructor(handles: Handles, handsOver: boolean) {
    this.#handles = handles;
    this.#claims = handsOver ? new Claims() : undefined;
  }

  checkOwn(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, true) ?? this.#claim(resource, value, true);
  }

  checkBorrow(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, false) ?? this.#claim(resource, value, false);
  }

  commit(): void {
    const handles = this.#handles;
    const claims = this.#claims?.all ?? [];
    let ofHost = 0;
    // The host's objects go first, since the rest can fail, and they must then be disposed of with the guest.
    for (const claim of claims) {
      if (!claim.isHandedOver || !claim.resource.methods) continue;
      claim.index = handles.table.add(claim.resource, claim.object as object, true);
      ofHost++;
    }
    // The guest's own objects were counted while the host held them.
    handles.count(ofHost);
    if (ofHost < claims.length) this.#handOverGuestObjects(claims);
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
      if (!isObject(value)) throw changedSinceCheck(resource);
      return this.#handles.lendToGuest(resource, value);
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
    if (this.#lent) this.#lent.push(handle);
    else this.#lent = [handle];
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
    this.#lent?.forEach((handle) => handle.lends--);
    this.#borrowed?.forEach((holding) => (holding.status = 'closed'));
  }

  #handOverGuestObjects(claims: readonly Claim[]): void {
    for (const claim of claims) {
      if (!claim.isHandedOver || claim.resource.methods) continue;
      const holding = this.#checkedHolding(claim.resource, claim.object, true);
      holding.status = 'handed over';
      claim.index = this.#handles.table.add(claim.resource, holding.rep, true);
    }
  }

  #check(resource: Resource, value: unknown, isHandedOver: boolean): Problem | undefined {
    if (resource.methods) return checkHostObject(resource, value);
    const problem = checkGuestObject(this.#handles, resource, value);
    if (problem || !isHandedOver) return problem;
    const { status, lentToCall } = holdingOf(value) as Holding;
    if (status !== 'borrowed' && lentToCall !== this.#handles.callNumber) return undefined;
    const objection = status === 'borrowed' ? 'only borrowed' : 'lent to the running call';
    return new Problem(`the ${resource.name} is ${objection}, so it cannot be handed over`);
  }

  #claim(resource: Resource, value: unknown, isHandedOver: boolean): Problem | undefined {
    const earlier = this.#claims?.get(value);
    if (earlier && (earlier.isHandedOver || isHandedOver)) {
      const clash = earlier.isHandedOver && isHandedOver ? 'handed over twice' : 'both lent and handed over';
      return new Problem(`the ${resource.name} is ${clash} in one call`);
    }
    if (!earlier) this.#claims?.add({ object: value, resource, isHandedOver, index: undefined });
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
