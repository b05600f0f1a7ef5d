import type { Func } from './func.js';
import { Boxed, normalise } from './lower.js';
import type { ValueType } from './types.js';

/** A value that states its type. Wherever it goes, that type must match. */
export class Value<Held = unknown> extends Boxed {
  declare readonly type: ValueType;
  declare readonly value: Held;

  /** @internal */
  constructor(type: ValueType, value: Held) {
    super(type, value);
  }

  static I32(value: number): Value<number> {
    return new Value('i32', normalise('i32', value));
  }

  static I64(value: bigint | number): Value<bigint> {
    return new Value('i64', normalise('i64', value));
  }

  static F32(value: number): Value<number> {
    return new Value('f32', normalise('f32', value));
  }

  static F64(value: number): Value<number> {
    return new Value('f64', normalise('f64', value));
  }

  static ExternRef<Held>(value: Held): Value<Held> {
    return new Value('externref', value);
  }

  static FuncRef(value: Func | null): Value<Func | null> {
    return new Value('funcref', value);
  }
}
