// The parts of a value, as both the host and the wire see them.
import { hostShapeOf } from '../../spec/host-shape.js';
import { layoutOf, type Member, type ProductLayout } from '../../spec/layout.js';
import type { NumberKind, Type } from '../../spec/model.js';
import { pascalCase } from '../../spec/names.js';
import { isNumber, resolve } from '../../spec/types.js';
import { quote } from '../text.js';
import { plus } from './code.js';
import { keyOf } from './names.js';

export interface HostMember extends Member {
  /** A field's key or an item's index. */
  readonly key: string | number;
}

/** `layout` is that of `type`, a record or a tuple. */
export function membersOf(type: Type, layout: ProductLayout): HostMember[] {
  const shape = hostShapeOf(type);
  return layout.members.map((member, index) => {
    const field = shape.is === 'record' ? shape.fields[index] : undefined;
    return { ...member, key: field ? keyOf(field) : index };
  });
}

/** Reads a member of a host value. */
export function access(value: string, key: string | number): string {
  if (typeof key === 'number') return `${value}[${key}]`;
  return key in Object.prototype ? `abi.field(${value}, ${quote(key)})` : `${value}.${key}`;
}

/** The name of a variable for a part of the value called `name`, which may be empty. */
export function partName(name: string, part: string | number): string {
  const word = typeof part === 'number' ? `item${part}` : part;
  return name === '' ? word : name + pascalCase(word);
}

/** A name for each flat value of the value called `name`: `messagePointer`, `messageLength`. */
export function flatNames(type: Type, name: string): string[] {
  const layout = layoutOf(type);
  switch (layout.form) {
    case 'scalar':
      return [name];
    case 'handle':
      return [partName(name, 'handle')];
    case 'cstring':
      return [partName(name, 'pointer')];
    case 'sequence':
      return [partName(name, 'pointer'), partName(name, 'length')];
    case 'product':
      return membersOf(type, layout).flatMap((member) => flatNames(member.type, partName(name, member.key)));
    case 'sum': {
      const [only, ...others] = layout.payloads.filter((payload) => payload !== undefined);
      const shared = (layout.flat ?? []).slice(1).map((_, slot) => partName(name, `slot${slot + 1}`));
      return [
        partName(name, 'tag'),
        ...(only && others.length === 0 ? flatNames(only, partName(name, 'value')) : shared),
      ];
    }
  }
}

/** The typed array through which a scalar, or a tag of `size` bytes, is stored. */
export function viewOf(stored: Type | number): NumberKind {
  if (typeof stored === 'number') return `u${stored * 8}` as NumberKind;
  const type = resolve(stored);
  return isNumber(type) ? type.kind : viewOf(layoutOf(type).size);
}

/** The element of `view` at a byte address, which is known to be aligned and in bounds. */
export function cell(view: NumberKind, base: string, offset: number): string {
  const shift = Math.log2(layoutOf({ kind: view }).size);
  const address = plus(base, offset);
  if (shift === 0) return `memory.${view}[${address}]`;
  return `memory.${view}[${/^\w+$/.test(address) ? address : `(${address})`} >>> ${shift}]`;
}

/** `count` times `size`. */
export function times(count: string, size: number): string {
  return size === 1 ? count : `${count} * ${size}`;
}

/** The address of element `i` of a list at `start`. */
export function elementAddress(element: Type): string {
  return `start + ${times('i', layoutOf(element).size)}`;
}

/** The index of the list at `start` in the typed array for its elements. */
export function firstIndex(element: Type): string {
  const { size } = layoutOf(element);
  return size === 1 ? 'start' : `start / ${size}`;
}

export const MEMORY = ['memory', 'abi.GuestMemory'] as const;
