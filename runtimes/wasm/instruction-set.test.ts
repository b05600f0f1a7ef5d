// Holds the column `stackGrowth` against the engine's validator. Too small a number would hide a function's cost.
//
// After `unreachable` an instruction is valid without its operands, but a block still may not end with values
// left over. So the drops that it needs are its results, and the values that it can be given are its operands.
import { expect, it } from 'vitest';
import { HAS_WASM_3 } from '../../test/support/wasm-features.js';
import { flatten, leb, section, sized, vector, type Code } from './encode.js';
import * as format from './format.js';
import * as then from './immediates.js';
import { BY_PREFIX, PLAIN, type Immediates } from './instruction-set.js';
import * as op from './opcodes.js';

const [EXTERNREF, ANYREF, NULLREF, I8, DATA_COUNT_SECTION] = [0x6f, 0x6e, 0x71, 0x78, 12];
const REFERENCE = HAS_WASM_3 ? ANYREF : EXTERNREF;
const GC_TYPES = [
  [format.STRUCT_TYPE, vector([])],
  ...[format.I32, I8].map((field) => [format.STRUCT_TYPE, vector([[field, format.MUTABLE]])]),
  ...[format.I32, I8, format.FUNCREF].map((element) => [format.ARRAY_TYPE, element, format.MUTABLE]),
];
const LOCALS: Code = [
  ...[format.I32, format.I64, format.F32, format.F64, format.V128, format.FUNCREF, EXTERNREF],
  ...(HAS_WASM_3 ? [NULLREF, [format.REF_NULL, 0]] : []),
];

/** A module with one of everything, up to its code. */
const PREAMBLE = flatten([
  format.MODULE_HEADER,
  section(format.TYPE_SECTION, [format.FUNCTION_TYPE, 0, 0], ...(HAS_WASM_3 ? GC_TYPES : [])),
  section(format.FUNCTION_SECTION, 0),
  section(format.TABLE_SECTION, [format.FUNCREF, 0, 1]),
  section(format.MEMORY_SECTION, [0, 1]),
  section(format.TAG_SECTION, [0, 0]),
  section(format.GLOBAL_SECTION, [format.I32, format.MUTABLE, op.I32_CONST, 0, op.END]),
  section(format.ELEMENT_SECTION, [1, 0, vector([0])]),
  [DATA_COUNT_SECTION, sized(1)],
]);

/** Label 0 takes nothing, and label 1 a reference. */
function isValid(...code: Code) {
  const body = sized(
    vector(LOCALS.map((type) => [1, type])),
    [op.BLOCK, REFERENCE, op.BLOCK, format.EMPTY_BLOCK, op.UNREACHABLE, code, op.END],
    [op.UNREACHABLE, op.END, op.DROP, op.END],
  );
  const rest = flatten([section(format.CODE_SECTION, body), section(format.DATA_SECTION, [1, 0])]);
  return WebAssembly.validate(Uint8Array.from([...PREAMBLE, ...rest]));
}

const INDICES = [0, 1, 2, 3, 4, 5, 6];
const ALIGNMENTS = [0, 1, 2, 3];

/** Immediates to try, of which the first that is valid counts. A block is closed at once. */
const SAMPLES: Record<Immediates, Code[]> = {
  [then.NOTHING]: [[]],
  [then.NUMBER]: INDICES.map((index) => [index]),
  [then.TWO_NUMBERS]: [0, 4].flatMap((second) => INDICES.map((first) => [first, second])),
  [then.FOUR_BYTES]: [Array(4).fill(0)],
  [then.EIGHT_BYTES]: [Array(8).fill(0)],
  [then.SIXTEEN_BYTES]: [Array(16).fill(0)],
  [then.BLOCK_TYPE]: [[format.EMPTY_BLOCK, op.END]],
  [then.BLOCK_TYPE_AND_HANDLERS]: [[format.EMPTY_BLOCK, vector([]), op.END]],
  [then.LABELS]: [[vector([]), 0]],
  [then.VALUE_TYPES]: [vector([format.I32])],
  [then.HEAP_TYPE]: [[REFERENCE]],
  [then.CAST]: [[3, 1, ANYREF, ANYREF]],
  [then.MEMORY_ARGUMENT]: ALIGNMENTS.map((alignment) => [alignment, 0]),
  [then.MEMORY_ARGUMENT_AND_LANE]: [[0, 0, 0]],
};

/** More than any instruction takes. One that never falls through, such as `br`, can be given any number. */
const MAX_OPERANDS = 6;

/** `undefined` if the engine does not know the instruction. */
function trueGrowth(opcode: Code, immediates: Immediates) {
  for (const sample of SAMPLES[immediates]) {
    const results = [0, 1, 2].find((count) => isValid(opcode, sample, Array(count).fill(op.DROP)));
    if (results === undefined) continue;
    let code: Code = [opcode, sample, Array(results).fill(op.DROP)];
    for (let operands = 0; ; operands++) {
      const local = LOCALS.findIndex((_, index) => isValid(op.LOCAL_GET, index, code));
      if (local < 0 || operands === MAX_OPERANDS) return results - operands;
      code = [op.LOCAL_GET, local, code];
    }
  }
  return undefined;
}

it('no instruction grows the stack by more than the table says', () => {
  const tables = [[[], PLAIN] as const, ...[...BY_PREFIX].map(([prefix, all]) => [[prefix], all] as const)];
  const judged = tables.flatMap(([prefix, encodings]) =>
    encodings.flatMap((encoding, code) => {
      if (!encoding) return [];
      const opcode = prefix.length > 0 ? [...prefix, ...leb(code)] : [code];
      return { opcode, stackGrowth: encoding.stackGrowth, truth: trueGrowth(opcode, encoding.immediates) };
    }),
  );
  expect(judged.filter(({ truth = -Infinity, stackGrowth }) => truth > stackGrowth)).toEqual([]);
  // The rest are the five delimiters, `rethrow`, gaps among the vector opcodes, and what this engine lacks.
  expect(judged.filter(({ truth }) => truth !== undefined).length).toBeGreaterThan(HAS_WASM_3 ? 550 : 490);
});
