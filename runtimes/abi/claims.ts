// What the check of a value has found that the host does with each object in it.
import type { Resource } from './resources.js';

export interface Claim {
  readonly object: unknown;
  readonly resource: Resource;
  readonly isHandedOver: boolean;
  /** The guest's handle for it, from when it is handed over until it is written. */
  index: number | undefined;
}

/** Most calls pass one object, and a `Map` costs more than the rest of such a call. So the first is kept apart. */
export class Claims {
  #first: Claim | undefined;
  #others: Map<unknown, Claim> | undefined;

  get all(): Claim[] {
    if (!this.#first) return [];
    return this.#others ? [this.#first, ...this.#others.values()] : [this.#first];
  }

  get(object: unknown): Claim | undefined {
    return this.#first?.object === object ? this.#first : this.#others?.get(object);
  }

  add(claim: Claim): void {
    if (this.#first) (this.#others ??= new Map()).set(claim.object, claim);
    else this.#first = claim;
  }
}
