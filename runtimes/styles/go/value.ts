import type { Convention } from '../../store/guest-call.js';
import { wrongValue } from '../../store/refusal.js';
import type { ValueType as StoreType, ValueTypes } from '../../store/types.js';
import { Boxed, isNumberType, normalise, type NumberOf, type NumberType } from '../../store/lower.js';
import { ExportedFunctionError, orPanic, toGoError, type Pair } from './errors.js';

/**
 * The type of a 32-bit integer.
 *
 * @example
 * console.log(I32(1).GetType() === TypeI32); // true
 */
export const TypeI32 = 'i32';
/**
 * The type of a 64-bit integer.
 *
 * @example
 * console.log(I64(1n).GetType() === TypeI64); // true
 */
export const TypeI64 = 'i64';
/**
 * The type of a 32-bit float.
 *
 * @example
 * console.log(F32(0.5).GetType() === TypeF32); // true
 */
export const TypeF32 = 'f32';
/**
 * The type of a 64-bit float.
 *
 * @example
 * console.log(F64(0.5).GetType() === TypeF64); // true
 */
export const TypeF64 = 'f64';
/**
 * The type of what a function with no result returns.
 *
 * @example
 * const hasResult = (result: Value) => result.GetType() !== TypeVoid;
 */
export const TypeVoid = 'void';
/**
 * The type of a reference, or of several results. Read such a value with `Interface()`.
 *
 * @example
 * const show = (result: Value) => (result.GetType() === TypeOther ? result.Interface() : result.String());
 */
export const TypeOther = 'other';

/**
 * What `GetType` gives: one of the `Type…` constants.
 *
 * @example
 * const type: ValueType = I32(1).GetType();
 */
export type ValueType = NumberType | typeof TypeVoid | typeof TypeOther;

/** Go's `%f`. */
function formatFloat(value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (value < 0 || Object.is(value, -0)) return `-${formatFloat(-value).replace('+', '')}`;
  if (value === Infinity) return '+Inf';
  if (value >= 1e21) return `${BigInt(value)}.000000`;
  // Only an odd multiple of 1/128 lies midway between two results. Go picks the even one, toFixed the larger.
  const shortened = value.toFixed(7).slice(0, -1);
  return (value * 128) % 2 === 1 && /[02468]$/.test(shortened) ? shortened : value.toFixed(6);
}

function convert<Type extends NumberType>({ type: held, value }: Boxed, type: Type): NumberOf<Type> {
  return held === type ? (value as NumberOf<Type>) : convertOther(held, value, type);
}

function convertOther<Type extends NumberType>(held: StoreType, value: unknown, type: Type): NumberOf<Type> {
  return orPanic(ExportedFunctionError, () => {
    if (!isNumberType(held)) throw wrongValue('value', `an ${type}`, value);
    const isExact = typeof value === 'bigint' && Number.isSafeInteger(Number(value));
    return normalise(type, isExact ? Number(value) : value);
  });
}

/**
 * A typed value. The `To…` methods throw if the value does not fit the type asked for.
 *
 * @example
 * const value: Value = I64(42n);
 * console.log(value.ToI32(), value.String()); // 42 42
 */
export class Value extends Boxed {
  /** @internal */
  constructor(type: string, value: unknown) {
    super(type as StoreType, value);
  }

  /** One of the `Type…` constants. */
  GetType(): ValueType {
    return isNumberType(this.type) ? this.type : this.value === undefined ? TypeVoid : TypeOther;
  }

  /** The value as a signed 32-bit integer. */
  ToI32(): number {
    return convert(this, 'i32');
  }

  /** The value as a signed 64-bit integer. */
  ToI64(): bigint {
    return convert(this, 'i64');
  }

  /** The value, rounded to a 32-bit float. */
  ToF32(): number {
    return convert(this, 'f32');
  }

  /** The value as a 64-bit float. */
  ToF64(): number {
    return convert(this, 'f64');
  }

  /** Always `null`. */
  ToVoid(): null {
    return null;
  }

  /** The plain value: a number, a `bigint`, a reference, or an array of several results. */
  Interface(): unknown {
    return this.value;
  }

  /** The value as Go prints it, which for a float is with six decimals. */
  String(): string {
    const type = this.GetType();
    if (type === TypeVoid || type === TypeOther) return type;
    return type === TypeF32 || type === TypeF64 ? formatFloat(this.value as number) : String(this.value);
  }

  /** The same as `String()`. */
  override toString(): string {
    return this.String();
  }
}

/**
 * Makes an `i32`. It throws unless `value` is a signed or unsigned whole number of 32 bits.
 *
 * @example
 * const [result, err] = instance.Exports['sum'](I32(5), I32(37));
 */
export const I32 = (value: number): Value => new Value('i32', normalise('i32', value));
/**
 * Makes an `i64`. It throws unless `value` is a signed or unsigned `bigint` of 64 bits, or a safe integer.
 *
 * @example
 * console.log(I64(2n ** 40n).String()); // 1099511627776
 */
export const I64 = (value: bigint | number): Value => new Value('i64', normalise('i64', value));
/**
 * Makes an `f32`. It rounds `value`, and throws if that would overflow.
 *
 * @example
 * console.log(F32(0.5).String()); // 0.500000
 */
export const F32 = (value: number): Value => new Value('f32', normalise('f32', value));
/**
 * Makes an `f64`.
 *
 * @example
 * console.log(F64(Math.PI).String()); // 3.141593
 */
export const F64 = (value: number): Value => new Value('f64', normalise('f64', value));

export type Outcome = Pair<Value, ExportedFunctionError>;

const onError = (error: unknown): Outcome => [null, toGoError(ExportedFunctionError, error)];

/** @internal */
export function conventionFor(results: ValueTypes): Convention<Outcome> {
  const type = results.length > 1 ? TypeOther : (results[0] ?? TypeVoid);
  return { onReturn: (result) => [new Value(type, result), null], onError };
}
