// Rewrites a valid module so that it obeys a meter.
//
// Everything new goes at the end of its index space, where the original code, being valid, cannot name it.
// Only the module's own globals move, to make room for two imported ones.
import { additionsTo, type Additions } from './additions.js';
import { compilesSlowly } from './compile-cost.js';
import type { Cursor } from './cursor.js';
import { section } from './encode.js';
import * as format from './format.js';
import { readExpression } from './instructions.js';
import * as op from './opcodes.js';
import { Patcher } from './patcher.js';
import { rewriteBody, type Rewrite } from './rewrite-body.js';
import type { ModuleInfo, Section } from './types.js';

/** A module with code has types and functions, but perhaps not the section that follows each of those. */
const MAY_BE_MISSING_AFTER = new Map<number, number>([
  [format.TYPE_SECTION, format.IMPORT_SECTION],
  [format.FUNCTION_SECTION, format.TABLE_SECTION],
]);

/**
 * `level` is one of those in hooks.ts, and `compileCosts` are the module's, from compile-cost.ts.
 * Throws a `RangeError` for an instruction that it does not know.
 */
export function rewriteModule(
  bytes: Uint8Array,
  info: ModuleInfo,
  level: number,
  compileCosts: readonly number[],
): Uint8Array<ArrayBuffer> {
  const patcher = new Patcher(bytes, 0);
  if (compileCosts.length === 0) return patcher.finish();

  const { meter, entries } = additionsTo(info);
  const rewrite: Rewrite = { patcher, info, level, meter };
  for (const each of info.sections) {
    rewriteSection(patcher, each, entries, entryRewriter(each.id, rewrite, compileCosts));
    const next = MAY_BE_MISSING_AFTER.get(each.id);
    if (next !== undefined && !info.sections.some(({ id }) => id === next)) {
      patcher.patch(section(next, ...(entries.get(next) ?? [])));
    }
  }
  return patcher.finish();
}

/** Steps over one entry of a section, changing what must change. */
type EntryRewriter = (index: number) => void;

function rewriteSection(
  patcher: Patcher,
  { id, header, start, end }: Section,
  additions: Additions['entries'],
  rewriteEntry: EntryRewriter | undefined,
): void {
  const added = additions.get(id) ?? [];
  if (!rewriteEntry && added.length === 0) return;
  patcher.at = start;
  patcher.sized(header + 1, () => {
    const count = patcher.patchNumber((old) => old + added.length);
    for (let index = 0; rewriteEntry && index < count; index++) rewriteEntry(index);
    patcher.at = end;
    patcher.patch(added);
  });
}

/** For the sections that hold code or name globals. A table can name only imported ones, which stay. */
function entryRewriter(id: number, rewrite: Rewrite, costs: readonly number[]): EntryRewriter | undefined {
  const { patcher, info, meter } = rewrite;
  switch (id) {
    case format.EXPORT_SECTION:
      return () => {
        patcher.name();
        if (patcher.byte() === format.GLOBAL_KIND) patcher.patchNumber(meter.moveGlobal);
        else patcher.number();
      };
    case format.CODE_SECTION:
      return (index) => {
        const start = patcher.at;
        const end = patcher.number() + patcher.at;
        const signature = info.functions[info.functions.length - costs.length + index] ?? patcher.unknown();
        const isSlowToCompile = compilesSlowly(costs[index] ?? 0, end - start);
        patcher.sized(start, () => rewriteBody(rewrite, { signature, end, isSlowToCompile }));
      };
    default:
      return expressionFinder(id, patcher, () => rewriteExpression(rewrite));
  }
}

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

function rewriteExpression({ patcher, meter }: Rewrite): void {
  readExpression(patcher, ({ opcode, start }) => {
    if (opcode !== op.GLOBAL_GET) return;
    patcher.at = start + 1;
    patcher.patchNumber(meter.moveGlobal);
  });
}
