// Values in memory need no conversion. Flat ones pass through an array of 64-bit slots.
import type { Type } from '../../../spec/model.js';
import { resolve } from '../../../spec/types.js';
import { Converters, type Converter } from '../shared/converters.js';
import { Helpers } from '../shared/helpers.js';
import { SLOT_SIZE, type Located } from '../shared/locations.js';
import type { CString, Product, Sequence, Sum } from '../shared/shapes.js';
import { stemOf } from '../shared/type-names.js';
import { declarator, prototype } from './format.js';
import type { Names } from './names.js';
import { fieldsOf, itemTypeOf, onPayload, tagOf } from './structs.js';

const slot = ({ at }: Located): string => `${at.base}[${at.offset / SLOT_SIZE}]`;

const slotsFrom = ({ at }: Located): string =>
  at.offset ? `${at.base} + ${at.offset / SLOT_SIZE}` : at.base;

export class CConverters extends Converters {
  readonly helpers = new Helpers<'gims_bits'>();
  readonly #names: Names;

  constructor(names: Names) {
    super();
    this.#names = names;
  }

  protected readonly isPlain = (): boolean => true;
  protected readonly hasLentForm = (): boolean => false;

  protected get(value: Located): string {
    const { medium, base, param } = value.at;
    // An export is given a pointer to its parameters, while an import declares them itself.
    if (medium === 'memory') return param ? `${base}->${param}` : base;
    const { kind } = resolve(value.type);
    if (kind !== 'f32' && kind !== 'f64') return this.cast(slot(value), { kind: 'u64' }, value.type);
    const bits = kind === 'f32' ? `(uint32_t)${slot(value)}` : slot(value);
    return `(${this.helpers.use('gims_bits')}){.of_${kind} = ${bits}}.${kind}`;
  }

  protected put(target: Located, value: string): string {
    const { medium, base, param } = target.at;
    if (medium === 'memory') return `${param ? `${base}.${param}` : base} = ${value};`;
    const { kind } = target.type;
    if (kind !== 'f32' && kind !== 'f64')
      return `${slot(target)} = ${kind === 'i64' ? '(uint64_t)' : ''}${value};`;
    return `${slot(target)} = (${this.helpers.use('gims_bits')}){.${kind} = ${value}}.of_${kind};`;
  }

  protected cast(value: string, from: Type, to: Type): string {
    const spelled = this.#names.type(resolve(to));
    return this.#names.type(from) === spelled ? value : `(${spelled})${value}`;
  }

  protected newName(verb: string, type: Type): string {
    return this.#names.claim(`${verb}_${stemOf(type)}`);
  }

  protected readerHead({ name, type }: Converter): string {
    return prototype(`static ${this.#names.type(type)}`, name, ['const uint64_t *at']);
  }

  protected writerHead({ name, type }: Converter): string {
    return prototype('static void', name, ['uint64_t *at', declarator(this.#names.lentType(type), 'value')]);
  }

  protected callReader({ name }: Converter, value: Located): string {
    return `${name}(${slotsFrom(value)})`;
  }

  protected callWriter({ name }: Converter, target: Located, value: string): string {
    return `${name}(${slotsFrom(target)}, ${value});`;
  }

  #built(type: Type, assignments: readonly string[]): string[] {
    return [`${this.#names.type(type)} value = {0};`, ...assignments, 'return value;'];
  }

  protected readProduct(shape: Product): string[] {
    const assignments = fieldsOf(shape).map((field) => `value.${field.name} = ${this.read(field)};`);
    return this.#built(shape.type, assignments);
  }

  protected writeProduct(shape: Product): string[] {
    return fieldsOf(shape).map((field) => this.write(field, `value.${field.name}`));
  }

  protected readSum(shape: Sum): string[] {
    const tag = tagOf(shape);
    return this.#built(shape.type, [
      `value.${tag.name} = ${this.read(tag)};`,
      ...onPayload(shape, 'value.', this.#names, (payload, path) => [`${path} = ${this.read(payload)};`]),
    ]);
  }

  protected writeSum(shape: Sum): string[] {
    const tag = tagOf(shape);
    return [
      this.write(tag, `value.${tag.name}`),
      ...onPayload(shape, 'value.', this.#names, (payload, path) => [this.write(payload, path)]),
    ];
  }

  protected readSequence(shape: Sequence): string[] {
    return this.#built(shape.type, [
      `value.ptr = (${itemTypeOf(shape, this.#names)} *)(uintptr_t)${slot(shape.address)};`,
      `value.len = (size_t)${slot(shape.count)};`,
    ]);
  }

  protected writeSequence({ address, count }: Sequence): string[] {
    return [`${slot(address)} = (uintptr_t)value.ptr;`, `${slot(count)} = value.len;`];
  }

  protected readCString({ address }: CString): string[] {
    return [`return (char *)(uintptr_t)${slot(address)};`];
  }

  protected writeCString({ address }: CString): string[] {
    return [`${slot(address)} = (uintptr_t)value;`];
  }
}
