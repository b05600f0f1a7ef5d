// Copies one core instance into the linked module.
import { Cursor } from '../../wasm/cursor.js';
import { leb, vector, type Code } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';
import * as op from '../../wasm/opcodes.js';
import { readLimits, TABLE_WITH_VALUE } from '../../wasm/reader.js';
import type { InnerModule } from '../model.js';
import { relocateBodies } from './code.js';
import { codeOf, foldExpression, substituteFor, type Term } from './constants.js';
import type { Output } from './output.js';
import { Relocator, type Indices } from './relocator.js';

/** What the instances add to, in the order that they start. */
export interface Linked {
  readonly output: Output;
  /** By a global's index. */
  readonly constants: Map<number, Term>;
  /** The functions that code takes references to, which a module must declare. */
  readonly referenced: Set<number>;
  /** The first start function, and everything that must follow it. */
  readonly startUp: Code[];
}

/** Stands for `funcref` in a segment of function indices. */
export const FUNCTION_ELEMENTS = 0;

/** The flags of a segment that is written to the first memory. */
const ACTIVE_IN_FIRST = 0;

export class InstanceCopier {
  readonly #module: InnerModule;
  readonly #indices: Indices;
  readonly #linked: Linked;
  readonly #cursor: Cursor;
  readonly #relocator: Relocator;

  constructor(module: InnerModule, indices: Indices, linked: Linked) {
    this.#module = module;
    this.#indices = indices;
    this.#linked = linked;
    this.#cursor = new Cursor(module.bytes, 0);
    this.#relocator = new Relocator(this.#cursor, indices);
  }

  /** All instances of a module share its types. */
  copyTypes(): void {
    this.#copyEach(format.TYPE_SECTION, () => {
      const types = this.#relocator.typeGroup();
      return types.length === 1 ? types : [format.RECURSIVE_GROUP, vector(types)];
    });
  }

  copyItems(): void {
    const cursor = this.#cursor;
    const relocator = this.#relocator;
    this.#copyEach(format.FUNCTION_SECTION, () => leb(relocator.index('type')));
    this.#copyEach(format.TABLE_SECTION, () => this.#table());
    this.#copyEach(format.MEMORY_SECTION, () => this.#limits());
    this.#copyEach(format.TAG_SECTION, () => [cursor.byte(), leb(relocator.index('type'))]);
    this.#copyEach(format.GLOBAL_SECTION, () => this.#global());
    this.#copyEach(format.ELEMENT_SECTION, () => this.#elements());
    if (this.#goTo(format.DATA_SECTION)) cursor.vector(() => this.#copyData());
    if (this.#goTo(format.START_SECTION))
      this.#linked.startUp.push([op.CALL, leb(relocator.index('function'))]);
    this.#copyCode();
  }

  /** Returns where the section ends, if there is one. */
  #goTo(sectionId: number): number | undefined {
    const section = this.#module.info.sections.find(({ id }) => id === sectionId);
    if (section) this.#cursor.at = section.start;
    return section?.end;
  }

  #copyEach(sectionId: number, read: () => Code): void {
    if (this.#goTo(sectionId)) this.#cursor.vector(() => this.#linked.output.add(sectionId, read()));
  }

  #copyCode(): void {
    const end = this.#goTo(format.CODE_SECTION);
    if (end === undefined) return;
    const { output, referenced } = this.#linked;
    const count = this.#cursor.number();
    const bodies = this.#module.bytes.subarray(this.#cursor.at, end);
    output.addSeveral(format.CODE_SECTION, count, relocateBodies(bodies, this.#indices, referenced));
  }

  #limits(): Code {
    const start = this.#cursor.at;
    readLimits(this.#cursor);
    return [...this.#module.bytes.subarray(start, this.#cursor.at)];
  }

  #table(): Code {
    const hasValue = TABLE_WITH_VALUE.every((byte) => this.#cursor.accept(byte));
    const type = [this.#relocator.valueType(), this.#limits()];
    return hasValue ? [TABLE_WITH_VALUE, type, codeOf(this.#expression()), op.END] : type;
  }

  #global(): Code {
    const { output, constants } = this.#linked;
    const type = [this.#relocator.valueType(), this.#cursor.byte()];
    const terms = this.#expression();
    const substitute = substituteFor(terms);
    // Only an immutable one can be named in a constant, so the rest are never looked up.
    if (substitute) constants.set(output.countOf(format.GLOBAL_SECTION), substitute);
    return [type, codeOf(terms), op.END];
  }

  #expression(): Term[] {
    return foldExpression(this.#cursor, {
      globalAt: (index) => this.#linked.constants.get(this.#relocator.index('global', index)),
      relocate: (instruction) => this.#relocator.instruction(instruction),
    });
  }

  #elements(): Code {
    const cursor = this.#cursor;
    const relocator = this.#relocator;
    const flags = cursor.number();
    const holdsExpressions = flags & format.HOLDS_EXPRESSIONS;
    const target = this.#targetOf(flags, 'table');
    const isTyped = flags & (format.IS_PASSIVE | format.NAMES_TARGET);
    const type = isTyped ? relocator.valueType() : holdsExpressions ? format.FUNCREF : FUNCTION_ELEMENTS;
    const items = cursor.vector(() =>
      holdsExpressions ? [codeOf(this.#expression()), op.END] : leb(relocator.index('function')),
    );
    const header = target
      ? this.#activeHeader(format.ELEMENT_SECTION, target, items.length)
      : { flags, place: [] };
    return [header.flags | holdsExpressions, header.place, type, vector(items)];
  }

  #copyData(): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    if (this.#skipUnmovedData()) {
      return this.#linked.output.add(format.DATA_SECTION, cursor.bytes.subarray(start, cursor.at));
    }
    cursor.at = start;
    const flags = cursor.number();
    const target = this.#targetOf(flags, 'memory');
    const length = cursor.number();
    cursor.skip(length);
    const header = target ? this.#activeHeader(format.DATA_SECTION, target, length) : { flags, place: [] };
    const contents = cursor.bytes.subarray(cursor.at - length, cursor.at);
    this.#linked.output.add(format.DATA_SECTION, [header.flags, header.place, leb(length)], contents);
  }

  /** A snapshot of an interpreter's heap has thousands of segments, which mostly stay as they are. */
  #skipUnmovedData(): boolean {
    const cursor = this.#cursor;
    if (this.#linked.startUp.length > 0 || this.#relocator.movesMemories) return false;
    if (!cursor.accept(ACTIVE_IN_FIRST) || !cursor.accept(op.I32_CONST)) return false;
    cursor.number();
    if (!cursor.accept(op.END)) return false;
    cursor.skip(cursor.number());
    return true;
  }

  /** Where an active segment goes. */
  #targetOf(flags: number, space: 'table' | 'memory'): Target | undefined {
    if (flags & format.IS_PASSIVE) return undefined;
    const index = this.#relocator.index(space, flags & format.NAMES_TARGET ? this.#cursor.number() : 0);
    return { index: leb(index), offset: codeOf(this.#expression()) };
  }

  /** An engine writes all active segments before any code runs, so after a start function, code must write them. */
  #activeHeader(
    sectionId: number,
    { index, offset }: Target,
    length: number,
  ): { flags: number; place: Code } {
    const { output, startUp } = this.#linked;
    if (startUp.length === 0) return { flags: format.NAMES_TARGET, place: [index, offset, op.END] };
    const segment = leb(output.countOf(sectionId));
    const [write, drop] =
      sectionId === format.DATA_SECTION ? [op.MEMORY_INIT, op.DATA_DROP] : [op.TABLE_INIT, op.ELEM_DROP];
    startUp.push(
      [offset, op.I32_CONST, 0, op.I32_CONST, leb(length), op.prefixed(write), segment, index],
      [op.prefixed(drop), segment],
    );
    return { flags: format.IS_PASSIVE, place: [] };
  }
}

interface Target {
  readonly index: Code;
  readonly offset: Code;
}
