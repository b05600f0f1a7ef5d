// Every instruction that gims knows, in the order of the specification's index of instructions.
// One that is not listed here could branch or hide work, so a module that has it is refused under limits.

/** What follows an opcode. */
export type Immediates =
  | 'nothing'
  | 'number'
  | 'two numbers'
  | '4 bytes'
  | '8 bytes'
  | '16 bytes'
  | 'block type'
  | 'block type and handlers'
  | 'labels'
  | 'value types'
  | 'heap type'
  | 'cast'
  | 'memory argument'
  | 'memory argument and lane';

export interface OpcodeRange {
  readonly first: number;
  readonly last: number;
  readonly immediates: Immediates;
  /** The most that the operand stack grows by, not counting what a block's or a callee's type says. */
  readonly stackGrowth: number;
}

function range(first: number, last: number, immediates: Immediates, stackGrowth: number): OpcodeRange {
  return { first, last, immediates, stackGrowth };
}

export const PLAIN = [
  range(0x00, 0x01, 'nothing', 0), // unreachable, nop
  range(0x02, 0x03, 'block type', 0), // block, loop
  range(0x04, 0x04, 'block type', -1), // if
  range(0x05, 0x05, 'nothing', 0), // else
  range(0x06, 0x06, 'block type', 0), // try
  range(0x07, 0x09, 'number', 0), // catch, throw, rethrow
  range(0x0a, 0x0b, 'nothing', 0), // throw_ref, end
  range(0x0c, 0x0c, 'number', 0), // br
  range(0x0d, 0x0d, 'number', -1), // br_if
  range(0x0e, 0x0e, 'labels', -1), // br_table
  range(0x0f, 0x0f, 'nothing', 0), // return
  range(0x10, 0x10, 'number', 0), // call
  range(0x11, 0x11, 'two numbers', -1), // call_indirect
  range(0x12, 0x12, 'number', 0), // return_call
  range(0x13, 0x13, 'two numbers', -1), // return_call_indirect
  range(0x14, 0x15, 'number', -1), // call_ref, return_call_ref
  range(0x18, 0x18, 'number', 0), // delegate
  range(0x19, 0x19, 'nothing', 0), // catch_all
  range(0x1a, 0x1a, 'nothing', -1), // drop
  range(0x1b, 0x1b, 'nothing', -2), // select
  range(0x1c, 0x1c, 'value types', -2), // select t
  range(0x1f, 0x1f, 'block type and handlers', 0), // try_table
  range(0x20, 0x20, 'number', +1), // local.get
  range(0x21, 0x21, 'number', -1), // local.set
  range(0x22, 0x22, 'number', 0), // local.tee
  range(0x23, 0x23, 'number', +1), // global.get
  range(0x24, 0x24, 'number', -1), // global.set
  range(0x25, 0x25, 'number', 0), // table.get
  range(0x26, 0x26, 'number', -2), // table.set
  range(0x28, 0x35, 'memory argument', 0), // i32.load … i64.load32_u
  range(0x36, 0x3e, 'memory argument', -2), // i32.store … i64.store32
  range(0x3f, 0x3f, 'number', +1), // memory.size
  range(0x40, 0x40, 'number', 0), // memory.grow
  range(0x41, 0x42, 'number', +1), // i32.const, i64.const
  range(0x43, 0x43, '4 bytes', +1), // f32.const
  range(0x44, 0x44, '8 bytes', +1), // f64.const
  range(0x45, 0x45, 'nothing', 0), // i32.eqz
  range(0x46, 0x4f, 'nothing', -1), // i32.eq … i32.ge_u
  range(0x50, 0x50, 'nothing', 0), // i64.eqz
  range(0x51, 0x66, 'nothing', -1), // i64.eq … f64.ge
  range(0x67, 0x69, 'nothing', 0), // i32.clz … i32.popcnt
  range(0x6a, 0x78, 'nothing', -1), // i32.add … i32.rotr
  range(0x79, 0x7b, 'nothing', 0), // i64.clz … i64.popcnt
  range(0x7c, 0x8a, 'nothing', -1), // i64.add … i64.rotr
  range(0x8b, 0x91, 'nothing', 0), // f32.abs … f32.sqrt
  range(0x92, 0x98, 'nothing', -1), // f32.add … f32.copysign
  range(0x99, 0x9f, 'nothing', 0), // f64.abs … f64.sqrt
  range(0xa0, 0xa6, 'nothing', -1), // f64.add … f64.copysign
  range(0xa7, 0xc4, 'nothing', 0), // i32.wrap_i64 … i64.extend32_s
  range(0xd0, 0xd0, 'heap type', +1), // ref.null
  range(0xd1, 0xd1, 'nothing', 0), // ref.is_null
  range(0xd2, 0xd2, 'number', +1), // ref.func
  range(0xd3, 0xd3, 'nothing', -1), // ref.eq
  range(0xd4, 0xd4, 'nothing', 0), // ref.as_non_null
  range(0xd5, 0xd5, 'number', 0), // br_on_null
  range(0xd6, 0xd6, 'number', -1), // br_on_non_null
];

const STRUCTS_AND_ARRAYS = [
  range(0, 1, 'number', +1), // struct.new, struct.new_default
  range(2, 4, 'two numbers', 0), // struct.get, struct.get_s, struct.get_u
  range(5, 5, 'two numbers', -2), // struct.set
  range(6, 7, 'number', 0), // array.new, array.new_default
  range(8, 8, 'two numbers', +1), // array.new_fixed
  range(9, 10, 'two numbers', -1), // array.new_data, array.new_elem
  range(11, 13, 'number', -1), // array.get, array.get_s, array.get_u
  range(14, 14, 'number', -3), // array.set
  range(15, 15, 'nothing', 0), // array.len
  range(16, 16, 'number', -4), // array.fill
  range(17, 19, 'two numbers', -4), // array.copy, array.init_data, array.init_elem
  range(20, 23, 'heap type', 0), // ref.test and ref.cast, each without and with null
  range(24, 25, 'cast', 0), // br_on_cast, br_on_cast_fail
  range(26, 30, 'nothing', 0), // any.convert_extern … i31.get_u
];

const CONVERSIONS_AND_BULK = [
  range(0, 7, 'nothing', 0), // i32.trunc_sat_f32_s … i64.trunc_sat_f64_u
  range(8, 8, 'two numbers', -3), // memory.init
  range(9, 9, 'number', 0), // data.drop
  range(10, 10, 'two numbers', -3), // memory.copy
  range(11, 11, 'number', -3), // memory.fill
  range(12, 12, 'two numbers', -3), // table.init
  range(13, 13, 'number', 0), // elem.drop
  range(14, 14, 'two numbers', -3), // table.copy
  range(15, 15, 'number', -1), // table.grow
  range(16, 16, 'number', +1), // table.size
  range(17, 17, 'number', -3), // table.fill
  range(19, 22, 'nothing', 0), // i64.add128 … i64.mul_wide_u
];

const VECTORS = [
  range(0, 10, 'memory argument', 0), // v128.load … v128.load64_splat
  range(11, 11, 'memory argument', -2), // v128.store
  range(12, 12, '16 bytes', +1), // v128.const
  range(13, 13, '16 bytes', -1), // i8x16.shuffle
  range(14, 20, 'nothing', 0), // i8x16.swizzle … f64x2.splat
  range(21, 34, 'number', 0), // i8x16.extract_lane_s … f64x2.replace_lane
  range(35, 83, 'nothing', 0), // i8x16.eq … v128.any_true
  range(84, 91, 'memory argument and lane', -1), // v128.load8_lane … v128.store64_lane
  range(92, 93, 'memory argument', 0), // v128.load32_zero, v128.load64_zero
  range(94, 255, 'nothing', 0), // f32x4.demote_f64x2_zero … f64x2.convert_low_i32x4_u
  range(256, 275, 'nothing', 0), // i8x16.relaxed_swizzle … i32x4.relaxed_dot_i8x16_i7x16_add_s
];

const ATOMICS = [
  range(0, 2, 'memory argument', -1), // memory.atomic.notify, memory.atomic.wait32, memory.atomic.wait64
  range(3, 3, 'number', 0), // atomic.fence
  range(16, 22, 'memory argument', 0), // i32.atomic.load … i64.atomic.load32_u
  range(23, 29, 'memory argument', -2), // i32.atomic.store … i64.atomic.store32
  range(30, 78, 'memory argument', -1), // i32.atomic.rmw.add … i64.atomic.rmw32.cmpxchg_u
];

export const BY_PREFIX = new Map([
  [0xfb, STRUCTS_AND_ARRAYS],
  [0xfc, CONVERSIONS_AND_BULK],
  [0xfd, VECTORS],
  [0xfe, ATOMICS],
]);
