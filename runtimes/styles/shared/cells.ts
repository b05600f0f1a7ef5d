// Little-endian numbers in a memory, checked against its size at the time of each access.
import type { Memory } from '../../store/memory.js';
import { wrongValue } from '../../store/refusal.js';
import { normalise, type NumberOf, type NumberType } from '../../store/lower.js';

export interface Cell<Held = number> {
  readonly width: number;
  read(memory: Memory, offset: number): Held;
  write(memory: Memory, offset: number, value: unknown): void;
}

type Getter<Held> = (this: DataView, offset: number, littleEndian: true) => Held;
type Setter<Held> = (this: DataView, offset: number, value: Held, littleEndian: true) => void;
type Name = 'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'BigInt64' | 'Float32' | 'Float64';

function cell<Held>(name: Name, width: number, check: (value: unknown) => Held): Cell<Held> {
  const get = Reflect.get(DataView.prototype, `get${name}`) as Getter<Held>;
  const set = Reflect.get(DataView.prototype, `set${name}`) as Setter<Held>;
  return {
    width,
    read: (memory, offset) => get.call(memory.viewFor(offset, width), offset, true),
    write: (memory, offset, value) => set.call(memory.viewFor(offset, width), offset, check(value), true),
  };
}

/** A cell that takes the whole numbers from `least` to `most`. */
export function integerCell(name: Name, width: number, least: number, most: number): Cell {
  return cell(name, width, (value) => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
    throw wrongValue('value', `a whole number from ${least} to ${most}`, value);
  });
}

/** A cell that takes what a parameter of `type` takes. */
export function valueCell<Type extends NumberType>(
  name: Name,
  width: number,
  type: Type,
): Cell<NumberOf<Type>> {
  return cell(name, width, (value) => normalise(type, value));
}
