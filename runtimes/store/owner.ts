import { GimsError } from '../core/errors.js';
import type { Budget } from './budget.js';

/** An instance, or a host's own memory or function: what its objects stop working with. */
export class Owner {
  readonly budget: Budget;
  readonly #noun: string;
  #releases: (() => void)[] = [];
  closed = false;

  constructor(budget: Budget, noun: string) {
    this.budget = budget;
    this.#noun = noun;
  }

  checkOpen(): void {
    if (this.closed) throw closedError(this.#noun);
  }

  onClose(release: () => void): void {
    this.#releases.push(release);
  }

  close(): void {
    this.closed = true;
    const releases = this.#releases;
    this.#releases = [];
    for (const release of releases) release();
  }
}

export function closedError(noun: string): GimsError {
  return new GimsError('closed', `the ${noun} is closed`);
}
