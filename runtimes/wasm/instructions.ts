// Steps over instructions.
import type { Cursor } from './cursor.js';
import * as format from './format.js';
import * as then from './immediates.js';
import { BY_PREFIX, PLAIN, type Encoding, type Immediates } from './instruction-set.js';
import { ANY_VECTOR, END } from './opcodes.js';

/** The instruction that was read last. One object serves a whole function, as a module has millions. */
export class Instruction {
  /** Numbered as in opcodes.ts. */
  opcode = 0;
  /** Where its first byte is. */
  start = 0;
  encoding = PLAIN[0] as Encoding;
  /** The first and the last index that it names, which are the same if it names one. */
  firstIndex = 0;
  lastIndex = 0;
  /** Of `br_table` and `try_table`. */
  labels: number[] = [];
  /** A type's index, or what the block leaves on the stack. */
  blockType: number | 'nothing' | 'one value' = 'nothing';

  /** Steps over the next instruction, and returns its opcode. */
  read(cursor: Cursor): number {
    this.start = cursor.at;
    this.opcode = cursor.byte();
    this.encoding = PLAIN[this.opcode] ?? this.#readPrefixed(cursor);
    const { immediates } = this.encoding;
    // Nine instructions in ten end here.
    if (immediates === then.NUMBER) this.firstIndex = this.lastIndex = readIndex(cursor);
    else if (immediates !== then.NOTHING) this.#readImmediates(cursor, immediates);
    return this.opcode;
  }

  #readPrefixed(cursor: Cursor): Encoding {
    const encodings = BY_PREFIX.get(this.opcode) ?? this.#refuse(cursor);
    const code = cursor.number();
    const encoding = encodings[code] ?? this.#refuse(cursor);
    this.opcode <<= 8;
    if (this.opcode !== ANY_VECTOR) this.opcode |= code;
    return encoding;
  }

  #readImmediates(
    cursor: Cursor,
    immediates: Exclude<Immediates, typeof then.NOTHING | typeof then.NUMBER>,
  ): void {
    switch (immediates) {
      case then.MEMORY_ARGUMENT:
        return this.#skipMemoryArgument(cursor);
      case then.MEMORY_ARGUMENT_AND_LANE:
        this.#skipMemoryArgument(cursor);
        return cursor.skip(1);
      case then.BLOCK_TYPE:
        return this.#readBlockType(cursor);
      case then.BLOCK_TYPE_AND_HANDLERS:
        this.#readBlockType(cursor);
        this.labels = cursor.vector(() => {
          if (cursor.byte() <= format.LAST_HANDLER_WITH_TAG) cursor.number();
          return cursor.number();
        });
        return;
      case then.LABELS:
        this.labels = [...cursor.vector(() => cursor.number()), cursor.number()];
        return;
      case then.TWO_NUMBERS:
        this.firstIndex = readIndex(cursor);
        this.lastIndex = readIndex(cursor);
        return;
      case then.FOUR_BYTES:
        return cursor.skip(4);
      case then.EIGHT_BYTES:
        return cursor.skip(8);
      case then.SIXTEEN_BYTES:
        return cursor.skip(16);
      case then.VALUE_TYPES:
        cursor.vector(() => cursor.valueType());
        return;
      case then.HEAP_TYPE:
        cursor.heapType();
        return;
      case then.CAST:
        // Which of the two types may be null, the label, and the types.
        cursor.byte();
        this.firstIndex = this.lastIndex = readIndex(cursor);
        cursor.heapType();
        cursor.heapType();
    }
  }

  #readBlockType(cursor: Cursor): void {
    if (cursor.accept(format.EMPTY_BLOCK)) {
      this.blockType = 'nothing';
    } else if (cursor.isAtTypeCode()) {
      cursor.valueType();
      this.blockType = 'one value';
    } else {
      this.blockType = cursor.number();
    }
  }

  #skipMemoryArgument(cursor: Cursor): void {
    const flags = cursor.number();
    if (flags & ~(format.NAMES_MEMORY | format.ALIGNMENT)) this.#refuse(cursor);
    if (flags & format.NAMES_MEMORY) cursor.number();
    // The offset.
    cursor.number();
  }

  #refuse(cursor: Cursor): never {
    cursor.at = this.start;
    const first = cursor.byte();
    const second = BY_PREFIX.has(first) ? ` ${cursor.number()}` : '';
    return cursor.unknown(`instruction 0x${first.toString(16)}${second}`, this.start);
  }
}

/** A constant is read the same way. Cut to 32 bits, it does not turn the fields into boxed numbers. */
function readIndex(cursor: Cursor): number {
  return cursor.number() | 0;
}

/** Steps over a constant expression, calling `visit` after each instruction. */
export function readExpression(cursor: Cursor, visit?: (instruction: Instruction) => void): void {
  const instruction = new Instruction();
  while (instruction.read(cursor) !== END) visit?.(instruction);
}

/** Steps over the `groups` of locals that open a body, and returns how many locals they declare. */
export function readLocals(cursor: Cursor, groups: number): number {
  let count = 0;
  for (let group = 0; group < groups; group++) {
    count += cursor.number();
    cursor.valueType();
  }
  return count;
}
