// Lists of numbers, which arrive as a typed array or as a plain one.
import { GimsError } from '../core/errors.js';
import { classOf, isOutOfRange } from '../core/realm.js';
import type { Check } from './checks.js';
import type { GuestMemory } from './guest-memory.js';
import { expected, Problem } from './problem.js';
import { toBigInt } from './scalars.js';

type TypedArray = ArrayBufferView & ArrayLike<unknown>;

export function checkTypedArray(memory: GuestMemory, value: TypedArray): Problem | undefined {
  memory.copies?.delete(value);
  if (value.length === 0) return checkInRange(value);
  if (memory.isViewedBy(value)) (memory.copies ??= new WeakMap()).set(value, copyOf(value));
  return undefined;
}

/** For a value that is not an instance of this realm's `className`. The bindings of gims 0.1 pass no `memory`. */
export function checkNumbers(
  value: unknown,
  className: string,
  checkItem: Check,
  memory?: GuestMemory,
): Problem | undefined {
  if (ArrayBuffer.isView(value) && classOf(value) === className) {
    return memory ? checkTypedArray(memory, value as TypedArray) : checkInRange(value as TypedArray);
  }
  if (!Array.isArray(value)) return expected(`an array or ${className}`, value);
  for (let i = 0; i < value.length; i++) {
    const problem = checkItem(value[i]);
    if (problem) return problem.at(i);
  }
  return undefined;
}

/** The numbers to write, in a form that the guest's allocator can neither overwrite nor detach. */
export function checkedNumbers<Items extends object>(memory: GuestMemory, value: Items): Items {
  const copy = memory.copies?.get(value) as Items | undefined;
  if (copy) return copy;
  if (!ArrayBuffer.isView(value)) return value;
  // A getter gives another view than the one that was checked, and an allocation may have come between.
  const view = value as Items & TypedArray;
  if (isOutOfRange(view))
    throw new GimsError('argument', "an array's buffer was detached after it had been checked");
  return memory.isViewedBy(view) ? copyOf(view) : view;
}

export function toBigInts(value: ArrayLike<bigint | number>): ArrayLike<bigint> {
  return Array.isArray(value) ? (value as (bigint | number)[]).map(toBigInt) : (value as ArrayLike<bigint>);
}

function checkInRange(view: TypedArray): Problem | undefined {
  return isOutOfRange(view) ? new Problem("the array's buffer is detached, or has shrunk") : undefined;
}

/** Node's Buffer has a `slice` of its own, which does not copy. */
function copyOf<View extends TypedArray>(view: View): View {
  return (Uint8Array.prototype.slice as () => unknown).call(view) as View;
}
