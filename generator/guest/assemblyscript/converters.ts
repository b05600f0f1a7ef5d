// Values are copied between objects and scratch memory, but a typed array is read by the host where it lies.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { isNumber, resolve } from '../../../spec/types.js';
import { blocksIndentedBy } from '../shared/blocks.js';
import { Converters, type Converter } from '../shared/converters.js';
import { Helpers } from '../shared/helpers.js';
import { unsignedOf, type Located } from '../shared/locations.js';
import { isNumberKind } from '../shared/numbers.js';
import { casesWithPayloads, membersAt } from '../shared/shapes.js';
import type { CString, Product, Scalar, Sequence, Sum } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { UniqueNames } from '../shared/unique-names.js';
import { caseName, fieldName, needsSome, typedArrayOf, type Names } from './names.js';

const { block } = blocksIndentedBy('  ');

const addressOf = ({ at: { base, offset } }: Located): string => (offset ? `${base} + ${offset}` : base);

/** The number type that a scalar is in memory. */
function storedAs(scalar: Type): Type {
  const type = resolve(scalar);
  return isNumber(type) ? type : unsignedOf(layoutOf(type).size);
}

const forEachItem = ({ itemSize }: Sequence, body: readonly string[]): string[] =>
  block(`for (let index = 0; index < count; index++, item += ${itemSize})`, body);

type Helper = 'allocate' | 'allocateList' | 'readCString' | 'slots' | 'writeCString' | 'writeString';

export class AssemblyScriptConverters extends Converters {
  /** What the glue imports from its `scratch.ts`, beside `release`. */
  readonly helpers = new Helpers<Helper>();
  readonly #names: Names;
  readonly #functions = new UniqueNames();

  constructor(names: Names) {
    super();
    this.#names = names;
  }

  protected readonly isPlain = (): boolean => false;
  protected readonly hasLentForm = (): boolean => false;

  protected get({ type, at }: Located): string {
    const stored = storedAs(type);
    return this.convert(`load<${stored.kind}>(${at.base}, ${at.offset})`, stored, type);
  }

  protected put({ type, at }: Located, value: string): string {
    const stored = storedAs(type);
    return `store<${stored.kind}>(${at.base}, ${this.convert(value, type, stored)}, ${at.offset});`;
  }

  protected cast(value: string, _from: Type, { kind }: Scalar['type']): string {
    if (isNumberKind(kind)) return `${kind}(${value})`;
    switch (kind) {
      case 'bool':
        return `${value} != 0`;
      case 'char':
      case 'enum':
      case 'flags':
        return `i32(${value})`;
    }
  }

  protected newName(verb: string, type: Type): string {
    return this.#functions.claim(`${verb}_${stemOf(type)}`);
  }

  protected readerHead({ name, type }: Converter): string {
    return `${name}(at: usize): ${this.#names.type(type)}`;
  }

  protected writerHead({ name, type }: Converter): string {
    return `${name}(at: usize, value: ${this.#names.type(type)}): void`;
  }

  protected callReader({ name }: Converter, value: Located): string {
    return `${name}(${addressOf(value)})`;
  }

  protected callWriter({ name }: Converter, target: Located, value: string): string {
    return `${name}(${addressOf(target)}, ${value});`;
  }

  protected readProduct({ type, members }: Product): string[] {
    switch (type.kind) {
      case 'tuple':
        return [
          `return new ${this.#names.type(type)}(${members.map((each) => this.read(each)).join(', ')});`,
        ];
      case 'record': {
        const fields = members.map((member) => `${fieldName(member.label)}: ${this.read(member)},`);
        return block('return', fields, ';');
      }
    }
  }

  protected writeProduct({ members }: Product): string[] {
    return members.map((member) => this.write(member, `value.${fieldName(member.label)}`));
  }

  protected readSum({ type, tag, cases }: Sum): string[] {
    const payloads = cases.map(({ payload }) => payload && this.read(payload));
    switch (type.kind) {
      case 'option': {
        const some = needsSome(type.value)
          ? `new Some<${this.#names.type(type.value)}>(${payloads[1]})`
          : payloads[1];
        return [`if (${this.read(tag)} == 0) return null;`, `return ${some};`];
      }
      case 'result': {
        const sides = `${this.#names.type(type.ok)}, ${this.#names.type(type.err)}`;
        return [
          `if (${this.read(tag)} == 0) return Result.ok<${sides}>(${payloads[0] ?? 'UNIT'});`,
          `return Result.err<${sides}>(${payloads[1] ?? 'UNIT'});`,
        ];
      }
      case 'variant': {
        const arms = cases.map(
          ({ label, index }) =>
            `case ${index}: return ${this.#names.of(type)}.${caseName(label)}(${payloads[index] ?? ''});`,
        );
        return [...block(`switch (${this.read(tag)})`, arms), 'return unreachable();'];
      }
    }
  }

  protected writeSum(shape: Sum): string[] {
    const { type } = shape;
    const tag = (value: string): string => this.write(shape.tag, `${shape.tag.type.kind}(${value})`);
    const carrying = casesWithPayloads(shape);
    switch (type.kind) {
      case 'option': {
        const some = needsSome(type.value) ? 'value.value' : 'value';
        return [
          tag('value !== null'),
          ...carrying.map(({ payload }) => `if (value !== null) ${this.write(payload, some)}`),
        ];
      }
      case 'result':
        return [
          tag('!value.isOk'),
          ...carrying.map(({ payload, index }) =>
            index === 0
              ? `if (value.isOk) ${this.write(payload, 'value.value')}`
              : `if (!value.isOk) ${this.write(payload, 'value.error')}`,
          ),
        ];
      case 'variant': {
        const arms = carrying.map(
          ({ label, index, payload }) =>
            `case ${index}: ${this.write(payload, `value.${caseName(label)}`)} break;`,
        );
        return [tag('value.tag'), ...(arms.length > 0 ? block('switch (value.tag)', arms) : [])];
      }
    }
  }

  protected readSequence(shape: Sequence): string[] {
    const { type, item } = shape;
    const [start, count] = [this.read(shape.address), this.read({ ...shape.count, type: { kind: 'i32' } })];
    const spelled = this.#names.type(type);
    const itemByItem = (length: string, add: string): string[] => [
      `const count = ${count};`,
      `const value = new ${spelled}(${length});`,
      `let item = usize(${start});`,
      ...forEachItem(shape, [add]),
      'return value;',
    ];
    switch (type.kind) {
      case 'string':
        return [`return String.UTF8.decodeUnsafe(${start}, ${count});`];
      case 'list':
        if (!typedArrayOf(item.type))
          return itemByItem('count', `unchecked((value[index] = ${this.read(item)}));`);
        return [
          `const value = new ${spelled}(${count});`,
          `memory.copy(value.dataStart, ${start}, value.byteLength);`,
          'return value;',
        ];
      case 'map': {
        const entry = membersAt(item).map((member) => this.read(member));
        return itemByItem('', `value.set(${entry.join(', ')});`);
      }
    }
  }

  protected writeSequence(shape: Sequence): string[] {
    const { type, address, count, item } = shape;
    const point = (start: string, length: string): string[] => [
      this.write(address, `u32(${start})`),
      this.write(count, length),
    ];
    const itemByItem = (length: string, writes: readonly string[]): string[] => [
      `const count = ${length};`,
      `let item = ${this.helpers.use('allocateList')}(count, ${shape.itemSize}, ${shape.itemAlign});`,
      ...point('item', 'count'),
      ...forEachItem(shape, writes),
    ];
    switch (type.kind) {
      case 'string':
        return [`${this.helpers.use('writeString')}(${addressOf(address)}, ${addressOf(count)}, value);`];
      case 'list':
        // The collector cannot run before the host has read a typed array.
        if (typedArrayOf(item.type)) return point('value.dataStart', 'value.length');
        return itemByItem('value.length', [this.write(item, 'unchecked(value[index])')]);
      case 'map': {
        const writes = membersAt(item).map((member) =>
          this.write(member, member.index ? 'values[index]' : 'keys[index]'),
        );
        return [
          'const keys = value.keys();',
          'const values = value.values();',
          ...itemByItem('value.size', writes),
        ];
      }
    }
  }

  protected readCString({ address }: CString): string[] {
    return [`return ${this.helpers.use('readCString')}(${this.read(address)});`];
  }

  protected writeCString({ address }: CString): string[] {
    return [this.write(address, `${this.helpers.use('writeCString')}(value)`)];
  }
}
