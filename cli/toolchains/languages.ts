import type { GuestLanguage } from '../../generator/guest/registry.js';
import { assemblyscript } from './assemblyscript/index.js';
import { c } from './c/index.js';
import { go } from './go/index.js';
import { rust } from './rust/index.js';
import type { Language } from './toolchain.js';
import { typescript } from './typescript/index.js';
import { wat } from './wat/index.js';

/**
 * The type holds this to the generator's list: a language that is in only one of them does not compile.
 * The first whose marker a folder has builds it, so C is last: a project in any language may have a Makefile.
 */
export const LANGUAGES: Readonly<Record<GuestLanguage, Language>> = {
  rust,
  go,
  assemblyscript,
  typescript,
  wat,
  c,
};

export function findLanguage(matches: (language: Language) => boolean): GuestLanguage | undefined {
  return (Object.keys(LANGUAGES) as GuestLanguage[]).find((name) => matches(LANGUAGES[name]));
}

/** One property of every language, as a list for a message. */
export function listOfEach(property: 'extensions' | 'marker'): string {
  return Object.values(LANGUAGES)
    .flatMap((language) => language[property])
    .join(', ');
}
