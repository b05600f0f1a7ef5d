import { GUEST_LANGUAGES, type GuestLanguage } from '../../generator/guest/registry.js';
import { STYLES, type Style } from '../../generator/host/style-names.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { describeValue } from '../../runtimes/core/text.js';

/**
 * The flags of `gims-gen`, for `generate`.
 *
 * @example
 * const options: GenerateOptions = { out: 'src/bindings', guests: ['rust', 'go'], wit: true };
 */
export interface GenerateOptions {
  /** Files go to `<out>/<contract's name>/`. Default: `bindings`. */
  readonly out?: string | undefined;
  /** The languages to write guest projects in; `[]` writes none. Default: `['rust']`. */
  readonly guests?: readonly GuestLanguage[] | undefined;
  /** `false` writes no bindings for the host, and so ignores `styles`, `js` and `async`. Default: `true`. */
  readonly host?: boolean | undefined;
  /** Also write bindings with the conventions of these languages. Default: none. */
  readonly styles?: readonly Style[] | undefined;
  /** Write `.js` and `.d.ts` instead of `.ts`, for a host that has no compile step. Default: `false`. */
  readonly js?: boolean | undefined;
  /** Also write `async.ts`, whose imports may return promises, and its worker. Default: `false`. */
  readonly async?: boolean | undefined;
  /** Also write the contract as WIT, for Component Model tools. Default: `false`. */
  readonly wit?: boolean | undefined;
  /** The world to use, if a WIT contract has several. Default: its only world. */
  readonly world?: string | undefined;
  /** Write nothing, and only list the generated files that are out of date. Default: `false`. */
  readonly check?: boolean | undefined;
}

/** The `typeof` of each option, or what its list may hold. */
const EXPECTED: Record<keyof GenerateOptions, string | readonly string[]> = {
  out: 'string',
  guests: GUEST_LANGUAGES,
  host: 'boolean',
  styles: STYLES,
  js: 'boolean',
  async: 'boolean',
  wit: 'boolean',
  world: 'string',
  check: 'boolean',
};

/** For callers without types. */
export function checkGenerateOptions(path: unknown, options: GenerateOptions): void {
  const refuse = (name: string, wanted: string, value: unknown): never => {
    throw new GimsError('argument', `${name}: expected ${wanted}, got ${describeValue(value)}`);
  };
  if (typeof path !== 'string') refuse('path', 'a string', path);
  for (const [name, value] of Object.entries(options) as [keyof GenerateOptions, unknown][]) {
    if (!Object.hasOwn(EXPECTED, name)) refuse('options', `one of ${Object.keys(EXPECTED).join(', ')}`, name);
    const expected = EXPECTED[name];
    if (value === undefined) continue;
    if (typeof expected === 'string') {
      if (typeof value !== expected) refuse(name, `a ${expected}`, value);
    } else {
      const items = Array.isArray(value) ? (value as string[]) : refuse(name, 'an array', value);
      for (const item of items)
        if (!expected.includes(item)) refuse(name, `one of ${expected.join(', ')}`, item);
    }
  }
}
