// One plug-in's resources: what its guest holds, what its host holds, and how each comes to an end.
import { GimsError } from '../core/errors.js';
import { warn } from '../core/node.js';
import { messageOf } from '../core/text.js';
import {
  checkGuestObject,
  defineClass,
  GuestObject,
  holdingOf,
  isGone,
  type ClassMembers,
  type Holding,
} from './guest-object.js';
import { isReady, type Guest } from './guest.js';
import { HandleTable, type Handle } from './handle-table.js';
import type { Resource } from './resources.js';
import { badGuestValue } from './scalars.js';

const DEFAULT_MAX_HANDLES = 100_000;

type Destructor = (rep: number) => unknown;

export class Handles {
  /** @internal */
  readonly table = new HandleTable();
  /** @internal The host's objects that the guest has given up and the host has not been handed yet. */
  readonly inTransit: object[] = [];
  /** @internal Goes up when a call ends. */
  callNumber = 1;
  /** @internal Declared only, so that it is set once, and the engine takes it for a constant. */
  declare protected readonly guest: Guest;
  /** @internal */
  protected readonly destructors = new Map<Resource, Destructor | undefined>();
  /** @internal What the classes of the guest's resources extend. */
  protected readonly baseClass = GuestObject;
  readonly #classes = new Map<Resource, NewableFunction>();
  /** Closed during an import. */
  readonly #toDestroy: Holding[] = [];
  /** The guest's handles, and the guest's objects that the host owns. */
  #live = 0;
  /** How many handles the running export has borrowed and not dropped. */
  #borrowed = 0;

  /** @internal */
  constructor(guest: Guest) {
    this.guest = guest;
    guest.onEnd = (isClosing) => this.#disposeAll(isClosing);
  }

  /** Makes the class that `exports` holds for one of the guest's resources. */
  defineClass<Class>(resource: Resource, destructor: unknown, members: ClassMembers): Class {
    const Class = defineClass(resource, members, this.baseClass);
    this.#classes.set(resource, Class);
    this.destructors.set(resource, destructor as Destructor | undefined);
    return Class as Class;
  }

  /** The import `[resource-new]`. */
  new(resource: Resource, rep: number): number {
    return this.#asImport(() => {
      this.count(1);
      return this.table.add(resource, rep, true);
    });
  }

  /** The import `[resource-rep]`. */
  rep(resource: Resource, index: number): number {
    return this.#asImport(() => this.table.get(resource, index).rep as number);
  }

  /** The import `[resource-drop]`. */
  drop(resource: Resource, index: number): void {
    const rep = this.release(resource, index);
    // Outside the import, so that a trap in it counts as the guest's.
    if (typeof rep === 'number') this.destructors.get(resource)?.(rep);
  }

  /** All of `drop` but the guest's destructor. Returns what the handle stood for. */
  release(resource: Resource, index: number): object | number {
    return this.#asImport(() => this.#forget(this.table.remove(resource, index))).rep;
  }

  /** Before a method runs. */
  assertOpen(object: unknown, functionName: string): void {
    const holding = holdingOf(object);
    if (holding && isGone(holding))
      throw new GimsError('closed', `${functionName}: the object has been ${holding.status}`);
  }

  /** Checks the object of a method that is passed no other, and returns the guest's number for it. */
  lendSelf(resource: Resource, object: unknown, functionName: string): number {
    const holding = holdingOf(object);
    if (holding?.holder !== this || holding.resource !== resource || holding.status !== 'owned') {
      this.#assertLendable(resource, object, functionName);
    } else if (isReady(this.guest)) {
      holding.lentToCall = this.callNumber;
    }
    return (holding as Holding).rep;
  }

  /** After an export that was lent objects of the host's has returned. */
  assertBorrowsDropped(): void {
    if (this.#borrowed === 0) return;
    throw new GimsError(
      'guest-value',
      `the guest returned without dropping ${this.#borrowed} of the handles that it had borrowed`,
    );
  }

  /** The last step of each call, in a contract where the guest has resources. */
  endCall(): void {
    if (this.#toDestroy.length > 0) this.#destroyClosed();
    this.callNumber++;
  }

  /** @internal Counts new handles, or with a negative `change`, those that are gone. */
  count(change: number): void {
    const { maxHandles = DEFAULT_MAX_HANDLES } = this.guest.limits;
    this.#live += change;
    if (this.#live > maxHandles)
      throw new GimsError('limit', `the plug-in has more than maxHandles (${maxHandles}) handles`);
  }

  /** @internal */
  lendToGuest(resource: Resource, object: object): number {
    this.count(1);
    this.#borrowed++;
    return this.table.add(resource, object, false);
  }

  /** @internal */
  newObject(resource: Resource, rep: number, status: Holding['status']): GuestObject {
    const Class = this.#classes.get(resource);
    if (!Class) throw badGuestValue(`a handle for ${resource.name} before its start function had returned`);
    const holding: Holding = { holder: this, resource, rep, status, lentToCall: 0 };
    return Reflect.construct(GuestObject, [holding], Class) as GuestObject;
  }

  /** @internal */
  close(holding: Holding): void {
    if (!this.giveUp(holding)) return;
    this.#toDestroy.push(holding);
    // If a call is running, its end will see to this; if the plug-in has ended, its memory is gone as a whole.
    const guest = this.guest;
    if (!isReady(guest)) return;
    guest.enter();
    try {
      this.endCall();
      guest.leave();
    } catch (error) {
      guest.hasThrown = true;
      throw guest.fail(error, `${holding.resource.name}.close`);
    }
  }

  /** @internal Marks an object as closed. Returns whether its destructor has to run. */
  protected giveUp(holding: Holding): boolean {
    const wasOwned = holding.status === 'owned';
    if (holding.status !== 'handed over') holding.status = 'closed';
    if (wasOwned) this.#live--;
    return wasOwned;
  }

  #assertLendable(resource: Resource, object: unknown, functionName: string): void {
    this.assertOpen(object, functionName);
    const problem = checkGuestObject(this, resource, object);
    if (problem) throw problem.at('self').toError(functionName, object);
  }

  #destroyClosed(): void {
    // A destructor may call an import, which may close more.
    for (const { resource, rep } of this.#toDestroy) {
      this.guest.admit();
      this.destructors.get(resource)?.(rep);
    }
    this.#toDestroy.length = 0;
  }

  #forget(handle: Handle): Handle {
    this.#live--;
    if (!handle.isOwned) this.#borrowed--;
    else if (typeof handle.rep !== 'number') dispose(handle.rep);
    return handle;
  }

  #asImport<Result>(run: () => Result): Result {
    this.guest.admit();
    try {
      return run();
    } catch (error) {
      throw this.guest.abort(error);
    }
  }

  /** A failed call keeps its own error, so only `close` can throw what a disposal threw. */
  #disposeAll(isClosing: boolean): void {
    const owned = this.table
      .clear()
      .flatMap(({ rep, isOwned }) => (isOwned && typeof rep !== 'number' ? [rep] : []));
    const errors: unknown[] = [];
    for (const object of [...this.inTransit.splice(0), ...owned]) {
      try {
        dispose(object);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length === 0) return;
    if (isClosing)
      throw errors.length === 1 ? errors[0] : new AggregateError(errors, `${errors.length} disposals failed`);
    warn(`${errors.length} of a failed plug-in's objects could not be disposed of: ${messageOf(errors[0])}`);
  }
}

function dispose(object: object): void {
  (object as Partial<Disposable>)[Symbol.dispose]?.();
}

const handlesByGuest = new WeakMap<Guest, Handles>();

/** Imports and exports share one. Made on demand, so that bindings without resources do not carry the class. */
export function handlesOf(guest: Guest, Class = Handles): Handles {
  const handles = handlesByGuest.get(guest) ?? new Class(guest);
  handlesByGuest.set(guest, handles);
  return handles;
}
