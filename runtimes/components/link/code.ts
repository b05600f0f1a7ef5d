import { leb } from '../../wasm/encode.js';
import { EMPTY_BLOCK, NAMES_MEMORY } from '../../wasm/format.js';
import * as then from '../../wasm/immediates.js';
import { PLAIN } from '../../wasm/instruction-set.js';
import { Instruction } from '../../wasm/instructions.js';
import { CALL, REF_FUNC } from '../../wasm/opcodes.js';
import { Patcher } from '../../wasm/patcher.js';
import { OPERANDS } from './operands.js';
import { Relocator, type Indices } from './relocator.js';

/** By opcode: what follows an instruction that may name nothing of the module's, or -1. */
const UNMOVED = Int8Array.from({ length: 256 }, (_, opcode) => {
  const immediates = PLAIN[opcode]?.immediates ?? -1;
  return OPERANDS.has(opcode) && immediates !== then.BLOCK_TYPE ? -1 : immediates;
});

/** `bodies` are the entries of a valid code section. Adds to `referenced` each function that a `ref.func` names. */
export function relocateBodies(bodies: Uint8Array, indices: Indices, referenced: Set<number>): Uint8Array {
  const patcher = new Patcher(bodies, 0);
  const relocator = new Relocator(patcher, indices);
  const instruction = new Instruction();

  const relocateLocals = (): void => {
    patcher.number();
    const start = patcher.at;
    patcher.patch(relocator.valueType(), start, patcher.at);
  };
  const relocateInstruction = (): void => {
    const opcode = instruction.read(patcher);
    const { start, firstIndex } = instruction;
    const end = patcher.at;
    // Most of what moves.
    if (opcode === CALL) return patcher.patch(leb(relocator.index('function', firstIndex)), start + 1, end);
    if (opcode === REF_FUNC) referenced.add(relocator.index('function', firstIndex));
    const code = relocator.instruction(instruction);
    if (code) patcher.patch(code, start, patcher.at);
    patcher.at = end;
  };

  while (patcher.at < bodies.length) {
    const start = patcher.at;
    const end = patcher.number() + patcher.at;
    patcher.sized(start, () => {
      patcher.vector(relocateLocals);
      while ((patcher.at = skipUnmoved(bodies, patcher.at, end, relocator.movesMemories)) < end) {
        relocateInstruction();
      }
    });
  }
  return patcher.finish();
}

/**
 * Steps over the common instructions that stay as they are. They are nineteen in twenty, and reading each as an
 * `Instruction` would be most of the time that linking takes.
 */
function skipUnmoved(bytes: Uint8Array, at: number, end: number, movesMemories: boolean): number {
  while (at < end) {
    const immediates = UNMOVED[bytes[at] as number];
    const next = bytes[at + 1] as number;
    if (immediates === then.NOTHING) at += 1;
    else if (immediates === then.NUMBER) at = afterNumber(bytes, at + 1);
    else if (immediates === then.BLOCK_TYPE && next === EMPTY_BLOCK) at += 2;
    else if (immediates === then.MEMORY_ARGUMENT && next < NAMES_MEMORY && !movesMemories) {
      at = afterNumber(bytes, at + 2);
    } else break;
  }
  return at;
}

function afterNumber(bytes: Uint8Array, at: number): number {
  while ((bytes[at] as number) & 0x80) at++;
  return at + 1;
}
