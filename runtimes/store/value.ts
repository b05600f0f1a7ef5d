import type { Func } from './func.js';
import { Boxed, normalise } from './lower.js';
import type { ValueType } from './types.js';

/**
 * A value that states its type. Wherever it goes, that type must match. A plain number will do as an
 * argument, but a new `Global` takes its type from a `Value`.
 *
 * @example
 * const limit = new Global(store, Value.I64(10n));
 */
export class Value<Held = unknown> extends Boxed {
  /** The type that it states. */
  declare readonly type: ValueType;
  /** The plain value. An integer is signed. */
  declare readonly value: Held;

  /** @internal */
  constructor(type: ValueType, value: Held) {
    super(type, value);
  }

  /** An `i32`, from a signed or unsigned whole number of 32 bits. */
  static I32(value: number): Value<number> {
    return new Value('i32', normalise('i32', value));
  }

  /** An `i64`, from a signed or unsigned `bigint` of 64 bits, or a safe integer. */
  static I64(value: bigint | number): Value<bigint> {
    return new Value('i64', normalise('i64', value));
  }

  /** An `f32`. The number is rounded, and one that would overflow is refused. */
  static F32(value: number): Value<number> {
    return new Value('f32', normalise('f32', value));
  }

  /** An `f64`, from any number. */
  static F64(value: number): Value<number> {
    return new Value('f64', normalise('f64', value));
  }

  /** An `externref`: any host value, which a guest can hold but not look into. */
  static ExternRef<Held>(value: Held): Value<Held> {
    return new Value('externref', value);
  }

  /** A `funcref`: a function, or `null`. */
  static FuncRef(value: Func | null): Value<Func | null> {
    return new Value('funcref', value);
  }
}
