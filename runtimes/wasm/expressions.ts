// Finds the constant expressions of a module.
import type { Cursor } from './cursor.js';
import * as format from './format.js';

/**
 * For globals and segments: steps over one entry, and leaves each constant expression in it to `visit`, and each
 * bare index of a function to `visitIndex`.
 */
export function expressionFinder(
  sectionId: number,
  cursor: Cursor,
  visit: () => void,
  visitIndex = (): unknown => cursor.number(),
): (() => void) | undefined {
  const readSegmentHeader = (): number => {
    const flags = cursor.number();
    if (flags & format.IS_PASSIVE) return flags;
    if (flags & format.NAMES_TARGET) cursor.number();
    visit();
    return flags;
  };
  switch (sectionId) {
    case format.GLOBAL_SECTION:
      return () => {
        cursor.valueType();
        cursor.byte();
        visit();
      };
    case format.ELEMENT_SECTION:
      return () => {
        const flags = readSegmentHeader();
        if (flags & (format.IS_PASSIVE | format.NAMES_TARGET)) cursor.valueType();
        for (let count = cursor.number(); count > 0; count--) {
          if (flags & format.HOLDS_EXPRESSIONS) visit();
          else visitIndex();
        }
      };
    case format.DATA_SECTION:
      return () => {
        readSegmentHeader();
        cursor.skip(cursor.number());
      };
    default:
      return undefined;
  }
}
