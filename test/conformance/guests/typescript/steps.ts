// The steps of README.md that do not depend on a contract's own types.

export type Step<Value> = (value: Value) => Value;

export const u8: Step<number> = (value) => (value + (value >> 1) + 1) & 0xff;
export const u16: Step<number> = (value) => (value + (value >> 1) + 1) & 0xffff;
export const u32: Step<number> = (value) => (value + (value >>> 1) + 1) >>> 0;
export const i8: Step<number> = (value) => (u8(value) << 24) >> 24;
export const i16: Step<number> = (value) => (u16(value) << 16) >> 16;
export const i32: Step<number> = (value) => (value + (value >> 1) + 1) | 0;
export const u64: Step<bigint> = (value) => BigInt.asUintN(64, value + (value >> 1n) + 1n);
export const i64: Step<bigint> = (value) => BigInt.asIntN(64, value + (value >> 1n) + 1n);
export const float: Step<number> = (value) => value * -0.5;
export const bool: Step<boolean> = (value) => !value;
export const char: Step<string> = (value) => String.fromCodePoint(value.codePointAt(0)! ^ 1);
export const text: Step<string> = (value) => value + value.replace(/[a-z]+/g, (run) => run.toUpperCase());

export function flags<Flags extends Record<string, boolean>>(value: Flags): Flags {
  const bits = Object.values(value);
  return Object.fromEntries(
    Object.keys(value).map((key, at) => [key, bits[at] !== (bits[at + 1] ?? false)]),
  ) as Flags;
}

export const list =
  <Item>(step: Step<Item>): Step<Item[]> =>
  (items) =>
    items.map(step).reverse();

export const option =
  <Value>(step: Step<Value>): Step<Value | undefined> =>
  (value) =>
    value === undefined ? undefined : step(value);

export const map =
  <Key, Value>(step: Step<Value>): Step<Map<Key, Value>> =>
  (entries) =>
    new Map([...entries].map(([key, value]) => [key, step(value)]));

/** The export that calls `imported`. The glue fills in `host` before this module runs. */
export const pass =
  <Value>(step: Step<Value>, imported: (value: NoInfer<Value>) => Value): Step<Value> =>
  (value) =>
    step(imported(step(value)));
