import type { Convention } from '../../store/guest-call.js';
import { wrongValue } from '../../store/refusal.js';
import type { ValueType as StoreType, ValueTypes } from '../../store/types.js';
import { Boxed, isNumberType, normalise, type NumberOf, type NumberType } from '../../store/lower.js';
import { ExportedFunctionError, orPanic, toGoError, type Pair } from './errors.js';

export const TypeI32 = 'i32';
export const TypeI64 = 'i64';
export const TypeF32 = 'f32';
export const TypeF64 = 'f64';
export const TypeVoid = 'void';
/** A reference, or several results. Read it with `Interface()`. */
export const TypeOther = 'other';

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

/** A typed value. The `To…` methods throw if the value does not fit the type asked for. */
export class Value extends Boxed {
  /** @internal */
  constructor(type: string, value: unknown) {
    super(type as StoreType, value);
  }

  GetType(): ValueType {
    return isNumberType(this.type) ? this.type : this.value === undefined ? TypeVoid : TypeOther;
  }

  ToI32(): number {
    return convert(this, 'i32');
  }

  ToI64(): bigint {
    return convert(this, 'i64');
  }

  ToF32(): number {
    return convert(this, 'f32');
  }

  ToF64(): number {
    return convert(this, 'f64');
  }

  ToVoid(): null {
    return null;
  }

  /** The plain value: a number, a `bigint`, a reference, or an array of several results. */
  Interface(): unknown {
    return this.value;
  }

  String(): string {
    const type = this.GetType();
    if (type === TypeVoid || type === TypeOther) return type;
    return type === TypeF32 || type === TypeF64 ? formatFloat(this.value as number) : String(this.value);
  }

  override toString(): string {
    return this.String();
  }
}

export const I32 = (value: number): Value => new Value('i32', normalise('i32', value));
export const I64 = (value: bigint | number): Value => new Value('i64', normalise('i64', value));
export const F32 = (value: number): Value => new Value('f32', normalise('f32', value));
export const F64 = (value: number): Value => new Value('f64', normalise('f64', value));

export type Outcome = Pair<Value, ExportedFunctionError>;

const onError = (error: unknown): Outcome => [null, toGoError(ExportedFunctionError, error)];

/** @internal */
export function conventionFor(results: ValueTypes): Convention<Outcome> {
  const type = results.length > 1 ? TypeOther : (results[0] ?? TypeVoid);
  return { onReturn: (result) => [new Value(type, result), null], onError };
}
