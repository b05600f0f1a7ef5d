// The names of imports, exports, fields and cases. None can pass for one of the ABI's own, such as `cabi_realloc`.
import { quoted } from '../../core/text.js';
import { MAX_NAME_LENGTH, refuseComponent } from '../limits.js';
import { unsupported, usesAsyncAbi, type ComponentCursor } from './cursor.js';

// No word fits both alternatives, or a long name that fails would take exponential time.
const LABEL = '(?:[a-z][a-z\\d]*|[A-Z][A-Z\\d]*)(?:-(?:[a-z\\d]+|\\d*[A-Z][A-Z\\d]*))*';
const WORDS = '[a-z][a-z\\d]*(?:-[a-z\\d]+)*';
const VERSION = '\\d+(?:\\.\\d+){0,2}(?:-[\\dA-Za-z.-]+)?(?:\\+[\\dA-Za-z.-]+)?';

const IS_LABEL = new RegExp(`^${LABEL}$`);
const IS_PLAIN_NAME = new RegExp(`^(?:(?:\\[constructor\\])?|\\[(?:method|static)\\]${LABEL}\\.)${LABEL}$`);
const IS_INTERFACE_NAME = new RegExp(`^${WORDS}:${WORDS}/${LABEL}(?:@${VERSION})?$`);

/** The first two forms of a name are alike. */
const WITH_ATTRIBUTES = 2;
const VERSION_SUFFIX = 1;
const LAST_ATTRIBUTE = 2;

function checkLength(name: string): string {
  return name.length > MAX_NAME_LENGTH
    ? refuseComponent(`a name of more than ${MAX_NAME_LENGTH} characters`)
    : name;
}

export function readLabel(cursor: ComponentCursor): string {
  const label = checkLength(cursor.name());
  return IS_LABEL.test(label) ? label : cursor.fail(`${quoted(label)} is not in kebab-case`);
}

/** The name of an import or an export, with the whole of its version. */
export function readExternName(cursor: ComponentCursor): string {
  const form = cursor.byte();
  if (form > WITH_ATTRIBUTES) cursor.unknown('form of name');
  let name = cursor.name();
  if (form === WITH_ATTRIBUTES) {
    const attributes = cursor.vector(() => [cursor.byte(), cursor.name()] as const);
    if (attributes.some(([code]) => code > LAST_ATTRIBUTE)) cursor.fail('a name has an unknown attribute');
    if (name.includes(':')) name += new Map(attributes).get(VERSION_SUFFIX) ?? '';
  }
  checkLength(name);
  if (IS_PLAIN_NAME.test(name) || IS_INTERFACE_NAME.test(name)) return name;
  if (name.startsWith('[async')) usesAsyncAbi(quoted(name));
  if (/^[a-z-]+=</.test(name)) unsupported(`depends on another by its address, ${quoted(name)}`);
  return cursor.fail(`${quoted(name)} is not a valid name`);
}

/** Labels that differ only in case and word breaks are the same. */
export function essenceOf(label: string): string {
  return label.toLowerCase().replaceAll('-', '');
}

/** Fails if two labels are the same. */
export function checkDistinct(cursor: ComponentCursor, labels: Iterable<string>): void {
  const seen = new Set<string>();
  for (const label of labels) {
    const essence = IS_LABEL.test(label) ? essenceOf(label) : label;
    if (seen.has(essence)) cursor.fail(`the name ${quoted(label)} is used twice`);
    seen.add(essence);
  }
}

/** A vector of named items. */
export function readNamed<Item>(cursor: ComponentCursor, read: () => [string, Item]): Map<string, Item> {
  const items = new Map<string, Item>();
  cursor.vector(() => addNamed(cursor, items, ...read()));
  return items;
}

export function addNamed<Item>(
  cursor: ComponentCursor,
  items: Map<string, Item>,
  name: string,
  item: Item,
): void {
  if (items.has(name)) cursor.fail(`the name ${quoted(name)} is used twice`);
  items.set(name, item);
}
