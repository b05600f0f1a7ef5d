// Counts in an imported global, so that instances which call each other draw on the same gas.
//
// The module imports that and a reference to the hook, so its own globals move up by two.
import { commonAdditions, type Additions, type Counting } from './additions.js';
import { compiledParts, GAS_TYPE, plainCounter, type Counter } from './counter.js';
import { leb, name } from './encode.js';
import { expressionFinder } from './expressions.js';
import * as format from './format.js';
import { METER_NAMESPACE, type Hook } from './hooks.js';
import { readExpression } from './instructions.js';
import * as op from './opcodes.js';
import type { Patcher } from './patcher.js';
import type { ModuleInfo } from './types.js';

export const SHARED_COUNTING: Counting = { additionsTo, counterFor };

const FIRST_SLOT = [op.I32_CONST, 0];

function additionsTo(info: ModuleInfo): Additions {
  const gasGlobal = info.imports.filter(({ type }) => type.kind === 'global').length;
  const hookTable = leb(info.tables.length);
  const fillTableOnce = [
    [FIRST_SLOT, op.TABLE_GET, hookTable, op.REF_IS_NULL, op.IF, format.EMPTY_BLOCK],
    [FIRST_SLOT, op.GLOBAL_GET, leb(gasGlobal + 1), op.TABLE_SET, hookTable, op.END],
  ];
  const { meter, entries } = commonAdditions(info, gasGlobal, fillTableOnce);
  const imports = [
    [name(METER_NAMESPACE), name('gas'), format.GLOBAL_KIND, GAS_TYPE],
    [name(METER_NAMESPACE), name('hook'), format.GLOBAL_KIND, format.FUNCREF, format.IMMUTABLE],
  ];
  const moveGlobal = (index: number): number => (index < gasGlobal ? index : index + imports.length);
  return {
    meter: { ...meter, moveGlobal },
    entries: { ...entries, [format.IMPORT_SECTION]: imports },
    entryRewriter: (sectionId, patcher) => globalMover(sectionId, patcher, moveGlobal),
  };
}

/** For the sections that name globals. A table can name only imported ones, which stay. */
function globalMover(
  sectionId: number,
  patcher: Patcher,
  moveGlobal: (index: number) => number,
): (() => void) | undefined {
  if (sectionId === format.EXPORT_SECTION) {
    return () => {
      patcher.name();
      if (patcher.byte() === format.GLOBAL_KIND) patcher.patchNumber(moveGlobal);
      else patcher.number();
    };
  }
  return expressionFinder(sectionId, patcher, () =>
    readExpression(patcher, ({ opcode, start }) => {
      if (opcode !== op.GLOBAL_GET) return;
      patcher.at = start + 1;
      patcher.patchNumber(moveGlobal);
    }),
  );
}

function counterFor(hook: Hook): Counter {
  const { gas } = plainCounter(hook);
  return { gas, ...compiledParts(gas, hook) };
}
