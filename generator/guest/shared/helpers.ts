/** Notes which of a template's helpers the generated code calls, so that the template can leave out the rest. */
export class Helpers<Name extends string> {
  /** For the template: `{{#if uses.name}}`. */
  readonly used: Partial<Record<Name, true>> = {};
  readonly #needs: Partial<Record<Name, readonly Name[]>>;

  /** `needs` lists the helpers that each one calls in turn. */
  constructor(needs: Partial<Record<Name, readonly Name[]>> = {}) {
    this.#needs = needs;
  }

  /** Returns `name`, to be written into the code. */
  use(name: Name): Name {
    this.used[name] = true;
    for (const other of this.#needs[name] ?? []) this.use(other);
    return name;
  }
}
