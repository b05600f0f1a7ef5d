// The module that is being put together. Code and data are megabytes long, so they stay in typed arrays.
import type { Bytes } from '../../core/source.js';
import { flatten, leb, type Code } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';

const DATA_COUNT_SECTION = 12;

const SECTION_ORDER = [
  format.TYPE_SECTION,
  format.IMPORT_SECTION,
  format.FUNCTION_SECTION,
  format.TABLE_SECTION,
  format.MEMORY_SECTION,
  format.TAG_SECTION,
  format.GLOBAL_SECTION,
  format.EXPORT_SECTION,
  format.ELEMENT_SECTION,
  DATA_COUNT_SECTION,
  format.CODE_SECTION,
  format.DATA_SECTION,
];

export type Piece = Code | Uint8Array;

export function joined(pieces: readonly Piece[]): Bytes {
  const chunks = pieces.map((piece) => (piece instanceof Uint8Array ? piece : flatten(piece)));
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** A section or a subsection. */
export function framed(id: number, contents: readonly Piece[]): Piece[] {
  const bytes = joined(contents);
  return [[id, leb(bytes.length)], bytes];
}

export class Output {
  readonly #sections = new Map<number, { count: number; pieces: Piece[] }>();

  countOf(sectionId: number): number {
    return this.#sections.get(sectionId)?.count ?? 0;
  }

  /** Adds one entry to the end of a section. */
  add(sectionId: number, ...pieces: Piece[]): void {
    this.addSeveral(sectionId, 1, ...pieces);
  }

  addSeveral(sectionId: number, count: number, ...pieces: Piece[]): void {
    const section = this.#sections.get(sectionId) ?? { count: 0, pieces: [] };
    section.count += count;
    section.pieces.push(...pieces);
    this.#sections.set(sectionId, section);
  }

  finish(customSection: readonly Piece[]): Bytes {
    this.addSeveral(DATA_COUNT_SECTION, this.countOf(format.DATA_SECTION));
    const sections = SECTION_ORDER.flatMap((id) => {
      const section = this.#sections.get(id);
      return section ? framed(id, [leb(section.count), ...section.pieces]) : [];
    });
    return joined([format.MODULE_HEADER, ...sections, ...customSection]);
  }
}
