// What a value of each type is in JavaScript. The bindings, `gims run` and `gims diff` all go by this.
import type { Case, EnumType, Field, FlagsType, HandleType, NumberKind, Type } from './model.js';
import { isNumber, perType, resolve } from './types.js';

export interface TaggedCase extends Case {
  /** A result always has `val`, so that both of its cases have one shape. */
  readonly hasVal: boolean;
}

/** `{ tag, val }`. */
export interface TaggedShape {
  readonly is: 'tagged';
  /** As input, an option may also be `null` or `undefined`. */
  readonly kind: 'variant' | 'result' | 'option';
  /** In the order of their tags on the wire. */
  readonly cases: readonly TaggedCase[];
}

export type HostShape =
  | { readonly is: 'boolean' }
  | { readonly is: 'number'; readonly kind: Exclude<NumberKind, 'i64' | 'u64'> }
  | { readonly is: 'bigint'; readonly kind: 'i64' | 'u64' }
  | { readonly is: 'string'; readonly kind: 'char' | 'string' | 'cstring' }
  /** The name of a case. */
  | { readonly is: 'enum'; readonly type: EnumType }
  /** An object of booleans. */
  | { readonly is: 'flags'; readonly type: FlagsType }
  | { readonly is: 'record'; readonly fields: readonly Field[] }
  | { readonly is: 'tuple'; readonly items: readonly Type[] }
  | { readonly is: 'typed array'; readonly kind: NumberKind }
  | { readonly is: 'array'; readonly element: Type }
  | { readonly is: 'map'; readonly key: Type; readonly value: Type }
  /** The value itself, or `undefined`. */
  | { readonly is: 'optional'; readonly value: Type }
  /** One of a resource's. */
  | { readonly is: 'object'; readonly handle: HandleType }
  | TaggedShape;

export const hostShapeOf: (type: Type) => HostShape = perType((written): HostShape => {
  const type = resolve(written);
  switch (type.kind) {
    case 'bool':
      return { is: 'boolean' };
    case 'i8':
    case 'u8':
    case 'i16':
    case 'u16':
    case 'i32':
    case 'u32':
    case 'f32':
    case 'f64':
      return { is: 'number', kind: type.kind };
    case 'i64':
    case 'u64':
      return { is: 'bigint', kind: type.kind };
    case 'char':
    case 'string':
    case 'cstring':
      return { is: 'string', kind: type.kind };
    case 'enum':
      return { is: 'enum', type };
    case 'flags':
      return { is: 'flags', type };
    case 'record':
      return { is: 'record', fields: type.fields };
    case 'tuple':
      return { is: 'tuple', items: type.items };
    case 'list': {
      const element = resolve(type.element);
      return isNumber(element)
        ? { is: 'typed array', kind: element.kind }
        : { is: 'array', element: type.element };
    }
    case 'map':
      return { is: 'map', key: type.key, value: type.value };
    case 'option':
      // An option of an option needs tags, or none and some(none) would both be `undefined`.
      if (!isOption(type.value)) return { is: 'optional', value: type.value };
      return tagged('option', [
        { name: 'none', hasVal: false },
        { name: 'some', type: type.value, hasVal: true },
      ]);
    case 'result':
      return tagged('result', [
        { name: 'ok', type: type.ok, hasVal: true },
        { name: 'err', type: type.err, hasVal: true },
      ]);
    case 'variant':
      return tagged(
        'variant',
        type.cases.map((each) => ({ ...each, hasVal: each.type !== undefined })),
      );
    case 'own':
    case 'borrow':
      return { is: 'object', handle: type };
  }
});

function tagged(kind: TaggedShape['kind'], cases: readonly TaggedCase[]): TaggedShape {
  return { is: 'tagged', kind, cases };
}

/** The host may leave out a value of such a type. */
export function isOption(type: Type): boolean {
  return resolve(type).kind === 'option';
}

/** Whether the type's values are strings. */
export function isText(type: Type): boolean {
  const { is } = hostShapeOf(type);
  return is === 'string' || is === 'enum';
}
