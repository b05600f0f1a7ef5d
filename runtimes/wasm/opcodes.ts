// The opcodes that gims looks for or writes.
export const UNREACHABLE = 0x00;
export const NOP = 0x01;
export const BLOCK = 0x02;
export const LOOP = 0x03;
export const IF = 0x04;
export const ELSE = 0x05;
export const TRY = 0x06;
export const CATCH = 0x07;
export const THROW = 0x08;
export const RETHROW = 0x09;
export const THROW_REF = 0x0a;
export const END = 0x0b;
export const BR = 0x0c;
export const BR_IF = 0x0d;
export const BR_TABLE = 0x0e;
export const RETURN = 0x0f;
export const CALL = 0x10;
export const CALL_INDIRECT = 0x11;
export const RETURN_CALL = 0x12;
export const RETURN_CALL_INDIRECT = 0x13;
export const CALL_REF = 0x14;
export const RETURN_CALL_REF = 0x15;
export const DELEGATE = 0x18;
export const CATCH_ALL = 0x19;
export const DROP = 0x1a;
export const SELECT = 0x1b;
export const TYPED_SELECT = 0x1c;
export const TRY_TABLE = 0x1f;
export const LOCAL_GET = 0x20;
export const LOCAL_SET = 0x21;
export const GLOBAL_GET = 0x23;
export const GLOBAL_SET = 0x24;
export const TABLE_GET = 0x25;
export const TABLE_SET = 0x26;
export const MEMORY_SIZE = 0x3f;
export const MEMORY_GROW = 0x40;
export const I32_CONST = 0x41;
export const I64_CONST = 0x42;
export const I32_EQ = 0x46;
export const I64_LT_S = 0x53;
export const I64_SUB = 0x7d;
export const I64_SHL = 0x86;
export const I64_SHR_U = 0x88;
export const F64_ADD = 0xa0;
export const I32_WRAP_I64 = 0xa7;
export const I64_EXTEND_I32_U = 0xad;
export const I64_TRUNC_F64_S = 0xb0;
export const F64_CONVERT_I32_U = 0xb8;
export const F64_CONVERT_I64_S = 0xb9;
export const F64_CONVERT_I64_U = 0xba;
export const REF_IS_NULL = 0xd1;
export const REF_FUNC = 0xd2;
export const BR_ON_NULL = 0xd5;
export const BR_ON_NON_NULL = 0xd6;

// An opcode with a prefix is that byte, then the number that follows it. Vector instructions do not fit a byte,
// and none of them matters here, so they all have one opcode.
export const ANY_VECTOR = 0xfd00;
export const STRUCT_NEW = 0xfb00;
export const STRUCT_NEW_DEFAULT = 0xfb01;
export const ARRAY_NEW = 0xfb06;
export const ARRAY_NEW_DEFAULT = 0xfb07;
export const ARRAY_NEW_FIXED = 0xfb08;
export const ARRAY_NEW_DATA = 0xfb09;
export const ARRAY_NEW_ELEM = 0xfb0a;
export const ARRAY_FILL = 0xfb10;
export const ARRAY_COPY = 0xfb11;
export const ARRAY_INIT_DATA = 0xfb12;
export const ARRAY_INIT_ELEM = 0xfb13;
export const BR_ON_CAST = 0xfb18;
export const BR_ON_CAST_FAIL = 0xfb19;
export const I64_TRUNC_SAT_F64_S = 0xfc06;
export const MEMORY_INIT = 0xfc08;
export const DATA_DROP = 0xfc09;
export const MEMORY_COPY = 0xfc0a;
export const MEMORY_FILL = 0xfc0b;
export const TABLE_INIT = 0xfc0c;
export const ELEM_DROP = 0xfc0d;
export const TABLE_COPY = 0xfc0e;
export const TABLE_GROW = 0xfc0f;
export const TABLE_SIZE = 0xfc10;
export const TABLE_FILL = 0xfc11;
export const ATOMIC_WAIT32 = 0xfe01;
export const ATOMIC_WAIT64 = 0xfe02;

/** The bytes of an opcode with a prefix, if its own number is below 128. */
export function prefixed(opcode: number): number[] {
  return [opcode >> 8, opcode & 0x7f];
}

/** These five are not instructions, and cost no gas. */
export function isDelimiter(opcode: number): boolean {
  return opcode === END || opcode === DELEGATE || opcode === ELSE || opcode === CATCH || opcode === CATCH_ALL;
}

export function opensBlock(opcode: number): boolean {
  return opcode === BLOCK || opcode === LOOP || opcode === IF || opcode === TRY || opcode === TRY_TABLE;
}

export function branches(opcode: number): boolean {
  return (
    (opcode >= BR && opcode <= BR_TABLE) ||
    opcode === BR_ON_NULL ||
    opcode === BR_ON_NON_NULL ||
    opcode === BR_ON_CAST ||
    opcode === BR_ON_CAST_FAIL
  );
}

/** A quick test, which rules out the variables, loads, stores and arithmetic that most code consists of. */
export function isControlOrRare(opcode: number): boolean {
  return opcode < LOCAL_GET || opcode >= BR_ON_NULL || opcode === MEMORY_GROW;
}
