// Every instruction that gims knows, in the order of the specification's index of instructions.
// One that is not listed here could branch or hide work, so a module that has it is refused under limits.
import * as then from './immediates.js';

export type Immediates = (typeof then)[keyof typeof then];

export interface Encoding {
  readonly immediates: Immediates;
  /** The most that the operand stack grows by, not counting what a block's or a callee's type says. */
  readonly stackGrowth: number;
}

/** The opcodes after the row before, up to `last`. Without an encoding, they are not instructions. */
type Row = readonly [last: number, immediates: Immediates, stackGrowth: number] | readonly [last: number];

function byOpcode(...rows: Row[]): (Encoding | undefined)[] {
  const table: (Encoding | undefined)[] = [];
  for (const [last, immediates, stackGrowth = 0] of rows) {
    while (table.length <= last)
      table.push(immediates === undefined ? undefined : { immediates, stackGrowth });
  }
  return table;
}

export const PLAIN = byOpcode(
  [0x01, then.NOTHING, 0], // unreachable, nop
  [0x03, then.BLOCK_TYPE, 0], // block, loop
  [0x04, then.BLOCK_TYPE, -1], // if
  [0x05, then.NOTHING, 0], // else
  [0x06, then.BLOCK_TYPE, 0], // try
  [0x09, then.NUMBER, 0], // catch, throw, rethrow
  [0x0b, then.NOTHING, 0], // throw_ref, end
  [0x0c, then.NUMBER, 0], // br
  [0x0d, then.NUMBER, -1], // br_if
  [0x0e, then.LABELS, -1], // br_table
  [0x0f, then.NOTHING, 0], // return
  [0x10, then.NUMBER, 0], // call
  [0x11, then.TWO_NUMBERS, -1], // call_indirect
  [0x12, then.NUMBER, 0], // return_call
  [0x13, then.TWO_NUMBERS, -1], // return_call_indirect
  [0x15, then.NUMBER, -1], // call_ref, return_call_ref
  [0x17],
  [0x18, then.NUMBER, 0], // delegate
  [0x19, then.NOTHING, 0], // catch_all
  [0x1a, then.NOTHING, -1], // drop
  [0x1b, then.NOTHING, -2], // select
  [0x1c, then.VALUE_TYPES, -2], // select t
  [0x1e],
  [0x1f, then.BLOCK_TYPE_AND_HANDLERS, 0], // try_table
  [0x20, then.NUMBER, +1], // local.get
  [0x21, then.NUMBER, -1], // local.set
  [0x22, then.NUMBER, 0], // local.tee
  [0x23, then.NUMBER, +1], // global.get
  [0x24, then.NUMBER, -1], // global.set
  [0x25, then.NUMBER, 0], // table.get
  [0x26, then.NUMBER, -2], // table.set
  [0x27],
  [0x35, then.MEMORY_ARGUMENT, 0], // i32.load … i64.load32_u
  [0x3e, then.MEMORY_ARGUMENT, -2], // i32.store … i64.store32
  [0x3f, then.NUMBER, +1], // memory.size
  [0x40, then.NUMBER, 0], // memory.grow
  [0x42, then.NUMBER, +1], // i32.const, i64.const
  [0x43, then.FOUR_BYTES, +1], // f32.const
  [0x44, then.EIGHT_BYTES, +1], // f64.const
  [0x45, then.NOTHING, 0], // i32.eqz
  [0x4f, then.NOTHING, -1], // i32.eq … i32.ge_u
  [0x50, then.NOTHING, 0], // i64.eqz
  [0x66, then.NOTHING, -1], // i64.eq … f64.ge
  [0x69, then.NOTHING, 0], // i32.clz … i32.popcnt
  [0x78, then.NOTHING, -1], // i32.add … i32.rotr
  [0x7b, then.NOTHING, 0], // i64.clz … i64.popcnt
  [0x8a, then.NOTHING, -1], // i64.add … i64.rotr
  [0x91, then.NOTHING, 0], // f32.abs … f32.sqrt
  [0x98, then.NOTHING, -1], // f32.add … f32.copysign
  [0x9f, then.NOTHING, 0], // f64.abs … f64.sqrt
  [0xa6, then.NOTHING, -1], // f64.add … f64.copysign
  [0xc4, then.NOTHING, 0], // i32.wrap_i64 … i64.extend32_s
  [0xcf],
  [0xd0, then.HEAP_TYPE, +1], // ref.null
  [0xd1, then.NOTHING, 0], // ref.is_null
  [0xd2, then.NUMBER, +1], // ref.func
  [0xd3, then.NOTHING, -1], // ref.eq
  [0xd4, then.NOTHING, 0], // ref.as_non_null
  [0xd5, then.NUMBER, 0], // br_on_null
  [0xd6, then.NUMBER, -1], // br_on_non_null
);

const STRUCTS_AND_ARRAYS = byOpcode(
  [1, then.NUMBER, +1], // struct.new, struct.new_default
  [4, then.TWO_NUMBERS, 0], // struct.get, struct.get_s, struct.get_u
  [5, then.TWO_NUMBERS, -2], // struct.set
  [7, then.NUMBER, 0], // array.new, array.new_default
  [8, then.TWO_NUMBERS, +1], // array.new_fixed
  [10, then.TWO_NUMBERS, -1], // array.new_data, array.new_elem
  [13, then.NUMBER, -1], // array.get, array.get_s, array.get_u
  [14, then.NUMBER, -3], // array.set
  [15, then.NOTHING, 0], // array.len
  [16, then.NUMBER, -4], // array.fill
  [19, then.TWO_NUMBERS, -4], // array.copy, array.init_data, array.init_elem
  [23, then.HEAP_TYPE, 0], // ref.test and ref.cast, each without and with null
  [25, then.CAST, 0], // br_on_cast, br_on_cast_fail
  [30, then.NOTHING, 0], // any.convert_extern … i31.get_u
);

const CONVERSIONS_AND_BULK = byOpcode(
  [7, then.NOTHING, 0], // i32.trunc_sat_f32_s … i64.trunc_sat_f64_u
  [8, then.TWO_NUMBERS, -3], // memory.init
  [9, then.NUMBER, 0], // data.drop
  [10, then.TWO_NUMBERS, -3], // memory.copy
  [11, then.NUMBER, -3], // memory.fill
  [12, then.TWO_NUMBERS, -3], // table.init
  [13, then.NUMBER, 0], // elem.drop
  [14, then.TWO_NUMBERS, -3], // table.copy
  [15, then.NUMBER, -1], // table.grow
  [16, then.NUMBER, +1], // table.size
  [17, then.NUMBER, -3], // table.fill
  [18],
  [22, then.NOTHING, 0], // i64.add128 … i64.mul_wide_u
);

const VECTORS = byOpcode(
  [10, then.MEMORY_ARGUMENT, 0], // v128.load … v128.load64_splat
  [11, then.MEMORY_ARGUMENT, -2], // v128.store
  [12, then.SIXTEEN_BYTES, +1], // v128.const
  [13, then.SIXTEEN_BYTES, -1], // i8x16.shuffle
  [20, then.NOTHING, 0], // i8x16.swizzle … f64x2.splat
  [34, then.NUMBER, 0], // i8x16.extract_lane_s … f64x2.replace_lane
  [83, then.NOTHING, 0], // i8x16.eq … v128.any_true
  [91, then.MEMORY_ARGUMENT_AND_LANE, -1], // v128.load8_lane … v128.store64_lane
  [93, then.MEMORY_ARGUMENT, 0], // v128.load32_zero, v128.load64_zero
  [275, then.NOTHING, 0], // f32x4.demote_f64x2_zero … i32x4.relaxed_dot_i8x16_i7x16_add_s
);

const ATOMICS = byOpcode(
  [2, then.MEMORY_ARGUMENT, -1], // memory.atomic.notify, memory.atomic.wait32, memory.atomic.wait64
  [3, then.NUMBER, 0], // atomic.fence
  [15],
  [22, then.MEMORY_ARGUMENT, 0], // i32.atomic.load … i64.atomic.load32_u
  [29, then.MEMORY_ARGUMENT, -2], // i32.atomic.store … i64.atomic.store32
  [78, then.MEMORY_ARGUMENT, -1], // i32.atomic.rmw.add … i64.atomic.rmw32.cmpxchg_u
);

export const BY_PREFIX = new Map([
  [0xfb, STRUCTS_AND_ARRAYS],
  [0xfc, CONVERSIONS_AND_BULK],
  [0xfd, VECTORS],
  [0xfe, ATOMICS],
]);
