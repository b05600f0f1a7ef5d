// Reads the types of values and functions.
import type { FunctionType, Member, ValueKind, ValueType } from '../model.js';
import { unsupported, usesAsyncAbi, type ComponentCursor } from './cursor.js';
import { checkDistinct, readLabel } from './names.js';
import type { IndexSpaces } from './index-spaces.js';
import type { TypeTable } from './type-table.js';

const PRIMITIVES: Partial<Record<number, ValueKind>> = {
  0x7f: 'bool',
  0x7e: 'i8',
  0x7d: 'u8',
  0x7c: 'i16',
  0x7b: 'u16',
  0x7a: 'i32',
  0x79: 'u32',
  0x78: 'i64',
  0x77: 'u64',
  0x76: 'f32',
  0x75: 'f64',
  0x74: 'char',
  0x73: 'string',
};

const FORM = {
  record: 0x72,
  variant: 0x71,
  list: 0x70,
  tuple: 0x6f,
  flags: 0x6e,
  enum: 0x6d,
  option: 0x6b,
  result: 0x6a,
  own: 0x69,
  borrow: 0x68,
  fixedList: 0x67,
  map: 0x63,
  asyncFunction: 0x43,
  function: 0x40,
};

const ASYNC_TYPES: Partial<Record<number, string>> = {
  0x66: 'stream',
  0x65: 'future',
  0x64: 'error-context',
};

const HAS_RESULT = 0;
const NO_RESULT = [1, 0];
const MAX_FLAGS = 32;

export class ValueTypeReader {
  readonly #cursor: ComponentCursor;
  readonly #scope: IndexSpaces;
  readonly #table: TypeTable;

  constructor(cursor: ComponentCursor, scope: IndexSpaces, table: TypeTable) {
    this.#cursor = cursor;
    this.#scope = scope;
    this.#table = table;
  }

  read(): ValueType | FunctionType {
    const cursor = this.#cursor;
    const table = this.#table;
    const form = cursor.byte();
    switch (form) {
      // An async function that is lifted and lowered without the asynchronous ABI simply blocks.
      case FORM.asyncFunction:
      case FORM.function:
        return this.#function();
      case FORM.record:
        return this.#withMembers('record', () => this.#field());
      case FORM.variant:
        return this.#withMembers('variant', () => this.#case());
      case FORM.tuple:
        return this.#withMembers('tuple', () => this.#part());
      case FORM.flags:
        return this.#withMembers('flags', () => this.#bareLabel());
      case FORM.enum:
        return this.#withMembers('enum', () => this.#bareLabel());
      case FORM.list:
        return table.value('list', [this.#part()]);
      case FORM.map:
        return table.value('list', [{ type: table.value('tuple', [this.#part(), this.#part()]) }]);
      case FORM.option:
        return table.value('option', [this.#part()]);
      case FORM.result:
        return table.value('result', [this.#optionalPart(), this.#optionalPart()]);
      case FORM.own:
      case FORM.borrow:
        return table.value(
          form === FORM.own ? 'own' : 'borrow',
          [],
          this.#scope.readType(cursor, 'resource'),
        );
      case FORM.fixedList:
        return unsupported('has a list of fixed length');
      default:
        return this.#primitive(form);
    }
  }

  #primitive(code: number): ValueType {
    const asyncType = ASYNC_TYPES[code];
    if (asyncType) usesAsyncAbi(`the type ${asyncType}`);
    return this.#table.value(PRIMITIVES[code] ?? this.#cursor.unknown());
  }

  #function(): FunctionType {
    const cursor = this.#cursor;
    const params = cursor.vector(() => this.#field());
    this.#checkLabels(params);
    const result = cursor.accept(HAS_RESULT) ? this.#part().type : undefined;
    if (!result) for (const byte of NO_RESULT) cursor.expect(byte);
    if (result?.holds.has('borrow')) cursor.fail('a result holds a borrow');
    return this.#table.function(params, result);
  }

  #withMembers(kind: ValueKind, read: () => Member): ValueType {
    const members = this.#cursor.vector(read);
    if (members.length === 0) this.#cursor.fail(`a type of kind ${kind} is empty`);
    if (kind === 'flags' && members.length > MAX_FLAGS)
      this.#cursor.fail(`a type has over ${MAX_FLAGS} flags`);
    this.#checkLabels(members);
    return this.#table.value(kind, members);
  }

  #checkLabels(members: readonly Member[]): void {
    const labels = members.flatMap(({ label }) => label ?? []);
    checkDistinct(this.#cursor, labels);
  }

  #part(): { type: ValueType } {
    const cursor = this.#cursor;
    if (cursor.isAtTypeCode()) return { type: this.#primitive(cursor.byte()) };
    const { type } = this.#scope.read(cursor, 'type');
    return 'flat' in type ? { type } : cursor.fail(`expected the type of a value, but found ${type.kind}`);
  }

  #optionalPart(): Member {
    return this.#cursor.optional(() => this.#part()) ?? { type: undefined };
  }

  #field(): { label: string; type: ValueType } {
    return { label: readLabel(this.#cursor), ...this.#part() };
  }

  #case(): Member {
    const member = { label: readLabel(this.#cursor), ...this.#optionalPart() };
    this.#cursor.expect(0);
    return member;
  }

  #bareLabel(): Member {
    return { label: readLabel(this.#cursor), type: undefined };
  }
}
