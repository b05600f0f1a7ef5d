// Checks host values, and gives them to the engine.
import { GimsError } from '../core/errors.js';
import { abandonPromisesIn } from '../core/promises.js';
import { describeValue } from '../core/text.js';
import type { Budget } from './budget.js';
import { beneath, ExternBase } from './extern.js';
import type { ValueType } from './types.js';

/** The base of every style's typed value, so that one check serves them all. */
export abstract class Boxed {
  /** @internal */
  declare readonly type: ValueType;
  /** @internal */
  declare readonly value: unknown;

  /** @internal */
  constructor(type: ValueType, value: unknown) {
    this.type = type;
    this.value = value;
  }
}

export type NumberType = 'i32' | 'i64' | 'f32' | 'f64';

export type NumberOf<Type extends NumberType> = Type extends 'i64' ? bigint : number;

const EXPECTED: Partial<Record<ValueType, string>> = {
  i32: 'an i32 (a whole number of 32 bits)',
  i64: 'an i64 (a bigint of 64 bits, or a safe integer)',
  f32: 'an f32 (a number within its range)',
  f64: 'an f64 (a number)',
  funcref: 'a funcref (a Func or null)',
};

export function isNumberType(type: ValueType): type is NumberType {
  return type === 'i32' || type === 'i64' || type === 'f32' || type === 'f64';
}

export function isFunctionReference(type: ValueType): boolean {
  return type === 'funcref' || type === '(ref func)';
}

/** The number as the guest will hold it, or `undefined` if it would lose bits. Integers have no sign. */
function toNumberType(type: NumberType, value: unknown): number | bigint | undefined {
  if (typeof value === 'bigint') {
    return type === 'i64' && value >= -(2n ** 63n) && value < 2n ** 64n
      ? BigInt.asIntN(64, value)
      : undefined;
  }
  if (typeof value !== 'number') return undefined;
  if (type === 'i32') return (value | 0) === value || value >>> 0 === value ? value | 0 : undefined;
  if (type === 'i64') return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  if (type === 'f64') return value;
  const rounded = Math.fround(value);
  return Number.isFinite(rounded) === Number.isFinite(value) ? rounded : undefined;
}

function mismatch(what: string, type: ValueType, value: unknown): GimsError {
  abandonPromisesIn(value);
  const given = value instanceof Boxed ? `a value of type ${value.type}` : describeValue(value);
  return new GimsError('argument', `${what}: expected ${EXPECTED[type] ?? type}, got ${given}`);
}

export function normalise<Type extends NumberType>(type: Type, value: unknown): NumberOf<Type> {
  const number = toNumberType(type, value);
  if (number === undefined) throw mismatch('value', type, value);
  return number as NumberOf<Type>;
}

/** A `Func`. */
interface Referable {
  reference(budget: Budget): unknown;
}

/** Checks a host value and returns it as the engine wants it. `what` names it in an error. */
export function lower(type: ValueType, given: unknown, budget: Budget, what: () => string): unknown {
  if (given instanceof Boxed && given.type !== type) throw mismatch(what(), type, given);
  const value = given instanceof Boxed ? given.value : given;
  if (isNumberType(type)) {
    const number = toNumberType(type, value);
    if (number !== undefined) return number;
  } else if (isFunctionReference(type)) {
    if (value === null) return null;
    const func = beneath(value);
    if (func instanceof ExternBase && 'reference' in func) return (func as Referable).reference(budget);
  } else {
    return value;
  }
  throw mismatch(what(), type, value);
}

// Comparing small integers is faster than comparing the types' names.
const NOT_A_NUMBER = 0;
const I32 = 1;
const I64 = 2;
const F32 = 3;
const F64 = 4;
const NUMBER_CODES: Partial<Record<ValueType, number>> = { i32: I32, i64: I64, f32: F32, f64: F64 };

/** One parameter or result, prepared so that the usual values pass with a comparison or two. */
export class Slot {
  readonly #code: number;
  readonly #type: ValueType;
  readonly #budget: Budget;
  readonly #what: () => string;

  constructor(type: ValueType, budget: Budget, what: () => string) {
    this.#code = NUMBER_CODES[type] ?? NOT_A_NUMBER;
    this.#type = type;
    this.#budget = budget;
    this.#what = what;
  }

  /** Only the commonest cases are here, so that an engine has room to inline the whole of a call. */
  lower(value: unknown): unknown {
    const code = this.#code;
    if (typeof value === 'number') {
      if (code === I32 ? (value | 0) === value : code === F64) return value;
    } else if (code !== NOT_A_NUMBER && value instanceof Boxed && value.type === this.#type) {
      return this.lower(value.value);
    }
    return this.#lowerRarer(value);
  }

  #lowerRarer(value: unknown): unknown {
    const code = this.#code;
    if (typeof value === 'number') {
      if (code === I32 ? value >>> 0 === value : code === F32 && Math.abs(value) < 3.4e38) return value;
    } else if (code === I64 && typeof value === 'bigint' && BigInt.asIntN(64, value) === value) {
      return value;
    }
    return lower(this.#type, value, this.#budget, this.#what);
  }
}
