// What the rewriter adds to a module: two imported globals, a table and two functions.
// The hook comes as a reference, called through that table, so that functions keep their indices and names.
import { HOOK_TYPE } from './counter.js';
import { functionBody, leb, name, vector, type Code } from './encode.js';
import * as format from './format.js';
import { METER_NAMESPACE, type MeterAccess } from './hooks.js';
import * as op from './opcodes.js';
import type { ModuleInfo, SizeLimits } from './types.js';

export interface Additions {
  readonly meter: MeterAccess;
  /** By section id, the entries that go at its end. */
  readonly entries: ReadonlyMap<number, readonly Code[]>;
}

/** Both added functions take an amount and a reason, and return the amount to use. */
const ADDED_TYPE = [format.FUNCTION_TYPE, vector([format.I64, format.I32]), vector([format.I64])];
const AMOUNT = [op.LOCAL_GET, 0];
const REASON = [op.LOCAL_GET, 1];
const ZERO = [op.I32_CONST, 0];

export function additionsTo(info: ModuleInfo): Additions {
  const gasGlobal = info.imports.filter(({ type }) => type.kind === 'global').length;
  const imports = [
    [name(METER_NAMESPACE), name('gas'), format.GLOBAL_KIND, format.I64, format.MUTABLE],
    [name(METER_NAMESPACE), name('hook'), format.GLOBAL_KIND, format.FUNCREF, format.IMMUTABLE],
  ];
  const meter: MeterAccess = {
    gasIndex: leb(gasGlobal),
    callHook: [op.CALL, leb(info.functions.length)],
    callSpend: [op.CALL, leb(info.functions.length + 1)],
    moveGlobal: (index) => (index < gasGlobal ? index : index + imports.length),
  };
  const functionType = leb(info.types.length);
  const entries = new Map<number, Code[]>([
    [format.TYPE_SECTION, [ADDED_TYPE, HOOK_TYPE]],
    [format.IMPORT_SECTION, imports],
    [format.FUNCTION_SECTION, [functionType, functionType]],
    [format.TABLE_SECTION, [[format.FUNCREF, format.HAS_MAXIMUM, 1, 1]]],
    [format.CODE_SECTION, [hookCaller(info, meter, gasGlobal + 1), spender(meter)]],
  ]);
  return { meter, entries };
}

function hookCaller({ types, tables, memories }: ModuleInfo, meter: MeterAccess, hookGlobal: number): Code {
  const hookTable = leb(tables.length);
  const hookType = leb(types.length + 1);
  return functionBody(
    // The first call fills the table.
    [ZERO, op.TABLE_GET, hookTable, op.REF_IS_NULL, op.IF, format.EMPTY_BLOCK],
    [ZERO, op.GLOBAL_GET, leb(hookGlobal), op.TABLE_SET, hookTable, op.END],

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
