// The instructions whose immediates name something of the module's, and what they name.
import type { CoreKind } from '../model.js';

export type IndexSpace = CoreKind | 'type' | 'element' | 'data';

/** A `number` stays as it is, and so does whatever follows the last operand that is listed. */
export type Operand = IndexSpace | 'number' | 'block type' | 'handlers' | 'heap type' | 'value types';

/** By opcode, numbered as in wasm/opcodes.ts. A load or a store is known by its memory argument. */
const TABLE: [opcodes: number[], ...Operand[]][] = [
  [[0x02, 0x03, 0x04, 0x06], 'block type'], // block, loop, if, try
  [[0x07, 0x08], 'tag'], // catch, throw
  [[0x10, 0x12, 0xd2], 'function'], // call, return_call, ref.func
  [[0x11, 0x13], 'type', 'table'], // call_indirect, return_call_indirect
  [[0x14, 0x15], 'type'], // call_ref, return_call_ref
  [[0x1c], 'value types'], // select
  [[0x1f], 'block type', 'handlers'], // try_table
  [[0x23, 0x24], 'global'], // global.get, global.set
  [[0x25, 0x26], 'table'], // table.get, table.set
  [[0x3f, 0x40], 'memory'], // memory.size, memory.grow
  [[0xd0], 'heap type'], // ref.null

  [[0xfb00, 0xfb01, 0xfb02, 0xfb03, 0xfb04, 0xfb05], 'type'], // struct.new … struct.set
  [[0xfb06, 0xfb07, 0xfb08], 'type'], // array.new, array.new_default, array.new_fixed
  [[0xfb09, 0xfb12], 'type', 'data'], // array.new_data, array.init_data
  [[0xfb0a, 0xfb13], 'type', 'element'], // array.new_elem, array.init_elem
  [[0xfb0b, 0xfb0c, 0xfb0d, 0xfb0e, 0xfb10], 'type'], // array.get … array.set, array.fill
  [[0xfb11], 'type', 'type'], // array.copy
  [[0xfb14, 0xfb15, 0xfb16, 0xfb17], 'heap type'], // ref.test, ref.cast
  [[0xfb18, 0xfb19], 'number', 'number', 'heap type', 'heap type'], // br_on_cast, br_on_cast_fail

  [[0xfc08], 'data', 'memory'], // memory.init
  [[0xfc09], 'data'], // data.drop
  [[0xfc0a], 'memory', 'memory'], // memory.copy
  [[0xfc0b], 'memory'], // memory.fill
  [[0xfc0c], 'element', 'table'], // table.init
  [[0xfc0d], 'element'], // elem.drop
  [[0xfc0e], 'table', 'table'], // table.copy
  [[0xfc0f, 0xfc10, 0xfc11], 'table'], // table.grow, table.size, table.fill
];

export const OPERANDS = new Map(
  TABLE.flatMap(([opcodes, ...operands]) => opcodes.map((opcode) => [opcode, operands] as const)),
);
