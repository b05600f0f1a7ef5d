// WIT's vocabulary, which both its reader and its generator need.
import type { ScalarKind } from '../model.js';

/** Each built-in type without parameters, and its kind in the model. */
export const PRIMITIVES: ReadonlyMap<string, ScalarKind | 'string'> = new Map([
  ['bool', 'bool'],
  ['s8', 'i8'],
  ['u8', 'u8'],
  ['s16', 'i16'],
  ['u16', 'u16'],
  ['s32', 'i32'],
  ['u32', 'u32'],
  ['s64', 'i64'],
  ['u64', 'u64'],
  ['f32', 'f32'],
  ['f64', 'f64'],
  ['char', 'char'],
  ['string', 'string'],
]);

/** WIT's tools refuse a file that holds one of these deprecated characters, even in a comment. */
export const DEPRECATED_CHARACTERS = /\u0149|\u0673|\u0f77|\u0f79|\u17a3|\u17a4|\u17b4|\u17b5/g;

/** Each of these is a name only after `%`. */
export const KEYWORDS: ReadonlySet<string> = new Set([
  ...PRIMITIVES.keys(),
  ...`as async borrow constructor enum error-context export flags from func future import include interface
      list map option own package record resource result static stream tuple type use variant with world`.split(
    /\s+/,
  ),
]);

export function escaped(name: string): string {
  return KEYWORDS.has(name) ? `%${name}` : name;
}

/** What other languages, and older WIT, call the built-in types. */
export const SPELLED_OTHERWISE: ReadonlyMap<string, string> = new Map(
  Object.entries({
    i8: 's8',
    i16: 's16',
    i32: 's32',
    i64: 's64',
    float32: 'f32',
    float64: 'f64',
    bytes: 'list<u8>',
  }).map(([wrong, right]) => [wrong, `WIT spells it \`${right}\``]),
);
