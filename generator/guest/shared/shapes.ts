// Takes a value apart, one level down: each part with its type, its name and where it lies.
import { layoutOf, type Layout } from '../../../spec/layout.js';
import type {
  EnumType,
  FlagsType,
  HandleType,
  ListType,
  MapType,
  Named,
  OptionType,
  RecordType,
  ResultType,
  ScalarType,
  TupleType,
  Type,
  VariantType,
} from '../../../spec/model.js';
import { isScalar, resolve } from '../../../spec/types.js';
import { startOf, U32, unsignedOf, within, type Located, type Location } from './locations.js';

/** A record's field, or a tuple's `item0`, `item1`… */
export interface Member extends Located {
  readonly label: Named;
  readonly index: number;
}

/** A variant's case, or one of `none` and `some`, or of `ok` and `err`. Its `index` is its tag. */
export interface Case {
  readonly label: Named;
  readonly index: number;
  readonly payload: Located | undefined;
}

export interface Scalar {
  readonly form: 'scalar';
  readonly type: ScalarType | EnumType | FlagsType;
}

export interface Product {
  readonly form: 'product';
  readonly type: RecordType | TupleType;
  readonly members: readonly Member[];
}

export interface Sum {
  readonly form: 'sum';
  readonly type: OptionType | ResultType | VariantType;
  readonly tag: Located;
  readonly cases: readonly Case[];
}

export interface Sequence {
  readonly form: 'sequence';
  readonly type: { readonly kind: 'string' } | ListType | MapType;
  readonly address: Located;
  readonly count: Located;
  /** Any one item, at the address in a variable called `item`. */
  readonly item: Located;
  readonly itemSize: number;
  readonly itemAlign: number;
}

export interface CString {
  readonly form: 'cstring';
  readonly address: Located;
}

/** resources.ts says what the number means for each kind of handle. */
export interface Handle {
  readonly form: 'handle';
  readonly type: HandleType;
}

export type Shape = Scalar | Product | Sum | Sequence | CString | Handle;

export function shapeOf(written: Type, at: Location = startOf('at')): Shape {
  const type = resolve(written);
  if (isScalar(type)) return { form: 'scalar', type };
  switch (type.kind) {
    case 'enum':
    case 'flags':
      return { form: 'scalar', type };
    case 'record':
      return { form: 'product', type, members: membersAt({ type, at }, type.fields) };
    case 'tuple':
      return { form: 'product', type, members: membersAt({ type, at }) };
    case 'option':
      return sum(type, at, [{ name: 'none' }, { name: 'some' }]);
    case 'result':
      return sum(type, at, [{ name: 'ok' }, { name: 'err' }]);
    case 'variant':
      return sum(type, at, type.cases);
    case 'string':
      return sequence({ kind: 'string' }, at);
    case 'list':
    case 'map':
      return sequence(type, at);
    case 'cstring':
      return { form: 'cstring', address: { type: U32, at } };
    case 'own':
    case 'borrow':
      return { form: 'handle', type };
  }
}

function layoutAs<Form extends Layout['form']>(form: Form, type: Type): Extract<Layout, { form: Form }> {
  const layout = layoutOf(type);
  if (layout.form !== form) throw new Error(`a ${type.kind} is no ${form}`);
  return layout as Extract<Layout, { form: Form }>;
}

/** The members of a record or tuple. Those of a map's item are its key and its value. */
export function membersAt({ type, at }: Located, labels: readonly Named[] = []): Member[] {
  return layoutAs('product', type).members.map((member, index) => ({
    type: member.type,
    at: within(at, member),
    label: labels[index] ?? { name: `item${index}` },
    index,
  }));
}

function sum(type: Sum['type'], at: Location, labels: readonly Named[]): Sum {
  const { tagSize, payloadOffset, payloads } = layoutAs('sum', type);
  const payloadAt = within(at, { offset: payloadOffset, slot: 1 });
  const cases = labels.map((label, index) => {
    const payload = payloads[index];
    return { label, index, payload: payload && { type: payload, at: payloadAt } };
  });
  return { form: 'sum', type, tag: { type: unsignedOf(tagSize), at }, cases };
}

function sequence(type: Sequence['type'], at: Location): Sequence {
  const { element } = layoutAs('sequence', type);
  return {
    form: 'sequence',
    type,
    address: { type: U32, at },
    count: { type: U32, at: within(at, { offset: layoutOf(U32).size, slot: 1 }) },
    item: { type: element, at: startOf('item') },
    itemSize: layoutOf(element).size,
    itemAlign: layoutOf(element).align,
  };
}

/** The cases that carry something. */
export const casesWithPayloads = ({ cases }: Sum): (Case & { payload: Located })[] =>
  cases.flatMap(({ payload, ...rest }) => (payload ? { ...rest, payload } : []));

/** Whether the type is one core value that a cast converts: a number, `bool`, `char`, enum or flags. */
export function isScalarForm(type: Type): boolean {
  switch (layoutOf(type).form) {
    case 'scalar':
      return true;
    case 'product':
    case 'sum':
    case 'sequence':
    case 'cstring':
    case 'handle':
      return false;
  }
}

/** Whether the type becomes a core value with no need of slots. */
export const isConvertible = (type: Type): boolean => isScalarForm(type) || layoutOf(type).form === 'handle';

/** A name for each core value that carries the value called `name`, such as `user.name.count`. */
export function flatNames(name: string, type: Type): string[] {
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'scalar':
    case 'cstring':
    case 'handle':
      return [name];
    case 'product':
      return shape.members.flatMap((member) => flatNames(`${name}.${member.label.name}`, member.type));
    case 'sum': {
      const [only, ...others] = casesWithPayloads(shape);
      const payloads =
        only && others.length === 0
          ? flatNames(`${name}.${only.label.name}`, only.payload.type)
          : (layoutOf(type).flat ?? []).slice(1).map((_, index) => `${name}.payload${index}`);
      return [`${name}.tag`, ...payloads];
    }
    case 'sequence':
      return [`${name}.address`, `${name}.count`];
  }
}
