// Every limit on a component, since a small file can describe a huge instantiation. docs/components.md lists them.
import { GimsError } from '../core/errors.js';

/** Of components and instance types inside each other. */
export const MAX_NESTING = 32;
export const MAX_TYPE_DEPTH = 100;
/** The parts of one type, with each named type in it written out. */
export const MAX_TYPE_PARTS = 1_000_000;
/** Of an import, an export, a field or a case. */
export const MAX_NAME_LENGTH = 1000;

/** What adds up over the whole file. A Python component uses 14 modules, 65 instances and 0.1 MiB of definitions. */
const TOTALS = {
  'core modules': 1000,
  instances: 10_000,
  'bytes of definitions, counted each time they are used': 4 << 20,
  'bytes of core modules that are instantiated again': 1 << 20,
  'items in its core instances': 1_000_000,
};

export function refuseComponent(what: string): never {
  throw new GimsError('limit', `the component has ${what}`);
}

/** Counts one component's work before it is done. */
export class Budget {
  readonly #left = { ...TOTALS };
  #nesting = 0;

  spend(what: keyof typeof TOTALS, amount = 1): void {
    this.#left[what] -= amount;
    if (this.#left[what] < 0) refuseComponent(`more than ${TOTALS[what]} ${what}`);
  }

  spendOnDefinitions(bytes: number): void {
    this.spend('bytes of definitions, counted each time they are used', bytes);
  }

  nested<Result>(read: () => Result): Result {
    if (++this.#nesting > MAX_NESTING) refuseComponent(`more than ${MAX_NESTING} levels of nesting`);
    const result = read();
    this.#nesting--;
    return result;
  }
}
