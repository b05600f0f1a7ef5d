import type { Memory } from '../../store/memory.js';
import { refusal, wrongValue } from '../../store/refusal.js';
import type { Cell } from '../shared/cells.js';
import { guarded } from './errors.js';

/**
 * Numbers in a memory, not a copy. It keeps working after the memory grows.
 *
 * @example
 * const view: View = instance.memory.uint8_view(16);
 * view[0] = 255;
 * console.log(view[0], view.length);
 */
export interface View extends Iterable<number> {
  [index: number]: number;
  /** The elements from the view's offset to the end of the memory. */
  readonly length: number;
  /** The size of one element: 1, 2 or 4. */
  readonly bytes_per_element: number;
  /** Calls `visit` with each element, up to the end of the memory. */
  each(visit: (element: number) => void): void;
}

/** The index that a property key spells, such as `-1` or `0.5`, or `undefined` for a name. */
function indexOf(key: string | symbol): number | undefined {
  return typeof key === 'string' && String(Number(key)) === key ? Number(key) : undefined;
}

/** `offset` counts elements. */
export function createView(memory: Memory, cell: Cell, offset: number): View {
  const { width } = cell;
  const lengthNow = (): number => memory.dataSize / width - offset;
  if (!Number.isInteger(offset)) throw wrongValue('offset', 'a whole number', offset);
  let knownLength = lengthNow();
  if (offset < 0 || knownLength < 0) {
    throw refusal('bounds', `offset ${offset} is outside the memory's ${memory.dataSize / width} elements`);
  }
  // A memory never shrinks, so its size is asked for only past the end that is known.
  const has = (index: number): boolean => index < knownLength || index < (knownLength = lengthNow());
  const place = (index: number): number => {
    if (!Number.isInteger(index)) throw wrongValue('index', 'a whole number', index);
    if (index >= 0 && has(index)) return (offset + index) * width;
    throw refusal('bounds', `index ${index} is outside the view's ${lengthNow()} elements`);
  };
  const read = (index: number): number => guarded(() => cell.read(memory, place(index)));

  const members: View = {
    bytes_per_element: width,
    get length() {
      return guarded(lengthNow);
    },
    each(visit) {
      for (const element of members) visit(element);
    },
    *[Symbol.iterator]() {
      for (let index = 0; guarded(() => has(index)); index++) yield read(index);
    },
  };
  return new Proxy(members, {
    get(target, key): unknown {
      const index = indexOf(key);
      return index === undefined ? Reflect.get(target, key) : read(index);
    },
    set(_, key, value) {
      guarded(() => cell.write(memory, place(indexOf(key) ?? (key as never)), value));
      return true;
    },
    has(target, key) {
      const index = indexOf(key);
      return index === undefined ? key in target : Number.isInteger(index) && index >= 0 && has(index);
    },
  });
}
