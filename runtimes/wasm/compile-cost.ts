// Estimates what an engine needs to compile each function, which the function's size does not show.
//
// Wherever control forks or joins, a compiler copies its record of every live value: the locals and the
// operand stack. The cost is the number of values that are copied, at 12 to 24 bytes each. Calls count too,
// since the rewriter adds a branch to each.
import { COST_OF_EDIT, MAX_COST_OF_FUNCTION, MAX_COST_OF_MODULE } from '../core/bounds.js';
import { refuseModule } from '../core/limits.js';
import { Cursor } from './cursor.js';
import * as format from './format.js';
import { Instruction, readLocals } from './instructions.js';
import * as op from './opcodes.js';
import type { DefinedType, ModuleInfo } from './types.js';

interface Arity {
  readonly params: { readonly length: number };
  readonly results: { readonly length: number };
}

const NO_VALUES: Arity = { params: [], results: [] };
const ONE_RESULT: Arity = { params: [], results: [0] };

interface Block {
  /** The height of the stack beneath the block's own values. */
  readonly floor: number;
  readonly arity: Arity;
}

/**
 * One for each function that the module defines.
 * Throws a `limit` error if they are too high, and a `RangeError` for an unknown instruction.
 */
export function compileCosts(bytes: Uint8Array, info: ModuleInfo): number[] {
  const code = info.sections.find(({ id }) => id === format.CODE_SECTION);
  if (!code) return [];
  const cursor = new Cursor(bytes, code.start);
  const imported = info.functions.length - cursor.number();
  let total = 0;
  return info.functions.slice(imported).map(({ params }, index) => {
    const end = cursor.number() + cursor.at;
    const locals = params.length + readLocals(cursor, cursor.number());
    const cost = costOfBody(cursor, end, locals, info);
    total += cost;
    if (cost <= MAX_COST_OF_FUNCTION && total <= MAX_COST_OF_MODULE) return cost;
    return refuseModule(
      `too many locals, stack values and branches to compile, by function ${imported + index}`,
    );
  });
}

/** Whether a function takes some milliseconds, or far longer than its size suggests, as a thousand of them may. */
export function compilesSlowly(cost: number, size: number): boolean {
  return cost + COST_OF_EDIT * size > 1_000_000 || cost > 32 * size;
}

function costOfBody(cursor: Cursor, end: number, locals: number, info: ModuleInfo): number {
  const instruction = new Instruction();
  const blocks: Block[] = [];
  let height = 0;
  // Even to validate a function, an engine lists its locals.
  let cost = locals;
  while (cursor.at < end && cost <= MAX_COST_OF_FUNCTION) {
    const opcode = instruction.read(cursor);
    height += instruction.encoding.stackGrowth;
    if (opcode === op.GLOBAL_GET || opcode === op.GLOBAL_SET) cost += COST_OF_EDIT;
    if (!op.isControlOrRare(opcode)) continue;
    height = heightAfter(instruction, height, blocks, info);
    cost += junctionsIn(instruction) * (COST_OF_EDIT + locals + Math.max(0, height));
  }
  return cost;
}

/** Adds what the types of blocks and callees say. In unreachable code the height may fall below zero. */
function heightAfter(instruction: Instruction, height: number, blocks: Block[], info: ModuleInfo): number {
  const { opcode, firstIndex, blockType } = instruction;
  if (op.opensBlock(opcode)) {
    const arity = arityOfBlock(blockType, info.types);
    blocks.push({ floor: height - arity.params.length, arity });
    return height;
  }
  const { floor = 0, arity = NO_VALUES } = blocks.at(-1) ?? {};
  switch (opcode) {
    case op.END:
    case op.DELEGATE:
      blocks.pop();
      return floor + arity.results.length;
    case op.CALL:
      return afterCall(height, arityOf(info.functions[firstIndex]));
    case op.CALL_INDIRECT:
    case op.CALL_REF:
      return afterCall(height, arityOf(info.types[firstIndex]));
    case op.ELSE:
      return floor + arity.params.length;
    case op.CATCH:
      return floor + arityOf(info.tags[firstIndex]).params.length;
    case op.CATCH_ALL:
      return floor;
    case op.STRUCT_NEW:
      return height - fieldCountOf(info.types[firstIndex]);
    case op.ARRAY_NEW_FIXED:
      return height - instruction.lastIndex;
    default:
      return height;
  }
}

export function arityOfBlock(type: Instruction['blockType'], types: readonly DefinedType[]): Arity {
  if (type === 'nothing') return NO_VALUES;
  return type === 'one value' ? ONE_RESULT : arityOf(types[type]);
}

function arityOf(type: DefinedType | undefined): Arity {
  return type && 'params' in type ? type : NO_VALUES;
}

export function fieldCountOf(type: DefinedType | undefined): number {
  return type?.kind === 'struct' ? type.fieldCount : 0;
}

function afterCall(height: number, { params, results }: Arity): number {
  return height - params.length + results.length;
}

/** At how many places the compiler copies the live values for this instruction. */
function junctionsIn({ opcode, labels }: Instruction): number {
  if (opcode === op.BR_TABLE || opcode === op.TRY_TABLE) return new Set(labels).size + 1;
  // Under a timeout, the rewriter may make two loops of one.
  if (opcode === op.LOOP) return 2;
  const isPlain = opcode === op.END || opcode === op.NOP || (opcode >= op.DROP && opcode <= op.TYPED_SELECT);
  return isPlain || opcode === op.ANY_VECTOR ? 0 : 1;
}
