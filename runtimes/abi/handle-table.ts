// The handles that one guest holds, under the Canonical ABI's rules.
import type { Resource } from './resources.js';
import { badGuestValue } from './scalars.js';

export interface Handle {
  readonly resource: Resource;
  /** The host's object, or the number that stands for the guest's. */
  readonly rep: object | number;
  /** If not, the host has lent it for the running call. */
  readonly isOwned: boolean;
  /** How many running imports the guest has lent it to. */
  lends: number;
}

export class HandleTable {
  /** No handle is 0. */
  #handles: (Handle | undefined)[] = [undefined];
  #free: number[] = [];

  add(resource: Resource, rep: Handle['rep'], isOwned: boolean): number {
    const index = this.#free.pop() ?? this.#handles.length;
    this.#handles[index] = { resource, rep, isOwned, lends: 0 };
    return index;
  }

  get(resource: Resource, index: number): Handle {
    const handle = this.#handles[index >>> 0];
    if (handle?.resource === resource) return handle;
    if (resource.standardName && handle?.resource.standardName === resource.standardName) return handle;
    const actual = handle ? `stands for ${handle.resource.name}` : 'it does not hold';
    const hint =
      index === 0 ? ': 0 stands for one that was dropped or handed over, or whose borrow has ended' : '';
    throw badGuestValue(`the handle ${index >>> 0} for ${resource.name}, which ${actual}${hint}`);
  }

  remove(resource: Resource, index: number): Handle {
    const handle = this.get(resource, index);
    if (handle.lends > 0)
      throw badGuestValue(`up its handle ${index} for ${resource.name} while it was lent`);
    this.#handles[index] = undefined;
    this.#free.push(index);
    return handle;
  }

  /** Returns what it held. */
  clear(): Handle[] {
    const handles = this.#handles.filter((handle) => handle !== undefined);
    this.#handles = [undefined];
    this.#free = [];
    return handles;
  }
}
