// The members of the struct for each shape. On wasm32 these structs have the Canonical ABI's own layout.
import type { HandleType, MapType, Type } from '../../../spec/model.js';
import type { Located } from '../shared/locations.js';
import { isGuests } from '../shared/resources.js';
import {
  casesWithPayloads,
  shapeOf,
  type Member,
  type Product,
  type Sequence,
  type Sum,
} from '../shared/shapes.js';
import { block } from './format.js';
import { fieldName, type Names } from './names.js';

export interface Part extends Located {
  readonly name: string;
  readonly doc?: string | undefined;
}

export interface Payload extends Part {
  readonly index: number;
  /** The way from the whole value to the payload. */
  readonly path: string;
}

export const memberName = ({ type }: Product, { label, index }: Member): string =>
  ({ record: fieldName(label), tuple: `f${index}` })[type.kind];

export const fieldsOf = (shape: Product): Part[] =>
  shape.members.map((member) => ({ ...member, name: memberName(shape, member), doc: member.label.doc }));

/** The members of one item of a map. */
export const entryOf = ({ key, value }: MapType): Omit<Part, 'at'>[] => [
  { name: 'key', type: key },
  { name: 'value', type: value },
];

export function itemTypeOf({ type }: Sequence, names: Names): string {
  switch (type.kind) {
    case 'string':
      return 'char';
    case 'list':
      return names.type(type.element);
    case 'map':
      return names.helper('entry_t', type);
  }
}

/** A borrow of the guest's own object is its address. Every other handle is a struct, so that types cannot be mixed up. */
export const isPointer = ({ kind, resource }: HandleType): boolean => kind === 'borrow' && isGuests(resource);

export function tagOf({ type, tag }: Sum): Part {
  switch (type.kind) {
    case 'option':
      return { ...tag, name: 'is_some', type: { kind: 'bool' } };
    case 'result':
      return { ...tag, name: 'is_err', type: { kind: 'bool' } };
    case 'variant':
      return { ...tag, name: 'tag' };
  }
}

/** Whether the payloads are in a union called `val`. An option's one payload is `val` itself. */
export const HAS_UNION: Record<Sum['type']['kind'], boolean> = { option: false, result: true, variant: true };

export const payloadsOf = (shape: Sum): Payload[] =>
  casesWithPayloads(shape).map(({ label, index, payload }) =>
    HAS_UNION[shape.type.kind]
      ? { ...payload, index, name: fieldName(label), path: `val.${fieldName(label)}` }
      : { ...payload, index, name: 'val', path: 'val' },
  );

function isCase({ type }: Sum, tag: string, index: number, names: Names): string {
  switch (type.kind) {
    case 'option':
    case 'result':
      return index === 0 ? `!${tag}` : tag;
    case 'variant':
      return `${tag} == ${names.member(type, index)}`;
  }
}

/** Runs the statements that `action` gives for whichever payload the tag selects. `whole` ends in `.` or `->`. */
export function onPayload(
  shape: Sum,
  whole: string,
  names: Names,
  action: (payload: Payload, path: string) => string[],
): string[] {
  const tag = whole + tagOf(shape).name;
  return payloadsOf(shape).flatMap((payload) => {
    const body = action(payload, whole + payload.path);
    return body.length > 0 ? block(`if (${isCase(shape, tag, payload.index, names)})`, body) : [];
  });
}

/** Runs the statements that `action` gives for each part of `*value`, one level down. */
export function onParts(type: Type, names: Names, action: (part: Type, path: string) => string[]): string[] {
  if (type.kind === 'alias') return action(type.target, '*value');
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'product':
      return fieldsOf(shape).flatMap((field) => action(field.type, `value->${field.name}`));
    case 'sum':
      return onPayload(shape, 'value->', names, (payload, path) => action(payload.type, path));
    case 'sequence': {
      const each =
        shape.type.kind === 'map'
          ? entryOf(shape.type).flatMap((part) => action(part.type, `value->ptr[index].${part.name}`))
          : action(shape.item.type, 'value->ptr[index]');
      return each.length > 0 ? block('for (size_t index = 0; index < value->len; index++)', each) : [];
    }
    case 'scalar':
    case 'cstring':
    case 'handle':
      return [];
  }
}
