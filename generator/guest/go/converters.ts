// Values are copied out of scratch memory and into it, but the host reads text and plain slices where they lie.
import { layoutOf } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { pascalCase } from '../../../spec/names.js';
import { childrenOf, perType, resolve } from '../../../spec/types.js';
import { blocksIndentedBy } from '../shared/blocks.js';
import { Converters, type Converter } from '../shared/converters.js';
import { Helpers } from '../shared/helpers.js';
import type { Located } from '../shared/locations.js';
import { casesWithPayloads, isScalarForm, membersAt } from '../shared/shapes.js';
import type { CString, Product, Sequence, Sum } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { fieldName, type Names } from './names.js';

const { block, indented } = blocksIndentedBy('\t');

const addressOf = ({ at: { base, offset } }: Located): string =>
  offset ? `unsafe.Add(${base}, ${offset})` : base;

/** Whether Go lays the type out as the Canonical ABI does. */
const isPlain: (type: Type) => boolean = perType((type) => {
  switch (layoutOf(type).form) {
    case 'scalar':
      return true;
    case 'product':
      return childrenOf(type).every(isPlain);
    case 'sum':
    case 'sequence':
    case 'cstring':
      return false;
  }
});

/** The fields of the glue's `Option` and `Result`: the tag, and each case's payload. */
const FIELDS = {
  option: { tag: 'value.IsSome', payloads: ['', 'value.Value'] },
  result: { tag: 'value.IsErr', payloads: ['value.Value', 'value.Err'] },
};

/** An `if` for each side of an option or result that carries something. */
function branches(
  shape: Sum,
  kind: keyof typeof FIELDS,
  carry: (payload: Located, field: string) => string,
): string[] {
  const { tag, payloads } = FIELDS[kind];
  return casesWithPayloads(shape).flatMap(({ index, payload }) =>
    block(`if ${index ? tag : `!${tag}`}`, [carry(payload, payloads[index] ?? '')]),
  );
}

type Helper =
  | 'bit'
  | 'boolKeys'
  | 'clone'
  | 'handOver'
  | 'hold'
  | 'lend'
  | 'lendBytes'
  | 'lendString'
  | 'readCString'
  | 'sortedKeys'
  | 'writeCString';

export class GoConverters extends Converters {
  readonly helpers = new Helpers<Helper>({ lend: ['lendBytes'], lendString: ['lendBytes'] });
  /** The size on the wire of each struct that is copied whole. */
  readonly plainSizes = new Map<string, number>();
  readonly #names: Names;

  constructor(names: Names) {
    super();
    this.#names = names;
  }

  protected readonly isPlain = isPlain;
  protected readonly hasLentForm = (): boolean => false;

  /** Spells a type whose bytes are copied whole. */
  #plain(type: Type): string {
    const spelled = this.#names.resolved(type);
    if (!isScalarForm(type)) this.plainSizes.set(spelled, layoutOf(type).size);
    return spelled;
  }

  protected get(value: Located): string {
    if (resolve(value.type).kind === 'bool') return `*(*uint8)(${addressOf(value)}) != 0`;
    return `*(*${this.#plain(value.type)})(${addressOf(value)})`;
  }

  protected put(target: Located, value: string): string {
    return `*(*${this.#plain(target.type)})(${addressOf(target)}) = ${value}`;
  }

  protected cast(value: string, from: Type, to: Type): string {
    if (to.kind === 'bool') return `${value} != 0`;
    return `${from.kind === 'bool' ? this.helpers.use('bit') : this.#names.type(to)}(${value})`;
  }

  protected newName(verb: string, type: Type): string {
    return this.#names.internal.claim(verb + pascalCase(stemOf(type)));
  }

  protected readerHead({ name, type }: Converter): string {
    return `${name}(at unsafe.Pointer) (value ${this.#names.type(type)})`;
  }

  protected writerHead({ name, type }: Converter): string {
    return `${name}(at unsafe.Pointer, value ${this.#names.type(type)})`;
  }

  protected callReader({ name }: Converter, value: Located): string {
    return `${name}(${addressOf(value)})`;
  }

  protected callWriter({ name }: Converter, target: Located, value: string): string {
    return `${name}(${addressOf(target)}, ${value})`;
  }

  protected readProduct({ members }: Product): string[] {
    return [
      ...members.map((member) => `value.${fieldName(member.label)} = ${this.read(member)}`),
      'return value',
    ];
  }

  protected writeProduct({ members }: Product): string[] {
    return members.map((member) => this.write(member, `value.${fieldName(member.label)}`));
  }

  protected readSum(shape: Sum): string[] {
    const { type, tag, cases } = shape;
    switch (type.kind) {
      case 'option':
      case 'result':
        return [
          `${FIELDS[type.kind].tag} = ${this.read(tag)} != 0`,
          ...branches(shape, type.kind, (payload, field) => `${field} = ${this.read(payload)}`),
          'return value',
        ];
      case 'variant': {
        const arms = cases.flatMap(({ label, index, payload }) => [
          `case ${index}:`,
          `\tvalue = ${this.#names.of(label)}{${payload ? this.read(payload) : ''}}`,
        ]);
        return [`switch ${this.read(tag)} {`, ...arms, '}', 'return value'];
      }
    }
  }

  protected writeSum(shape: Sum): string[] {
    const { type, tag, cases } = shape;
    switch (type.kind) {
      case 'option':
      case 'result':
        return [
          this.write({ ...tag, type: { kind: 'bool' } }, FIELDS[type.kind].tag),
          ...branches(shape, type.kind, (payload, field) => this.write(payload, field)),
        ];
      case 'variant':
        return [
          `switch ${cases.some(({ payload }) => payload) ? 'value := ' : ''}value.(type) {`,
          ...cases.flatMap(({ label, index, payload }) => [
            `case ${this.#names.of(label)}:`,
            ...indented([
              this.writeTag(shape, index),
              ...(payload ? [this.write(payload, 'value.Value')] : []),
            ]),
          ]),
          'default:',
          `\tpanic("gims: a ${this.#names.of(type)} must be one of its cases, and not nil or a pointer")`,
          '}',
        ];
    }
  }

  protected readSequence({ type, address, count, item, itemSize }: Sequence): string[] {
    const extent = `${this.read(address)}, ${this.read(count)}`;
    const itemByItem = (key: string | undefined, held: string | undefined): string[] => [
      `start, count := ${extent}`,
      `value = make(${this.#names.type(type)}, count)`,
      ...block('for index := range uintptr(count)', [
        `item := unsafe.Add(pointerTo(start), index*${itemSize})`,
        `value[${key}] = ${held}`,
      ]),
      'return value',
    ];
    switch (type.kind) {
      case 'string':
        return [`return string(view[byte](${extent}))`];
      case 'list':
        if (!isPlain(item.type)) return itemByItem('index', this.read(item));
        return [`return ${this.helpers.use('clone')}(view[${this.#plain(item.type)}](${extent}))`];
      case 'map': {
        const [key, held] = membersAt(item).map((member) => this.read(member));
        return itemByItem(key, held);
      }
    }
  }

  protected writeSequence({ type, address, count, item, itemSize, itemAlign }: Sequence): string[] {
    const point = (start: string): string[] => [
      this.write(address, start),
      this.write(count, 'uint32(len(value))'),
    ];
    const itemByItem = (loop: string, writes: readonly string[]): string[] => [
      `start := allocate(uintptr(len(value))*${itemSize}, ${itemAlign})`,
      ...point('addressOf(start)'),
      ...block(loop, [`item := unsafe.Add(start, index*${itemSize})`, ...writes]),
    ];
    switch (type.kind) {
      case 'string':
        return point(`${this.helpers.use('lendString')}(value)`);
      case 'list':
        if (!isPlain(item.type))
          return itemByItem('for index := range value', [this.write(item, 'value[index]')]);
        this.#plain(item.type);
        return point(`${this.helpers.use('lend')}(value)`);
      case 'map': {
        const keys = this.helpers.use(resolve(type.key).kind === 'bool' ? 'boolKeys' : 'sortedKeys');
        const writes = membersAt(item).map((member) =>
          this.write(member, member.index ? 'value[key]' : 'key'),
        );
        return itemByItem(`for index, key := range ${keys}(value)`, writes);
      }
    }
  }

  protected readCString({ address }: CString): string[] {
    return [`return ${this.helpers.use('readCString')}(${this.read(address)})`];
  }

  protected writeCString({ address }: CString): string[] {
    return [this.write(address, `${this.helpers.use('writeCString')}(value)`)];
  }
}
