// Finds a module's sections, and reads the custom one that bears on how values cross.
import { MAX_SECTIONS } from '../core/bounds.js';
import { refuseModule } from '../core/limits.js';
import { Cursor } from './cursor.js';
import * as format from './format.js';
import type { Section } from './types.js';

/** WIT tools embed a module's world, as a component, in custom sections whose names start with this. */
export const COMPONENT_TYPE_SECTION = 'component-type';

/** By the byte that follows a version in the section `wit-component-encoding`. */
const OTHER_ENCODINGS: Partial<Record<number, string>> = { 1: 'utf16', 2: 'compact-utf16' };

/** A component's sections are framed as a module's are. Throws a `RangeError` if one passes the end. */
export function readSections(bytes: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (const cursor = new Cursor(bytes, format.MODULE_HEADER.length); cursor.at < bytes.length;) {
    if (sections.length === MAX_SECTIONS) refuseModule(`more than ${MAX_SECTIONS} sections`);
    const header = cursor.at;
    const id = cursor.byte();
    const end = cursor.number() + cursor.at;
    const name = id === format.CUSTOM_SECTION ? cursor.name() : undefined;
    sections.push({ id, name, header, start: cursor.at, end });
    cursor.skip(Math.max(0, end - cursor.at));
  }
  return sections;
}

/** The contents of the sections that embed a world. */
export function readWorlds(bytes: Uint8Array, sections: readonly Section[]): Uint8Array[] {
  return sections
    .filter(({ name }) => name?.startsWith(COMPONENT_TYPE_SECTION))
    .map(({ start, end }) => bytes.subarray(start, end));
}

/** The encoding of strings that a world declares, unless that is UTF-8: its name, or else its code. */
export function otherEncodingOf(world: Uint8Array): string | number | undefined {
  try {
    const section = readSections(world).find(({ name }) => name === 'wit-component-encoding');
    const [, code] = section ? world.subarray(section.start, section.end) : [];
    return code ? (OTHER_ENCODINGS[code] ?? code) : undefined;
  } catch {
    // A damaged custom section does not make a module invalid.
    return undefined;
  }
}
