// Finds a module's sections, and reads the custom one that bears on how values cross.
import { MAX_SECTIONS } from '../core/bounds.js';
import { refuseModule } from '../core/limits.js';
import { Cursor } from './cursor.js';
import * as format from './format.js';
import type { Section } from './types.js';

/** WIT tools embed a module's world, as a component, in custom sections whose names start with this. */
export const COMPONENT_TYPE_SECTION = 'component-type';

/** By the byte that follows a version in the section `wit-component-encoding`. */
const STRING_ENCODINGS = ['utf8', 'utf16', 'compact-utf16'];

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

/** The first encoding other than UTF-8 that one of a module's embedded worlds declares, or else `utf8`. */
export function readStringEncoding(bytes: Uint8Array, sections: readonly Section[]): string {
  const declared = sections
    .filter(({ name }) => name?.startsWith(COMPONENT_TYPE_SECTION))
    .map(({ start, end }) => stringEncodingOf(bytes.subarray(start, end)));
  return declared.find((encoding) => encoding !== 'utf8') ?? 'utf8';
}

export function stringEncodingOf(componentType: Uint8Array): string {
  try {
    const section = readSections(componentType).find(({ name }) => name === 'wit-component-encoding');
    if (!section || section.end - section.start < 2) return 'utf8';
    const code = componentType[section.start + 1] as number;
    return STRING_ENCODINGS[code] ?? String(code);
  } catch {
    // A damaged custom section does not make a module invalid.
    return 'utf8';
  }
}
