// What may follow an opcode.
export const NOTHING = 0;
export const NUMBER = 1;
export const TWO_NUMBERS = 2;
export const FOUR_BYTES = 3;
export const EIGHT_BYTES = 4;
export const SIXTEEN_BYTES = 5;
export const BLOCK_TYPE = 6;
export const BLOCK_TYPE_AND_HANDLERS = 7;
export const LABELS = 8;
export const VALUE_TYPES = 9;
export const HEAP_TYPE = 10;
export const CAST = 11;
export const MEMORY_ARGUMENT = 12;
export const MEMORY_ARGUMENT_AND_LANE = 13;
