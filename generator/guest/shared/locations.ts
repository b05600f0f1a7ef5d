// Where a value lies. Glue spills flat values into a row of eight-byte slots, which makes them one more layout in
// memory. Memory is little-endian, so a slot that several cases share needs no casts: each reads its own low bytes.
import { layoutOf, type CoreType } from '../../../spec/layout.js';
import type { NumberKind, Type } from '../../../spec/model.js';

export const SLOT_SIZE = 8;

export const U32: { kind: NumberKind } = { kind: 'u32' };

export type Medium = 'memory' | 'slots';

/** `offset` bytes after the address in the variable `base`. */
export interface Location {
  readonly medium: Medium;
  readonly base: string;
  readonly offset: number;
  /** Among parameters in memory: the one that lies here, for a language that declares them as a struct. */
  readonly param?: string;
}

/** A value and where it lies. */
export interface Located {
  readonly type: Type;
  readonly at: Location;
}

export const startOf = (base: string, medium: Medium = 'memory'): Location => ({ medium, base, offset: 0 });

/** Where a part of the value at `whole` lies, given its distance in bytes of memory and in flat values. */
export function within(whole: Location, { offset, slot }: { offset: number; slot: number }): Location {
  const { medium, base } = whole;
  return { medium, base, offset: whole.offset + (medium === 'memory' ? offset : slot * SLOT_SIZE) };
}

const CARRIERS = { i32: 'u32', i64: 'u64', f32: 'f32', f64: 'f64' } as const;

/** The number type in which glue holds a core value. */
export const carrierOf = (core: CoreType): { kind: NumberKind } => ({ kind: CARRIERS[core] });

/** The carriers of a type's flat values. */
export const carriersOf = (type: Type): { kind: NumberKind }[] => (layoutOf(type).flat ?? []).map(carrierOf);

export function carrierOfScalar(scalar: Type): { kind: NumberKind } {
  const [carrier, ...others] = carriersOf(scalar);
  if (!carrier || others.length > 0) throw new Error(`a ${scalar.kind} is not one core value`);
  return carrier;
}

/** The unsigned integer of `size` bytes. */
export const unsignedOf = (size: number): { kind: NumberKind } => ({
  kind: size === 1 ? 'u8' : size === 2 ? 'u16' : 'u32',
});
