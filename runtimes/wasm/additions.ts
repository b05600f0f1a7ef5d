// What the rewriter adds to every module: a table and two functions.
// The hook is called through that table, so that functions keep their indices and names.
import { HOOK_TYPE, type Counter } from './counter.js';
import { functionBody, leb, vector, type Code } from './encode.js';
import * as format from './format.js';
import type { Hook, MeterAccess } from './hooks.js';
import * as op from './opcodes.js';
import type { Patcher } from './patcher.js';
import type { ModuleInfo, SizeLimits } from './types.js';

export interface Additions {
  readonly meter: MeterAccess;
  /** By section id, the entries that go at its end. */
  readonly entries: Partial<Record<number, Code[]>>;
  /** The id of a section to leave out. */
  readonly without?: number;
  /** For a section other than the code: a function that steps over one entry, and changes what must change. */
  readonly entryRewriter?: (sectionId: number, patcher: Patcher) => (() => void) | undefined;
}

/** Where gas is counted: as own-counter.ts says, or as shared-counter.ts does. */
export interface Counting {
  readonly additionsTo: (info: ModuleInfo, bytes: Uint8Array) => Additions;
  /** Makes the host's counter. */
  readonly counterFor: (hook: Hook) => Counter;
  /** Whether `gas` is one budget for all calls, rather than one for each. */
  readonly acrossCalls?: boolean;
}

/** Both take an amount and a reason, and return the amount to use. */
const ADDED_TYPE = [format.FUNCTION_TYPE, vector([format.I64, format.I32]), vector([format.I64])];
const AMOUNT = [op.LOCAL_GET, 0];
const REASON = [op.LOCAL_GET, 1];
const ZERO = [op.I32_CONST, 0];

/** `gasGlobal` is the counter's index. `beforeHook` runs before each call of the hook. */
export function commonAdditions(info: ModuleInfo, gasGlobal: number, beforeHook: Code = []): Additions {
  const meter: MeterAccess = {
    gasIndex: leb(gasGlobal),
    callHook: [op.CALL, leb(info.functions.length)],
    callSpend: [op.CALL, leb(info.functions.length + 1)],
  };
  const functionType = leb(info.types.length);
  const entries = {
    [format.TYPE_SECTION]: [ADDED_TYPE, HOOK_TYPE],
    [format.FUNCTION_SECTION]: [functionType, functionType],
    [format.TABLE_SECTION]: [[format.FUNCREF, format.HAS_MAXIMUM, 1, 1]],
    [format.CODE_SECTION]: [hookCaller(info, meter, beforeHook), spender(meter)],
  };
  return { meter, entries };
}

function hookCaller({ types, tables, memories }: ModuleInfo, meter: MeterAccess, beforeHook: Code): Code {
  const hookTable = leb(tables.length);
  const hookType = leb(types.length + 1);
  return functionBody(
    beforeHook,
    [AMOUNT, op.F64_CONVERT_I64_U, REASON],
    totalSize(memories, [op.MEMORY_SIZE]),
    totalSize(tables, op.prefixed(op.TABLE_SIZE)),
    [ZERO, op.CALL_INDIRECT, hookType, hookTable, op.prefixed(op.I64_TRUNC_SAT_F64_S)],
    [ifSpent(meter), op.UNREACHABLE, op.END],
    op.END,
  );
}

function spender(meter: MeterAccess): Code {
  // A length of more than 40 bits is about to trap; without the rest, it cannot make the counter wrap.
  const low40Bits = [AMOUNT, op.I64_CONST, 24, op.I64_SHL, op.I64_CONST, 24, op.I64_SHR_U];
  return functionBody(
    [op.GLOBAL_GET, meter.gasIndex, low40Bits, op.I64_SUB, op.GLOBAL_SET, meter.gasIndex],
    [ifSpent(meter), AMOUNT, REASON, meter.callHook, op.DROP, op.END],
    [AMOUNT, op.END],
  );
}

function ifSpent({ gasIndex }: MeterAccess): Code {
  return [op.GLOBAL_GET, gasIndex, op.I64_CONST, 0, op.I64_LT_S, op.IF, format.EMPTY_BLOCK];
}

/** The sizes of all memories or all tables, added up as an `f64`. */
function totalSize(spaces: readonly SizeLimits[], sizeInstruction: Code): Code {
  const addSize = ({ is64 }: SizeLimits, index: number): Code => [
    [sizeInstruction, leb(index)],
    is64 ? op.F64_CONVERT_I64_U : op.F64_CONVERT_I32_U,
    op.F64_ADD,
  ];
  return [ZERO, op.F64_CONVERT_I32_U, spaces.map(addSize)];
}
