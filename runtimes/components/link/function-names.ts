// Keeps the names of functions, which stack traces and profilers show.
import { Cursor } from '../../wasm/cursor.js';
import { leb, name } from '../../wasm/encode.js';
import { CUSTOM_SECTION, FUNCTION_NAMES } from '../../wasm/format.js';
import type { InnerModule } from '../model.js';
import { framed, type Piece } from './output.js';

export class FunctionNames {
  /** Each with its length in front. */
  readonly #names = new Map<number, Uint8Array>();

  /** `indices` are those of the module's functions in the linked module. */
  addFrom({ bytes, info }: Pick<InnerModule, 'bytes' | 'info'>, indices: readonly number[]): void {
    const section = info.sections.find((each) => each.name === 'name');
    if (!section) return;
    const imported = info.imports.filter(({ type }) => type.kind === 'function').length;
    const cursor = new Cursor(bytes.subarray(0, section.end), section.start);
    try {
      while (cursor.byte() !== FUNCTION_NAMES) cursor.skip(cursor.number());
      cursor.number();
      cursor.vector(() => {
        const old = cursor.number();
        const start = cursor.at;
        cursor.skip(cursor.number());
        const index = old < imported ? undefined : indices[old];
        if (index !== undefined) this.#names.set(index, bytes.subarray(start, cursor.at));
      });
    } catch (error) {
      // A damaged custom section does not make a module invalid.
      if (!(error instanceof RangeError)) throw error;
    }
  }

  section(): Piece {
    const entries = [...this.#names].sort(([a], [b]) => a - b).flatMap(([index, text]) => [leb(index), text]);
    const subsection = framed(FUNCTION_NAMES, [leb(this.#names.size), entries]);
    return framed(CUSTOM_SECTION, [name('name'), subsection]);
  }
}
