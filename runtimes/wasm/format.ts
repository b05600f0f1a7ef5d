// The numbers of the binary format, other than opcodes.

export const CUSTOM_SECTION = 0;
export const TYPE_SECTION = 1;
export const IMPORT_SECTION = 2;
export const FUNCTION_SECTION = 3;
export const TABLE_SECTION = 4;
export const MEMORY_SECTION = 5;
export const GLOBAL_SECTION = 6;
export const EXPORT_SECTION = 7;
export const START_SECTION = 8;
export const ELEMENT_SECTION = 9;
export const CODE_SECTION = 10;
export const DATA_SECTION = 11;
export const DATA_COUNT_SECTION = 12;
export const TAG_SECTION = 13;

// What an import or export is.
export const FUNCTION_KIND = 0;
export const TABLE_KIND = 1;
export const MEMORY_KIND = 2;
export const GLOBAL_KIND = 3;
export const TAG_KIND = 4;

// Value types. A heap type follows each of the last two.
export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export const V128 = 0x7b;
export const FUNCREF = 0x70;
export const EXTERNREF = 0x6f;
export const REF = 0x64;
export const REF_NULL = 0x63;
/** The abstract heap types run from here to 0x74. */
export const FIRST_HEAP_TYPE = 0x69;

// What opens an entry of the type section.
export const FUNCTION_TYPE = 0x60;
export const STRUCT_TYPE = 0x5f;
export const ARRAY_TYPE = 0x5e;
export const SUBTYPE = 0x50;
export const FINAL_SUBTYPE = 0x4f;
export const RECURSIVE_GROUP = 0x4e;

/** The type of a block without parameters or results. */
export const EMPTY_BLOCK = 0x40;

export const IMMUTABLE = 0;
export const MUTABLE = 1;

// The flags before a memory's or a table's size.
export const HAS_MAXIMUM = 1;
export const IS_SHARED = 2;
export const IS_64_BIT = 4;

// The flags that open an element or data segment.
export const IS_PASSIVE = 1;
export const NAMES_TARGET = 2;
export const HOLDS_EXPRESSIONS = 4;

/** No engine allows more imports, types or the like, but a module may be read before an engine has seen it. */
export const MAX_ENTRIES = 1_000_000;

export const PAGE_BYTES = 65_536;

/** The header's byte that tells a component from a module. */
export const LAYER_AT = 6;
export const COMPONENT_LAYER = 1;

/** The flags of a memory argument. Any other may bring more immediates. */
export const ALIGNMENT = 0x07;
export const NAMES_MEMORY = 0x40;
/** `catch` and `catch_ref` name a tag before their label; `catch_all` and `catch_all_ref` do not. */
export const LAST_HANDLER_WITH_TAG = 1;

/** `\0asm`, and version 1. */
export const MODULE_HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A part of the custom section `name`. */
export const FUNCTION_NAMES = 1;
