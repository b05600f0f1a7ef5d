// wabt's JavaScript build leaves out the memory index of a data segment for any memory but the first.
import type { Bytes } from '../core/source.js';
import { leb } from '../wasm/encode.js';
import * as format from '../wasm/format.js';
import { readExpression } from '../wasm/instructions.js';
import * as op from '../wasm/opcodes.js';
import { Patcher } from '../wasm/patcher.js';
import { readSections } from '../wasm/sections.js';

const OFFSET_STARTS: readonly unknown[] = [op.I32_CONST, op.I64_CONST, op.GLOBAL_GET];

/** Puts the indices back, from wabt's own listing of the module. */
export function restoreMemoryIndices(bytes: Bytes, listing: () => string): Bytes {
  const section = readSections(bytes).find(({ id }) => id === format.DATA_SECTION);
  if (!section) return bytes;
  let indices: number[] | undefined;
  const patcher = new Patcher(bytes, section.start);
  patcher.sized(section.header + 1, () =>
    patcher.vector(() => {
      const mode = patcher.byte();
      if (mode === format.NAMES_TARGET && OFFSET_STARTS.includes(bytes[patcher.at])) {
        const found = (): number[] =>
          Array.from(listing().matchAll(/^ *\(data(?: \S+)? \(memory (\d+)\)/gm), ([, index]) =>
            Number(index),
          );
        patcher.patch(leb((indices ??= found().reverse()).pop() ?? 0));
      } else if (mode === format.NAMES_TARGET) patcher.number();
      if (mode !== format.IS_PASSIVE) readExpression(patcher);
      patcher.skip(patcher.number());
    }),
  );
  return indices ? patcher.finish() : bytes;
}
