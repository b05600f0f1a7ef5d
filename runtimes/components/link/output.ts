// The module that is being put together. Code and data are megabytes long, so they stay in typed arrays.
import type { Bytes } from '../../core/source.js';
import { leb } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';

const DATA_COUNT_SECTION = 12;

export const SECTION_ORDER = [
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

/** As `Code`, but it may hold typed arrays, which are copied only once, into the finished module. */
export type Piece = Uint8Array | readonly (number | Piece)[];

export function sizeOf(pieces: readonly (Piece | number)[]): number {
  let size = 0;
  for (const piece of pieces) {
    size += typeof piece === 'number' ? 1 : piece instanceof Uint8Array ? piece.length : sizeOf(piece);
  }
  return size;
}

/** A section or a subsection. */
export function framed(id: number, contents: Piece[]): Piece {
  return [id, leb(sizeOf(contents)), contents];
}

export function joined(pieces: readonly Piece[]): Bytes {
  const bytes = new Uint8Array(sizeOf(pieces));
  let at = 0;
  const write = (piece: Piece | number): void => {
    if (typeof piece === 'number') {
      bytes[at++] = piece;
    } else if (piece instanceof Uint8Array) {
      bytes.set(piece, at);
      at += piece.length;
    } else {
      piece.forEach(write);
    }
  };
  write(pieces);
  return bytes;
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

  finish(customSection: Piece): Bytes {
    this.addSeveral(DATA_COUNT_SECTION, this.countOf(format.DATA_SECTION));
    const sections = SECTION_ORDER.map((id) => {
      const section = this.#sections.get(id);
      return section ? framed(id, [leb(section.count), section.pieces]) : [];
    });
    return joined([format.MODULE_HEADER, sections, customSection]);
  }
}
