import { GUEST_LANGUAGES, type GuestLanguage } from '../../generator/guest/registry.js';
import { STYLES, type Style } from '../../generator/host/style-names.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { describeValue } from '../../runtimes/core/text.js';

export interface GenerateOptions {
  /** Files go to `<out>/<contract's name>/`. Default: `bindings`. */
  readonly out?: string | undefined;
  /** Default: `['rust']`. */
  readonly guests?: readonly GuestLanguage[] | undefined;
  readonly styles?: readonly Style[] | undefined;
  /** Write `.js` and `.d.ts` instead of `.ts`. */
  readonly js?: boolean | undefined;
  /** Also write the contract as WIT. */
  readonly wit?: boolean | undefined;
  /** Which world of a WIT contract. */
  readonly world?: string | undefined;
  /** Write nothing; only say which generated files are stale. */
  readonly check?: boolean | undefined;
}

/** The `typeof` of each option, or what its list may hold. */
const EXPECTED: Record<keyof GenerateOptions, string | readonly string[]> = {
  out: 'string',
  guests: GUEST_LANGUAGES,
  styles: STYLES,
  js: 'boolean',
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
