import { BENEATH } from '../../store/extern.js';
import { checkCount, refusal } from '../../store/refusal.js';
import { FunctionType, type ValueType as StoreType, type ValueTypes } from '../../store/types.js';
import { Value } from '../../store/value.js';

/**
 * The types of WebAssembly's numbers.
 *
 * @example
 * const signature = Signature.new([ValueType.I32], ValueType.F64);
 */
export const ValueType = Object.freeze({ I32: 'i32', I64: 'i64', F32: 'f32', F64: 'f64' });

export type ValueType = StoreType;

/**
 * A value together with its type, as every argument and result is in this style.
 *
 * @example
 * const { type, value } = RuntimeValue.I32(5);
 */
export const RuntimeValue = Value;

export type RuntimeValue<Held = unknown> = Value<Held>;

/**
 * The types of a function's parameters and result.
 *
 * @example
 * const signature = Signature.new([ValueType.I32, ValueType.I32], ValueType.I32);
 */
export class Signature {
  /** @internal */
  readonly [BENEATH]: FunctionType;

  /** @internal */
  constructor(type: FunctionType) {
    this[BENEATH] = type;
  }

  /** Makes a signature, by default with no result. */
  static new(params: readonly ValueType[], return_type?: ValueType | null): Signature {
    return new Signature(new FunctionType(params, return_type == null ? [] : [return_type]));
  }

  /** The types of the parameters, in order. */
  params(): readonly ValueType[] {
    return this[BENEATH].params;
  }

  /** The first result, if there is one. */
  return_type(): ValueType | undefined {
    return this[BENEATH].results[0];
  }
}

/**
 * The arguments of a call to the host.
 *
 * @example
 * const sum = (args: RuntimeArgs) => RuntimeValue.I32(args.nth(0) + args.nth(1));
 */
export class RuntimeArgs {
  readonly #types: ValueTypes;
  readonly #values: readonly unknown[];

  /** @internal */
  constructor(types: ValueTypes, values: readonly unknown[]) {
    this.#types = types;
    this.#values = values;
  }

  /** The plain value. `Held` is the caller's assertion: write `nth<bigint>(0)` for an `i64`. */
  nth<Held = number>(index: number): Held {
    if (checkCount('index', index) < this.#values.length) return this.#values[index] as Held;
    throw refusal('bounds', `there is no argument at index ${index}: the call has ${this.#values.length}`);
  }

  /** The number of arguments. */
  len(): number {
    return this.#values.length;
  }

  /** All the arguments, each with its type. */
  as_ref(): RuntimeValue[] {
    return this.#types.map((type, index) => new Value(type, this.#values[index]));
  }
}
