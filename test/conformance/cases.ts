import fc from 'fast-check';
import * as t from './values.js';

export const CONTRACT = `${import.meta.dirname}/contract.yaml`;
export const EXTRAS_CONTRACT = `${import.meta.dirname}/extras.yaml`;

export const SEED = 20_261_221;

/** One call of a `pass_*` export, with all four values that cross. */
export interface Call {
  /** The host passes these to the export, */
  readonly args: unknown[];
  /** the import must then receive these, */
  readonly importArgs: unknown[];
  /** it answers with this, */
  readonly importResult: unknown;
  /** and the export must return this. */
  readonly result: unknown;
}

/** Calls by the camelCase name that the export and the import share. */
export type Cases = Record<string, fc.Arbitrary<Call>>;

function calls(params: t.Model[], result: t.Model): fc.Arbitrary<Call> {
  const all = t.tuple(...params);
  return fc.tuple(all.arbitrary, result.arbitrary).map(([args, importResult]) => ({
    args,
    importArgs: all.step(args),
    importResult,
    result: result.step(importResult),
  }));
}

const pass = (type: t.Model) => calls([type], type);

const numbered = (prefix: string, length: number) => Array.from({ length }, (_, index) => prefix + index);

const bytes = t.typedList<number>(Uint8Array, t.u8);
const color = t.enumOf('red', 'green', 'blue');
const perms = t.flags('read', 'write', 'run');
const point = t.record({ layer: t.u8, x: t.f64, y: t.f32, level: t.i16 });
const cell = t.record({
  lit: t.bool,
  modes: t.flags(...numbered('m', 9)),
  color,
  letter: t.char,
  size: t.option(t.u16),
});
const user = t.record({
  id: t.u64,
  name: t.string,
  tags: t.list(t.string),
  homePoint: t.option(point),
  color,
  perms,
  active: t.bool,
  initial: t.char,
});
const narrow = t.variant({ whole: t.i32, real: t.f32 });
const mixed = t.variant({
  nothing: null,
  tiny: t.i8,
  single: t.f32,
  big: t.u64,
  precise: t.f64,
  text: t.string,
  pair: t.tuple(t.i32, t.f32),
});

/** The functions of contract.yaml that allocate nothing in the guest. */
const UNALLOCATED: Cases = {
  passNothing: calls([], t.nothing),
  passBool: pass(t.bool),
  passI8: pass(t.i8),
  passU8: pass(t.u8),
  passI16: pass(t.i16),
  passU16: pass(t.u16),
  passI32: pass(t.i32),
  passU32: pass(t.u32),
  passI64: pass(t.i64),
  passU64: pass(t.u64),
  passF32: pass(t.f32),
  passF64: pass(t.f64),
  passChar: pass(t.char),
  passColor: pass(color),
  passPerms: pass(perms),
  passWide: pass(t.flags(...numbered('b', 32))),
  passMeters: pass(t.record({ value: t.f32 })),
  passBareResult: pass(t.bareResult),
};

/** The functions of contract.yaml whose values go through memory, and so could leak. */
export const MEMORY_CASES: Cases = {
  passString: pass(t.string),
  passPoint: pass(point),
  passUser: pass(user),
  passTeam: pass(t.record({ lead: user, members: t.list(user), scores: t.map(t.string, t.u32) })),
  passTuple: pass(t.tuple(t.u8, t.string, t.i64)),
  passNarrow: pass(narrow),
  passMixed: pass(mixed),
  passNestedOption: pass(t.nestedOption(t.u32)),
  passAliasedOption: pass(t.nestedOption(t.string)),
  passResult: pass(t.result(narrow, t.f64)),
  passOkOnly: pass(t.result(t.typedList<bigint>(BigUint64Array, t.u64), null)),
  passErrOnly: pass(t.result(null, t.string)),
  passBytes: pass(bytes),
  passFloats: pass(t.typedList<number>(Float32Array, t.f32)),
  passRows: pass(t.list(t.typedList<number>(Int16Array, t.i16))),
  passPoints: pass(t.list(point)),
  passCells: pass(t.list(cell)),
  passMixedList: pass(t.list(mixed)),
  passMap: pass(t.map(t.u64, t.option(t.string))),
  passSixteen: calls([user, t.f32, t.i8], t.tuple(t.f32, t.u8)),
  passMany: calls([t.u8, t.i64, t.string, t.f32, mixed, t.i16, bytes, point, t.bool, t.u32], t.u32),
};

/** Every function of contract.yaml. */
export const CASES: Cases = { ...UNALLOCATED, ...MEMORY_CASES };

/** The `pass_*` functions of extras.yaml. */
export const EXTRA_CASES: Cases = {
  passCstring: pass(t.cstring),
  passLabel: pass(t.option(t.record({ text: t.cstring, notes: t.list(t.cstring) }))),
  passLinked: pass(t.string),
  passPresent: pass(t.string),
};

/** The same `count` calls on every run, for a host that cannot drive a property test. */
export function sampleCalls(arbitrary: fc.Arbitrary<Call>, count: number) {
  return fc.sample(arbitrary, { seed: SEED, numRuns: count });
}
