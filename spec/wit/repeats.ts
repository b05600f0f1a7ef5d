import { MAX_FILE_BYTES, mebibytes } from '../limits.js';
import type { Named } from '../model.js';
import type { Sized } from './syntax.js';
import { WitError } from './tokens.js';

/** Bounds what a world has more than once, under labels or through includes. */
export class Repeats {
  readonly #seen = new Set<Sized>();
  #size = 0;

  count(syntax: Named & Sized): void {
    if (this.#seen.has(syntax)) this.#size += syntax.size;
    this.#seen.add(syntax);
    if (this.#size <= MAX_FILE_BYTES) return;
    const message = `the functions and types that this world repeats come to more than the limit of ${mebibytes(MAX_FILE_BYTES)}`;
    throw new WitError(message, syntax.place);
  }
}
