// Steps over instructions.
import type { Cursor } from './cursor.js';
import * as format from './format.js';
import { BY_PREFIX, PLAIN, type Immediates, type OpcodeRange } from './instruction-set.js';
import { ANY_VECTOR, END } from './opcodes.js';

/** The flags of a memory argument. Any other may bring more immediates. */
const ALIGNMENT = 0x07;
const NAMES_MEMORY = 0x40;
/** `catch` and `catch_ref` name a tag before their label; `catch_all` and `catch_all_ref` do not. */
const LAST_HANDLER_WITH_TAG = 1;

function byOpcode(ranges: readonly OpcodeRange[]): (OpcodeRange | undefined)[] {
  const length = Math.max(...ranges.map(({ last }) => last + 1));
  return Array.from({ length }, (_, code) => ranges.find(({ first, last }) => first <= code && code <= last));
}

const plain = byOpcode(PLAIN);
const prefixed = new Map([...BY_PREFIX].map(([prefix, ranges]) => [prefix, byOpcode(ranges)]));

/** The instruction that was read last. One object serves a whole function, as a module has millions. */
export class Instruction {
  /** Numbered as in opcodes.ts. */
  opcode = 0;
  /** Where its first byte is. */
  start = 0;
  stackGrowth = 0;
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
    const { immediates, stackGrowth } = plain[this.opcode] ?? this.#readPrefixed(cursor);
    this.stackGrowth = stackGrowth;
    // Nine instructions in ten end here.
    if (immediates === 'number') this.firstIndex = this.lastIndex = readIndex(cursor);
    else if (immediates !== 'nothing') this.#readImmediates(cursor, immediates);
    return this.opcode;
  }

  #readPrefixed(cursor: Cursor): OpcodeRange {
    const ranges = prefixed.get(this.opcode) ?? this.#refuse(cursor);
    const code = cursor.number();
    const range = ranges[code] ?? this.#refuse(cursor);
    this.opcode <<= 8;
    if (this.opcode !== ANY_VECTOR) this.opcode |= code;
    return range;
  }

  #readImmediates(cursor: Cursor, immediates: Exclude<Immediates, 'nothing' | 'number'>): void {
    switch (immediates) {
      case 'memory argument':
        return this.#skipMemoryArgument(cursor);
      case 'memory argument and lane':
        this.#skipMemoryArgument(cursor);
        return cursor.skip(1);
      case 'block type':
        return this.#readBlockType(cursor);
      case 'block type and handlers':
        this.#readBlockType(cursor);
        this.labels = cursor.vector(() => {
          if (cursor.byte() <= LAST_HANDLER_WITH_TAG) cursor.number();
          return cursor.number();
        });
        return;
      case 'labels':
        this.labels = [...cursor.vector(() => cursor.number()), cursor.number()];
        return;
      case 'two numbers':
        this.firstIndex = readIndex(cursor);
        this.lastIndex = readIndex(cursor);
        return;
      case '4 bytes':
        return cursor.skip(4);
      case '8 bytes':
        return cursor.skip(8);
      case '16 bytes':
        return cursor.skip(16);
      case 'value types':
        cursor.vector(() => cursor.valueType());
        return;
      case 'heap type':
        cursor.heapType();
        return;
      case 'cast':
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
    if (flags & ~(NAMES_MEMORY | ALIGNMENT)) this.#refuse(cursor);
    if (flags & NAMES_MEMORY) cursor.number();
    // The offset.
    cursor.number();
  }

  #refuse(cursor: Cursor): never {
    cursor.at = this.start;
    const first = cursor.byte();
    const second = prefixed.has(first) ? ` ${cursor.number()}` : '';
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
