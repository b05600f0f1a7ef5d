import { MAX_NAME_LENGTH } from '../../spec/limits.js';
import { spellingsOf } from '../../spec/name-rules.js';
import { camelCase } from '../../spec/names.js';

/** The nearest thing to `text` that a contract takes as a name. */
export function nameLike(text: string, fallback: string): string {
  const name = text
    .slice(0, MAX_NAME_LENGTH / 2)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '_')
    .replace(/^[_-]+/, '')
    .slice(0, MAX_NAME_LENGTH / 2);
  if (name === '') return fallback;
  const trimmed = name === text ? name : name.replace(/_+$/, '');
  return /^\d/.test(trimmed) ? `${fallback}_${trimmed}` : trimmed;
}

/** Of a name that WIT tools gave, the part that a person chose: the `kv` of `wasi:store/kv@1`, or the `get` of `…#get`. */
export function ownPart(text: string): string {
  const bare = text.replace(/^cm32p2\|(?:[^|]*\|)?/, '');
  const [, holder, item] = /^[\w-]+:[\w-]+\/([\w-]+)(?:@[\w.+-]+)?(?:#(.+))?$/.exec(bare) ?? [];
  return item ?? holder ?? bare;
}

/** Names for `texts` that clash in no target. A text that is a name already gets first choice. */
export function distinctNames(
  texts: readonly string[],
  fallback: string,
  stemOf = (text: string) => text,
): string[] {
  const taken = new Set<string>();
  /** The last one tried, shared by the names that would clash under any suffix. */
  const suffixes = new Map<string, number>();
  const claim = (name: string): string | undefined => {
    const spellings = spellingsOf(name);
    if (spellings.some((spelling) => taken.has(spelling))) return undefined;
    for (const spelling of spellings) taken.add(spelling);
    return name;
  };
  const kept = texts.map((text) => (nameLike(text, fallback) === text ? claim(text) : undefined));
  return texts.map((text, index) => {
    const base = nameLike(stemOf(text), fallback);
    let name = kept[index] ?? claim(base);
    while (name === undefined) {
      const suffix = (suffixes.get(camelCase(base)) ?? 1) + 1;
      suffixes.set(camelCase(base), suffix);
      name = claim(`${base}_${suffix}`);
    }
    return name;
  });
}
