// Folds constant expressions. After linking, an imported global is the module's own, which an engine such as
// Node 20's lets no constant name. Nor does it know arithmetic there.
import type { Bytes } from '../../core/source.js';
import { Cursor } from '../../wasm/cursor.js';
import type { Code } from '../../wasm/encode.js';
import { readExpression, type Instruction } from '../../wasm/instructions.js';
import * as op from '../../wasm/opcodes.js';
import { Patcher } from '../../wasm/patcher.js';
import { readModule } from '../../wasm/reader.js';
import { expressionFinder } from '../../wasm/expressions.js';
import type { ModuleInfo } from '../../wasm/types.js';

type Bits = 32 | 64;

/** One instruction of an expression. */
export type Term =
  { readonly bits: Bits; readonly value: bigint } | { readonly opcode: number; readonly code: Code };

const add = (a: bigint, b: bigint): bigint => a + b;
const subtract = (a: bigint, b: bigint): bigint => a - b;
const multiply = (a: bigint, b: bigint): bigint => a * b;

const ARITHMETIC = new Map<number, readonly [Bits, typeof add]>([
  [0x6a, [32, add]],
  [0x6b, [32, subtract]],
  [0x6c, [32, multiply]],
  [0x7c, [64, add]],
  [0x7d, [64, subtract]],
  [0x7e, [64, multiply]],
]);

export interface Folding {
  /** The value of a global, if it can stand in for the global. */
  globalAt(index: number): Term | undefined;
  /** New bytes for an instruction, as `Relocator.instruction` gives them. */
  relocate?(instruction: Instruction): Code | undefined;
}

/** Reads an expression. What is ill-typed is not folded, and so stays ill-typed. */
export function foldExpression(cursor: Cursor, folding: Folding): Term[] {
  const terms: Term[] = [];
  readExpression(cursor, (instruction) => {
    const [bits, operate] = ARITHMETIC.get(instruction.opcode) ?? [];
    const [a, b] = terms
      .slice(-2)
      .flatMap((term) => ('bits' in term && term.bits === bits ? [term.value] : []));
    if (bits && operate && a !== undefined && b !== undefined) {
      terms.splice(-2, 2, { bits, value: BigInt.asIntN(bits, operate(a, b)) });
    } else {
      terms.push(termOf(instruction, cursor, folding));
    }
  });
  return terms;
}

function termOf(instruction: Instruction, cursor: Cursor, folding: Folding): Term {
  const { opcode, start, firstIndex } = instruction;
  const end = cursor.at;
  const known =
    opcode === op.GLOBAL_GET
      ? folding.globalAt(firstIndex)
      : opcode === op.I32_CONST || opcode === op.I64_CONST
        ? integerIn(cursor.bytes.subarray(start + 1, end), opcode === op.I32_CONST ? 32 : 64)
        : undefined;
  if (known) return known;
  const relocated = folding.relocate?.(instruction);
  const code = [relocated ?? [], [...cursor.bytes.subarray(relocated ? cursor.at : start, end)]];
  cursor.at = end;
  return { opcode, code };
}

/** Signed LEB128, unless it is too long for its type. */
function integerIn(bytes: Uint8Array, bits: Bits): Term | undefined {
  if (bytes.length > Math.ceil(bits / 7)) return undefined;
  const digits = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  const value = BigInt.asIntN(7 * bytes.length, digits);
  return value === BigInt.asIntN(bits, value) ? { bits, value } : undefined;
}

function signedLeb(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? [low] : [low | 0x80, ...signedLeb(value >> 7n)];
}

/** Without the `end`. */
export function codeOf(terms: readonly Term[]): Code {
  return terms.map((term) =>
    'code' in term ? term.code : [term.bits === 32 ? op.I32_CONST : op.I64_CONST, signedLeb(term.value)],
  );
}

/** The one term that can stand in for a global of this value. A struct or an array would be a second one. */
export function substituteFor([term, ...others]: readonly Term[]): Term | undefined {
  const allocates = term && 'opcode' in term && term.opcode >> 8 === op.STRUCT_NEW >> 8;
  return allocates || others.length > 0 ? undefined : term;
}

/** A module that is valid only if `bytes` is, with zeros for what its constants compute from imported globals. */
export function withoutArithmetic(bytes: Bytes): Bytes {
  try {
    return foldInPlace(bytes, readModule(bytes));
  } catch (error) {
    if (error instanceof RangeError) return bytes;
    throw error;
  }
}

function foldInPlace(bytes: Bytes, { imports, sections }: ModuleInfo): Bytes {
  const zeros = imports
    .flatMap(({ type }) => (type.kind === 'global' ? [type] : []))
    .map(({ value, mutable }): Term | undefined =>
      mutable || (value !== 'i32' && value !== 'i64')
        ? undefined
        : { bits: value === 'i32' ? 32 : 64, value: 0n },
    );
  const patcher = new Patcher(bytes, 0);
  for (const { id, header, start, end } of sections) {
    const foldEntry = expressionFinder(id, patcher, () => {
      const cursor = new Cursor(bytes.subarray(0, end), patcher.at);
      const terms = foldExpression(cursor, { globalAt: (index) => zeros[index] });
      patcher.patch([codeOf(terms), op.END], patcher.at, cursor.at);
      patcher.at = cursor.at;
    });
    if (!foldEntry) continue;
    patcher.at = start;
    patcher.sized(header + 1, () => {
      patcher.vector(foldEntry);
      if (patcher.at !== end) patcher.unknown('end of a section');
    });
  }
  return patcher.finish();
}
