// A name that Rust or the glue has a use for gains a trailing underscore, which no other name can have.
import type { FunctionEntry, Named } from '../../../spec/model.js';
import { pascalCase, snakeCase } from '../../../spec/names.js';
import { words } from '../shared/unique-names.js';

export const KEYWORDS = words(`
  abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen
  if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait
  true try type typeof unsafe unsized use virtual where while yield`);

/** These would hide the prelude, or the glue's own items, from an author who writes `use bindings::*`. */
const TYPES = words(
  'Self Box CStr CString Default Guest NamedInExportMacro Option Plugin Result Sized String Vec',
);

const MODULES = words(`
  abi alloc bindings clippy core mocks optional rustfmt std
  bool char f32 f64 i8 i16 i32 i64 str u8 u16 u32 u64 usize`);

function avoiding(reserved: string[], spell: (name: string) => string): (named: Named) => string {
  const taken = new Set(reserved);
  return ({ name }) => spell(name) + (taken.has(spell(name)) ? '_' : '');
}

/** Of a field or a parameter. */
export const valueName = avoiding(KEYWORDS, snakeCase);
export const importName = avoiding([...KEYWORDS, 'with_mock'], snakeCase);
export const moduleName = avoiding([...KEYWORDS, ...MODULES], snakeCase);
export const typeName = avoiding(TYPES, pascalCase);
export const caseName = avoiding(['Self'], pascalCase);
export const crateName = avoiding([...KEYWORDS, ...words('alloc core proc_macro std test')], snakeCase);

const memberName = avoiding([...KEYWORDS, 'new', 'mock'], snakeCase);

/** Of an export, or of any member of a resource. */
export function functionName(entry: FunctionEntry): string {
  if (!entry.member) return valueName(entry);
  return entry.member.role === 'constructor' ? 'new' : memberName(entry);
}
