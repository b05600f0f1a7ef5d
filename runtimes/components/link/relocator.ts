// Reads parts of one core instance, and gives them back with the indices that they have in the linked module.
import type { Cursor } from '../../wasm/cursor.js';
import { leb, vector, type Code } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';
import * as then from '../../wasm/immediates.js';
import { type Instruction } from '../../wasm/instructions.js';
import { OPERANDS, type IndexSpace, type Operand } from './operands.js';

/** The new index for each old one. An instance can name nothing that is not listed here. */
export type Indices = Readonly<Record<IndexSpace, readonly number[]>>;

export class Relocator {
  readonly movesMemories: boolean;
  readonly #cursor: Cursor;
  readonly #indices: Indices;

  constructor(cursor: Cursor, indices: Indices) {
    this.#cursor = cursor;
    this.#indices = indices;
    this.movesMemories = indices.memory.some((index, old) => index !== old);
  }

  /** Reads the old index, unless it is given. */
  index(space: IndexSpace, old = this.#cursor.number()): number {
    return this.#indices[space][old] ?? this.#cursor.unknown(space);
  }

  valueType(): Code {
    const code = this.#cursor.byte();
    return code === format.REF || code === format.REF_NULL ? [code, this.#heapType()] : [code];
  }

  /** An entry of the type section. */
  typeGroup(): Code[] {
    const isGroup = this.#cursor.accept(format.RECURSIVE_GROUP);
    return isGroup ? this.#cursor.vector(() => this.#definedType()) : [this.#definedType()];
  }

  /**
   * For the instruction that was just read: new bytes for it, from its start to where this leaves the cursor.
   * If it names nothing that moves, the cursor stays at its end.
   */
  instruction({ opcode, start, encoding: { immediates }, blockType }: Instruction): Code | undefined {
    if (immediates === then.NOTHING || (immediates === then.BLOCK_TYPE && blockType === 'nothing'))
      return undefined;
    if (immediates === then.MEMORY_ARGUMENT || immediates === then.MEMORY_ARGUMENT_AND_LANE) {
      return this.movesMemories ? [this.#opcodeAt(start, opcode), this.#memoryArgument()] : undefined;
    }
    const operands = OPERANDS.get(opcode);
    return operands && [this.#opcodeAt(start, opcode), operands.map((operand) => this.#operand(operand))];
  }

  #opcodeAt(start: number, opcode: number): Code {
    const cursor = this.#cursor;
    cursor.at = start;
    return opcode > 0xff ? [cursor.byte(), leb(cursor.number())] : [cursor.byte()];
  }

  #operand(operand: Operand): Code {
    const cursor = this.#cursor;
    if (operand === 'number') return leb(cursor.number());
    if (operand === 'heap type') return this.#heapType();
    if (operand === 'value types') return this.#valueTypes();
    if (operand === 'block type') return cursor.isAtTypeCode() ? this.valueType() : leb(this.index('type'));
    if (operand === 'handlers') return vector(cursor.vector(() => this.#handler()));
    return leb(this.index(operand));
  }

  #handler(): Code {
    const kind = this.#cursor.byte();
    return [
      kind,
      kind <= format.LAST_HANDLER_WITH_TAG ? leb(this.index('tag')) : [],
      leb(this.#cursor.number()),
    ];
  }

  /** Without its offset. */
  #memoryArgument(): Code {
    const flags = this.#cursor.number();
    const memory = this.index('memory', flags & format.NAMES_MEMORY ? this.#cursor.number() : 0);
    return memory === 0 ? [flags & ~format.NAMES_MEMORY] : [flags | format.NAMES_MEMORY, leb(memory)];
  }

  #heapType(): Code {
    return this.#cursor.isAtTypeCode() ? [this.#cursor.byte()] : leb(this.index('type'));
  }

  #valueTypes(): Code {
    return vector(this.#cursor.vector(() => this.valueType()));
  }

  #definedType(): Code {
    const cursor = this.#cursor;
    const field = (): Code => [this.valueType(), cursor.byte()];
    const form = cursor.byte();
    switch (form) {
      case format.SUBTYPE:
      case format.FINAL_SUBTYPE:
        return [form, vector(cursor.vector(() => leb(this.index('type')))), this.#definedType()];
      case format.FUNCTION_TYPE:
        return [form, this.#valueTypes(), this.#valueTypes()];
      case format.STRUCT_TYPE:
        return [form, vector(cursor.vector(field))];
      case format.ARRAY_TYPE:
        return [form, field()];
      default:
        return cursor.unknown();
    }
  }
}
