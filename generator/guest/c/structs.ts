// The members of the struct for each shape. On wasm32 these structs have the Canonical ABI's own layout.
import type { MapType } from '../../../spec/model.js';
import type { Located } from '../shared/locations.js';
import { casesWithPayloads, type Product, type Sequence, type Sum } from '../shared/shapes.js';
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

export const fieldsOf = ({ type, members }: Product): Part[] =>
  members.map((member) => ({
    ...member,
    name: type.kind === 'tuple' ? `f${member.index}` : fieldName(member.label),
    doc: member.label.doc,
  }));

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

/** An option's payload is `val`, and any other is in a union of that name. */
export const payloadsOf = (shape: Sum): Payload[] =>
  casesWithPayloads(shape).map(({ label, index, payload }) =>
    shape.type.kind === 'option'
      ? { ...payload, index, name: 'val', path: 'val' }
      : { ...payload, index, name: fieldName(label), path: `val.${fieldName(label)}` },
  );

/** Runs the statements that `action` gives for whichever payload the tag selects. `whole` ends in `.` or `->`. */
export function onPayload(
  shape: Sum,
  whole: string,
  names: Names,
  action: (payload: Payload, path: string) => string[],
): string[] {
  const { type } = shape;
  const tag = whole + tagOf(shape).name;
  return payloadsOf(shape).flatMap((payload) => {
    const { index } = payload;
    const test = type.kind === 'variant' ? `${tag} == ${names.member(type, index)}` : index ? tag : `!${tag}`;
    const body = action(payload, whole + payload.path);
    return body.length > 0 ? block(`if (${test})`, body) : [];
  });
}
