import { layoutOf, type SequenceLayout, type SumLayout } from '../../../spec/layout.js';
import type { Type } from '../../../spec/model.js';
import { pascalCase } from '../../../spec/names.js';
import { perType, resolve, type ResolvedType } from '../../../spec/types.js';
import { Scope } from '../shared/scope.js';
import {
  carrierOf,
  countSpot,
  inMemory,
  isScalarForm,
  isSignExtended,
  memberSpot,
  payloadSpot,
  unsignedOf,
  verbOf,
  type Converter,
  type Dialect,
  type Spot,
} from '../shared/shims.js';
import { stemOf, typeNamer } from '../shared/type-names.js';
import { fieldName, type Names } from './names.js';

const U32: Type = { kind: 'u32' };

const address = ({ base, offset }: Spot): string => (offset ? `unsafe.Add(${base}, ${offset})` : base);

const carrierOfScalar = (scalar: Type): Type => carrierOf(layoutOf(scalar).flat?.[0] ?? 'i32');

/** Whether Go lays the type out as the Canonical ABI does, so that it needs no converting in memory. */
export const isPlain: (type: Type) => boolean = perType((type) => {
  const layout = layoutOf(type);
  return layout.form === 'product'
    ? layout.members.every((member) => isPlain(member.type))
    : isScalarForm(type);
});

const isDirect = (type: Type, spot: Spot): boolean =>
  spot.medium === 'memory' ? isPlain(type) : isScalarForm(type);

/** Spells the steps of a call, and the function that converts each type. */
export class Go implements Dialect {
  readonly hold = 'hold()';
  readonly release = 'release()';
  readonly releaseOnExit = 'defer release()';
  readonly handOver = 'handOver()';
  readonly #names: Names;
  readonly #stemOf = typeNamer((type) => pascalCase(stemOf(type)), new Scope());

  constructor(names: Names) {
    this.#names = names;
  }

  local = (name: string, value: string): string => `${name} := ${value}`;
  statement = (expression: string): string => expression;
  allocate = (size: number, align: number): string => `allocate(${size}, ${align})`;
  addressFromCore = (core: string): string => `pointerTo(${core})`;
  addressToCore = (pointer: string): string => `addressOf(${pointer})`;
  openSlots = (count: number): string[] => [`slots := unsafe.Pointer(new([${count}]uint64))`];

  scalarFromCore(type: Type, core: string): string {
    return resolve(type).kind === 'bool' ? `${core} != 0` : this.#cast(core, carrierOfScalar(type), type);
  }

  scalarToCore(type: Type, value: string): string {
    return resolve(type).kind === 'bool' ? `bit(${value})` : this.#cast(value, type, carrierOfScalar(type));
  }

  read(type: Type, spot: Spot): string {
    if (!isDirect(type, spot)) return `${this.#nameOf(type, 'read', spot)}(${address(spot)})`;
    if (resolve(type).kind === 'bool') return `*(*uint8)(${address(spot)}) != 0`;
    return `*(*${this.#names.resolved(type)})(${address(spot)})`;
  }

  write(type: Type, spot: Spot, value: string): string {
    if (!isDirect(type, spot)) return `${this.#nameOf(type, 'write', spot)}(${address(spot)}, ${value})`;
    if (spot.medium === 'memory') return `*(*${this.#names.resolved(type)})(${address(spot)}) = ${value}`;
    if (isSignExtended(type)) return `*(*int64)(${address(spot)}) = int64(${value})`;
    return `*(*${this.#names.type(carrierOfScalar(type))})(${address(spot)}) = ${this.scalarToCore(type, value)}`;
  }

  converter({ type, action, medium }: Converter): { head: string; body: string[] } {
    const at: Spot = { medium, base: 'at', offset: 0 };
    const name = this.#nameOf(type, action, at);
    const spelled = this.#names.type(type);
    return action === 'read'
      ? {
          head: `${name}(at unsafe.Pointer) (value ${spelled})`,
          body: [...this.#reader(type, at), 'return value'],
        }
      : { head: `${name}(at unsafe.Pointer, value ${spelled})`, body: this.#writer(type, at) };
  }

  #cast(value: string, from: Type, to: Type): string {
    return resolve(from).kind === resolve(to).kind ? value : `${this.#names.resolved(to)}(${value})`;
  }

  #nameOf(type: Type, action: Converter['action'], spot: Spot): string {
    return verbOf(action, spot.medium) + this.#stemOf(resolve(type));
  }

  /** Each member of a record or tuple, with the expression for it in `value`. */
  #members(type: Type, at: Spot): { type: Type; spot: Spot; field: string }[] {
    const layout = layoutOf(type);
    const fields = type.kind === 'record' ? type.fields.map(fieldName) : [];
    return (layout.form === 'product' ? layout.members : []).map((member, index) => ({
      type: member.type,
      spot: memberSpot(at, member),
      field: `value.${fields[index] ?? `Item${index}`}`,
    }));
  }

  #reader(type: ResolvedType, at: Spot): string[] {
    const layout = layoutOf(type);
    switch (layout.form) {
      case 'sum':
        return this.#sumReader(type, layout, at);
      case 'sequence':
        return this.#sequenceReader(type, layout, at);
      case 'cstring':
        return [`value = readCString(${this.read(U32, at)})`];
      default:
        return this.#members(type, at).map((each) => `${each.field} = ${this.read(each.type, each.spot)}`);
    }
  }

  #sequenceReader(type: ResolvedType, { element }: SequenceLayout, at: Spot): string[] {
    const extent = `${this.read(U32, at)}, ${this.read(U32, countSpot(at))}`;
    if (type.kind === 'string') return [`value = string(view[byte](${extent}))`];
    if (type.kind === 'list' && isPlain(element))
      return [`value = clone(view[${this.#names.type(element)}](${extent}))`];
    const item = inMemory('item');
    const [key, held] =
      type.kind === 'map' ? this.#members(element, item).map((each) => this.read(each.type, each.spot)) : [];
    return [
      `start, count := ${extent}`,
      `value = make(${this.#names.type(type)}, count)`,
      'for index := range uintptr(count) {',
      `\titem := unsafe.Add(pointerTo(start), index*${layoutOf(element).size})`,
      `\tvalue[${key ?? 'index'}] = ${held ?? this.read(element, item)}`,
      '}',
    ];
  }

  #sumReader(type: ResolvedType, layout: SumLayout, at: Spot): string[] {
    const tag = this.read(unsignedOf(layout.tagSize), at);
    const payloads = layout.payloads.map((payload) => payload && this.read(payload, payloadSpot(at, layout)));
    if (type.kind === 'variant') {
      const cases = type.cases.flatMap((each, index) => [
        `case ${index}:`,
        `\tvalue = ${this.#names.of(each)}{${payloads[index] ?? ''}}`,
      ]);
      return [`switch ${tag} {`, ...cases, '}'];
    }
    return [
      `value.${type.kind === 'option' ? 'IsSome' : 'IsErr'} = ${tag} != 0`,
      ...branches(type, payloads, (field, read) => `${field} = ${read}`),
    ];
  }

  #writer(type: ResolvedType, at: Spot): string[] {
    const layout = layoutOf(type);
    switch (layout.form) {
      case 'sum':
        return this.#sumWriter(type, layout, at);
      case 'sequence':
        return this.#sequenceWriter(type, layout, at);
      case 'cstring':
        return [this.write(U32, at, 'writeCString(value)')];
      default:
        return this.#members(type, at).map((each) => this.write(each.type, each.spot, each.field));
    }
  }

  #sequenceWriter(type: ResolvedType, { element }: SequenceLayout, at: Spot): string[] {
    const point = (start: string): string[] => [
      this.write(U32, at, start),
      this.write(U32, countSpot(at), 'uint32(len(value))'),
    ];
    if (type.kind === 'string') return point('lendString(value)');
    if (type.kind === 'list' && isPlain(element)) return point('lend(value)');
    const { size, align } = layoutOf(element);
    const item = inMemory('item');
    const keys = type.kind === 'map' && resolve(type.key).kind === 'bool' ? 'boolKeys' : 'sortedKeys';
    const writes =
      type.kind === 'map'
        ? this.#members(element, item).map((each, index) =>
            this.write(each.type, each.spot, index === 0 ? 'key' : 'value[key]'),
          )
        : [this.write(element, item, 'value[index]')];
    return [
      `start := allocate(uintptr(len(value))*${size}, ${align})`,
      ...point('addressOf(start)'),
      type.kind === 'map' ? `for index, key := range ${keys}(value) {` : 'for index := range value {',
      `\titem := unsafe.Add(start, index*${size})`,
      ...writes.map((line) => `\t${line}`),
      '}',
    ];
  }

  #sumWriter(type: ResolvedType, layout: SumLayout, at: Spot): string[] {
    const payload = (carried: Type, value: string): string =>
      this.write(carried, payloadSpot(at, layout), value);
    if (type.kind !== 'variant') {
      return [
        this.write({ kind: 'bool' }, at, type.kind === 'option' ? 'value.IsSome' : 'value.IsErr'),
        ...branches(type, layout.payloads, (field, carried) => payload(carried, field)),
      ];
    }
    const cases = type.cases.flatMap((each, index) => [
      `case ${this.#names.of(each)}:`,
      `\t${this.write(unsignedOf(layout.tagSize), at, String(index))}`,
      ...(each.type ? [`\t${payload(each.type, 'value.Value')}`] : []),
    ]);
    return [
      `switch ${type.cases.some((each) => each.type) ? 'value := ' : ''}value.(type) {`,
      ...cases,
      'default:',
      `\tpanic("gims: a ${this.#names.of(type)} must be one of its cases, and not nil or a pointer")`,
      '}',
    ];
  }
}

/** An `if` for each side of an option or result that carries something. */
function branches<Side>(
  type: Type,
  sides: readonly (Side | undefined)[],
  statement: (field: string, side: Side) => string,
): string[] {
  return sides.flatMap((side, index) => {
    if (side === undefined) return [];
    const isErr = type.kind === 'result' && index === 1;
    const condition = type.kind === 'option' ? 'value.IsSome' : isErr ? 'value.IsErr' : '!value.IsErr';
    return [`if ${condition} {`, `\t${statement(isErr ? 'value.Err' : 'value.Value', side)}`, '}'];
  });
}
