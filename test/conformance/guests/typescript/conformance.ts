import { host, type Cell, type Color, type Ids, type Meters, type Mixed, type Narrow } from '#gims';
import type { Perms, Point, Team, User, Wide } from '#gims';
import { bool, char, flags, float, i8, i16, i32, i64, list, map, option, pass, text } from './steps.js';
import { u8, u16, u32, u64, type Step } from './steps.js';

type Result<Ok, Err> = { tag: 'ok'; val: Ok } | { tag: 'err'; val: Err };
type Nested<Value> = { tag: 'none' } | { tag: 'some'; val: Value | undefined };

const color: Step<Color> = (value) => (({ red: 'green', green: 'blue', blue: 'red' }) as const)[value];
const bytes: Step<Uint8Array> = (value) => value.map(u8).reverse();
const nothing: Step<undefined> = () => undefined;

const point: Step<Point> = ({ layer, x, y, level }) => ({
  layer: u8(layer),
  x: float(x),
  y: float(y),
  level: i16(level),
});

const cell: Step<Cell> = (value) => ({
  lit: !value.lit,
  modes: flags(value.modes),
  color: color(value.color),
  letter: char(value.letter),
  size: option(u16)(value.size),
});

const user: Step<User> = (value) => ({
  id: u64(value.id),
  name: text(value.name),
  tags: list(text)(value.tags),
  homePoint: option(point)(value.homePoint),
  color: color(value.color),
  perms: flags(value.perms),
  active: !value.active,
  initial: char(value.initial),
});

const team: Step<Team> = ({ lead, members, scores }) => ({
  lead: user(lead),
  members: list(user)(members),
  scores: map<string, number>(u32)(scores),
});

const narrow: Step<Narrow> = ({ tag, val }) => ({ tag, val: tag === 'whole' ? i32(val) : float(val) });

function mixed(value: Mixed): Mixed {
  switch (value.tag) {
    case 'nothing':
      return value;
    case 'tiny':
      return { ...value, val: i8(value.val) };
    case 'single':
    case 'precise':
      return { ...value, val: float(value.val) };
    case 'big':
      return { ...value, val: u64(value.val) };
    case 'text':
      return { ...value, val: text(value.val) };
    case 'pair':
      return { ...value, val: [i32(value.val[0]), float(value.val[1])] };
  }
}

const nested =
  <Value>(step: Step<Value>): Step<Nested<Value>> =>
  (value) =>
    value.tag === 'none' ? value : { tag: 'some', val: option(step)(value.val) };

const result =
  <Ok, Err>(ok: Step<Ok>, err: Step<Err>): Step<Result<Ok, Err>> =>
  (value) =>
    value.tag === 'ok' ? { tag: 'ok', val: ok(value.val) } : { tag: 'err', val: err(value.val) };

export const passNothing = () => host.passNothing();
export const passBool = pass(bool, host.passBool);
export const passI8 = pass(i8, host.passI8);
export const passU8 = pass(u8, host.passU8);
export const passI16 = pass(i16, host.passI16);
export const passU16 = pass(u16, host.passU16);
export const passI32 = pass(i32, host.passI32);
export const passU32 = pass(u32, host.passU32);
export const passI64 = pass(i64, host.passI64);
export const passU64 = pass(u64, host.passU64);
export const passF32 = pass(float, host.passF32);
export const passF64 = pass(float, host.passF64);
export const passChar = pass(char, host.passChar);
export const passString = pass(text, host.passString);
export const passColor = pass(color, host.passColor);
export const passPerms = pass<Perms>(flags, host.passPerms);
export const passWide = pass<Wide>(flags, host.passWide);
export const passMeters = pass<Meters>(({ value }) => ({ value: float(value) }), host.passMeters);
export const passPoint = pass(point, host.passPoint);
export const passUser = pass(user, host.passUser);
export const passTeam = pass(team, host.passTeam);
export const passTuple = pass<[number, string, bigint]>(
  ([a, b, c]) => [u8(a), text(b), i64(c)],
  host.passTuple,
);
export const passNarrow = pass(narrow, host.passNarrow);
export const passMixed = pass(mixed, host.passMixed);
export const passNestedOption = pass(nested(u32), host.passNestedOption);
export const passAliasedOption = pass(nested(text), host.passAliasedOption);
export const passResult = pass(result(narrow, float), host.passResult);
export const passOkOnly = pass(
  result((ids: Ids) => ids.map(u64).reverse() as Ids, nothing),
  host.passOkOnly,
);
export const passErrOnly = pass(result(nothing, text), host.passErrOnly);
export const passBareResult = pass<Result<undefined, undefined>>(
  ({ tag }) => ({ tag: tag === 'ok' ? 'err' : 'ok', val: undefined }),
  host.passBareResult,
);
export const passBytes = pass(bytes, host.passBytes);
export const passFloats = pass<Float32Array>((value) => value.map(float).reverse(), host.passFloats);
export const passRows = pass(
  list<Int16Array>((row) => row.map(i16).reverse()),
  host.passRows,
);
export const passPoints = pass(list(point), host.passPoints);
export const passCells = pass(list(cell), host.passCells);
export const passMixedList = pass(list(mixed), host.passMixedList);
export const passMap = pass(map<bigint, string | undefined>(option(text)), host.passMap);

export function passSixteen(a: User, b: number, c: number): [number, number] {
  const [first, second] = host.passSixteen(user(a), float(b), i8(c));
  return [float(first), u8(second)];
}

export function passMany(
  ...[a, b, c, d, e, f, g, h, i, j]: [
    number,
    bigint,
    string,
    number,
    Mixed,
    number,
    Uint8Array,
    Point,
    boolean,
    number,
  ]
): number {
  return u32(
    host.passMany(u8(a), i64(b), text(c), float(d), mixed(e), i16(f), bytes(g), point(h), !i, u32(j)),
  );
}
