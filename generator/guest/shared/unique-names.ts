/** The words of a list that is written as text. */
export const words = (text: string): string[] => text.trim().split(/\s+/);

/** Hands out identifiers that clash neither with reserved words nor with each other. */
export class UniqueNames {
  readonly #taken: Set<string>;
  readonly #outer: UniqueNames | undefined;
  /** What is in use inside some function, where it would hide a name that was handed out here later. */
  readonly #locals = new Set<string>();
  readonly #attempts = new Map<string, number>();

  /** The locals of a function give `outer`, the names around it: neither will then hide the other. */
  constructor(reserved: Iterable<string> = [], outer?: UniqueNames) {
    this.#taken = new Set(reserved);
    this.#outer = outer;
  }

  /** `wanted` if it is free, else `wanted_`, `wanted_2`, `wanted_3`… Claim the author's names first. */
  claim(wanted: string): string {
    let attempt = this.#attempts.get(wanted) ?? 0;
    let name = wanted;
    while (!this.#isFree(name)) name = `${wanted}_${++attempt > 1 ? attempt : ''}`;
    this.#attempts.set(wanted, attempt);
    this.#taken.add(name);
    if (this.#outer) this.#outer.#locals.add(name);
    return name;
  }

  #isFree(name: string): boolean {
    return (
      !this.#taken.has(name) && !this.#locals.has(name) && !(this.#outer && this.#outer.#taken.has(name))
    );
  }
}
