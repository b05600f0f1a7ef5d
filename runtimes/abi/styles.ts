// What `--style` files call. They wrap a plug-in of the plain bindings, which does all the marshalling.
import { GimsError } from '../core/errors.js';
import { attempt, ExportedFunctionError, InstanceError, toGoError, type Pair } from '../styles/go/errors.js';
import { supplied } from './host-check.js';
import type { Plugin } from './plugin.js';

export { toJavaError } from '../styles/java/errors.js';
export { toRubyError } from '../styles/ruby/errors.js';

/** For each import module: its plain key, the style's, and the same pair for each member but a resource's class. */
type Spellings = readonly (readonly [string, string, readonly (readonly [string, string?])[]])[];

/** Loads with a style's imports under their plain keys. A function keeps the style's object as `this`. */
export function loadRenamed<Imports, Loaded>(
  imports: unknown,
  spellings: Spellings,
  load: (renamed: Imports) => Loaded,
): Loaded {
  const paths = new Map<string, string>();
  const modules = spellings.map(([moduleKey, styledModule, members]): [string, object | undefined] => {
    const owner = supplied(imports, styledModule);
    const values = members.map(([key, styled]): [string, unknown] => {
      const value = supplied(owner, styled ?? key);
      paths.set(`${moduleKey}.${key}`, `${styledModule}.${styled ?? key}`);
      return [key, typeof value === 'function' && styled !== undefined ? value.bind(owner) : value];
    });
    // A module that is left out stays so, since `wasi` may supply it.
    return [moduleKey, owner === undefined ? undefined : Object.fromEntries(values)];
  });
  try {
    return load(Object.fromEntries(modules) as Imports);
  } catch (error) {
    if (!(error instanceof GimsError) || error.code !== 'link') throw error;
    // A missing import is named as its author must spell it.
    const message = error.message.replace(
      /(?<=^ {2}- imports\.)\w+\.\w+/gm,
      (path) => paths.get(path) ?? path,
    );
    throw new GimsError('link', message, error);
  }
}

/** A running guest, in the Java or Ruby style. */
export class StyledInstance<Exports, Plain> {
  readonly exports: Exports;
  readonly #plugin: Plugin<Plain>;

  protected constructor(
    load: () => Plugin<Plain>,
    wrap: (exports: Plain) => Exports,
    translate: (error: unknown) => unknown,
  ) {
    try {
      this.#plugin = load();
    } catch (error) {
      throw translate(error);
    }
    this.exports = wrap(this.#plugin.exports);
  }

  /** The guest's own memory, not a copy, or `null` if it shows none. */
  get memory(): WebAssembly.Memory | null {
    return this.#plugin.memory ?? null;
  }

  /** The gas that the last call used. */
  get gasUsed(): number {
    return this.#plugin.gasUsed;
  }

  close(): void {
    this.#plugin.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** A value and `null`, or `null` and an error. */
export type GoResult<Value> = Pair<Value>;

export function goFailure(error: unknown): GoResult<never> {
  return [null, toGoError(ExportedFunctionError, error)];
}

/** A running guest, in the Go style. */
export class GoInstance<Exports> {
  readonly Exports: Exports;
  readonly #plugin: Plugin<unknown>;

  private constructor(plugin: Plugin<unknown>, exports: Exports) {
    this.#plugin = plugin;
    this.Exports = exports;
  }

  static start<Exports, Plain>(
    load: () => Plugin<Plain>,
    wrap: (exports: Plain) => Exports,
  ): GoResult<GoInstance<Exports>> {
    return attempt(InstanceError, () => {
      const plugin = load();
      return new GoInstance(plugin, wrap(plugin.exports));
    });
  }

  /** The guest's own memory, not a copy, or `null` if it shows none. */
  get Memory(): WebAssembly.Memory | null {
    return this.#plugin.memory ?? null;
  }

  /** The gas that the last call used. */
  GetGasUsed(): number {
    return this.#plugin.gasUsed;
  }

  Close(): void {
    this.#plugin.close();
  }

  [Symbol.dispose](): void {
    this.Close();
  }
}
