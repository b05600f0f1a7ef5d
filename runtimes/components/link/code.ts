import { Instruction } from '../../wasm/instructions.js';
import { REF_FUNC } from '../../wasm/opcodes.js';
import { Patcher } from '../../wasm/patcher.js';
import { Relocator, type Indices } from './relocator.js';

/** `bodies` are the entries of a code section. Adds to `referenced` each function that a `ref.func` names. */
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
    if (instruction.read(patcher) === REF_FUNC)
      referenced.add(relocator.index('function', instruction.firstIndex));
    const end = patcher.at;
    const code = relocator.instruction(instruction);
    if (code) patcher.patch(code, instruction.start, patcher.at);
    patcher.at = end;
  };

  while (patcher.at < bodies.length) {
    const start = patcher.at;
    const end = patcher.number() + patcher.at;
    patcher.sized(start, () => {
      patcher.vector(relocateLocals);
      while (patcher.at < end) relocateInstruction();
    });
  }
  return patcher.finish();
}
