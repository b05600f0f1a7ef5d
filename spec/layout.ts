// The Canonical ABI, described once: how each type lies in memory and in flat core values.
import type { HandleType, ScalarKind, Type } from './model.js';
import { childrenOf, isScalar, perType, resolve } from './types.js';

export type CoreType = 'i32' | 'i64' | 'f32' | 'f64';

export const MAX_FLAT_PARAMS = 16;

interface Extent {
  readonly size: number;
  readonly align: number;
  /** The core values that carry the type, or `undefined` if it takes more than 16 and so is never flat. */
  readonly flat: readonly CoreType[] | undefined;
  /** Whether a value may point at further memory. */
  readonly hasPointers: boolean;
  /** Whether a value, or the memory that it points at, may hold a handle. */
  readonly hasHandles: boolean;
}

export interface Member {
  readonly type: Type;
  /** Bytes from the start of the value. */
  readonly offset: number;
  /** Index of the member's first flat value; meaningful only if the whole is flat. */
  readonly slot: number;
}

/** One core value: a number, `bool`, `char`, enum or flags. */
export interface ScalarLayout extends Extent {
  readonly form: 'scalar';
}

/** A record or tuple. */
export interface ProductLayout extends Extent {
  readonly form: 'product';
  readonly members: readonly Member[];
}

/** A variant, option (none, some) or result (ok, err). Flat, the tag is slot 0 and payloads start at 1. */
export interface SumLayout extends Extent {
  readonly form: 'sum';
  readonly tagSize: number;
  readonly payloadOffset: number;
  readonly payloads: readonly (Type | undefined)[];
}

/** A pointer and a count: a list, a string (of `u8`) or a map (of key-value tuples). */
export interface SequenceLayout extends Extent {
  readonly form: 'sequence';
  readonly element: Type;
}

/** A pointer to NUL-terminated bytes. */
export interface CStringLayout extends Extent {
  readonly form: 'cstring';
}

/** An index into the instance's handle table, or a representation where a guest is lent its own resource. */
export interface HandleLayout extends Extent {
  readonly form: 'handle';
  readonly handle: HandleType;
}

export type Layout = ScalarLayout | ProductLayout | SumLayout | SequenceLayout | CStringLayout | HandleLayout;

const SCALARS: Record<ScalarKind, readonly [size: number, core: CoreType]> = {
  bool: [1, 'i32'],
  i8: [1, 'i32'],
  u8: [1, 'i32'],
  i16: [2, 'i32'],
  u16: [2, 'i32'],
  i32: [4, 'i32'],
  u32: [4, 'i32'],
  char: [4, 'i32'],
  i64: [8, 'i64'],
  u64: [8, 'i64'],
  f32: [4, 'f32'],
  f64: [8, 'f64'],
};

export const layoutOf: (type: Type) => Layout = perType((written) => {
  const type = resolve(written);
  if (isScalar(type)) return scalar(...SCALARS[type.kind]);
  switch (type.kind) {
    case 'string':
      return sequence({ kind: 'u8' });
    case 'cstring':
      return { form: 'cstring', size: 4, align: 4, flat: ['i32'], hasPointers: true, hasHandles: false };
    case 'own':
    case 'borrow':
      return {
        form: 'handle',
        size: 4,
        align: 4,
        flat: ['i32'],
        hasPointers: false,
        hasHandles: true,
        handle: type,
      };
    case 'list':
      return sequence(type.element);
    case 'map':
      return sequence({ kind: 'tuple', items: [type.key, type.value] });
    case 'tuple':
    case 'record':
      return productOf(childrenOf(type));
    case 'option':
      return sum([undefined, type.value]);
    case 'result':
      return sum([type.ok, type.err]);
    case 'variant':
      return sum(type.cases.map((each) => each.type));
    case 'enum':
      return scalar(tagSize(type.cases.length), 'i32');
    case 'flags':
      return scalar(tagSize(2 ** type.flags.length), 'i32');
  }
});

/** The layout of `types` side by side, as in a tuple or a parameter list. */
export function productOf(types: readonly Type[]): ProductLayout {
  const members: Member[] = [];
  let size = 0;
  let align = 1;
  let flat: CoreType[] | undefined = [];
  let hasPointers = false;
  let hasHandles = false;
  for (const type of types) {
    const layout = layoutOf(type);
    const offset = alignTo(size, layout.align);
    members.push({ type, offset, slot: flat?.length ?? 0 });
    size = offset + layout.size;
    align = Math.max(align, layout.align);
    flat = flat && layout.flat && withinFlatLimit([...flat, ...layout.flat]);
    hasPointers ||= layout.hasPointers;
    hasHandles ||= layout.hasHandles;
  }
  return { form: 'product', size: alignTo(size, align), align, flat, hasPointers, hasHandles, members };
}

function sum(payloads: readonly (Type | undefined)[]): SumLayout {
  const layouts = payloads.flatMap((payload) => (payload ? layoutOf(payload) : []));
  const tag = tagSize(payloads.length);
  const align = layouts.reduce((most, layout) => Math.max(most, layout.align), tag);
  const payloadSize = layouts.reduce((most, layout) => Math.max(most, layout.size), 0);
  const payloadOffset = alignTo(tag, align);
  const slots: CoreType[] = [];
  for (const layout of layouts) layout.flat?.forEach((core, slot) => (slots[slot] = join(slots[slot], core)));
  return {
    form: 'sum',
    size: alignTo(payloadOffset + payloadSize, align),
    align,
    flat: layouts.every((layout) => layout.flat) ? withinFlatLimit(['i32', ...slots]) : undefined,
    hasPointers: layouts.some((layout) => layout.hasPointers),
    hasHandles: layouts.some((layout) => layout.hasHandles),
    tagSize: tag,
    payloadOffset,
    payloads,
  };
}

/** The slot that can hold either value's bits, zero-extended. */
function join(held: CoreType | undefined, core: CoreType): CoreType {
  if (held === undefined || held === core) return core;
  return held.endsWith('32') && core.endsWith('32') ? 'i32' : 'i64';
}

function sequence(element: Type): SequenceLayout {
  const { hasHandles } = layoutOf(element);
  return {
    form: 'sequence',
    size: 8,
    align: 4,
    flat: ['i32', 'i32'],
    hasPointers: true,
    hasHandles,
    element,
  };
}

function scalar(size: number, core: CoreType): ScalarLayout {
  return { form: 'scalar', size, align: size, flat: [core], hasPointers: false, hasHandles: false };
}

function tagSize(cases: number): number {
  return cases <= 0x100 ? 1 : cases <= 0x10000 ? 2 : 4;
}

function withinFlatLimit(flat: CoreType[]): CoreType[] | undefined {
  return flat.length <= MAX_FLAT_PARAMS ? flat : undefined;
}

function alignTo(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}
