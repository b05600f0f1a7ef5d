import { BENEATH } from '../../store/extern.js';
import { checkName, wrongValue } from '../../store/refusal.js';
import * as store from '../../store/types.js';
import { Value as StoreValue } from '../../store/value.js';
import { guarded } from './errors.js';

/**
 * The types of WebAssembly values.
 *
 * @example
 * const type = FunctionType.new([Type.I32, Type.F64], [Type.EXTERN_REF]);
 */
export const Type = Object.freeze({
  I32: 'i32',
  I64: 'i64',
  F32: 'f32',
  F64: 'f64',
  V128: 'v128',
  EXTERN_REF: 'externref',
  FUNC_REF: 'funcref',
});

export type Type = store.ValueType;

/**
 * A number that states its type, as `Global.new` needs. One that does not fit raises a `TypeError`.
 *
 * @example
 * const limit = Global.new(store, Value.i64(10n));
 */
export const Value = Object.freeze({
  i32: (value: number): Value => guarded(() => StoreValue.I32(value)),
  i64: (value: bigint | number): Value => guarded(() => StoreValue.I64(value)),
  f32: (value: number): Value => guarded(() => StoreValue.F32(value)),
  f64: (value: number): Value => guarded(() => StoreValue.F64(value)),
});

export type Value = StoreValue;

/**
 * A function's signature.
 *
 * @example
 * const type = FunctionType.new([Type.I32, Type.I32], [Type.I32]);
 */
export class FunctionType {
  /** @internal */
  readonly [BENEATH]: store.FunctionType;
  /** The types of the parameters, in order. */
  readonly params: readonly Type[];
  /** The types of the results, in order. */
  readonly results: readonly Type[];

  private constructor(type: store.FunctionType) {
    this[BENEATH] = type;
    this.params = type.params;
    this.results = type.results;
  }

  /** Makes a signature. */
  static new(params: readonly Type[], results: readonly Type[]): FunctionType {
    return new FunctionType(guarded(() => new store.FunctionType(params, results)));
  }
}

/**
 * The sizes that a memory may have, in pages of 64 KiB.
 *
 * @example
 * const memory = Memory.new(store, MemoryType.new(1, 16));
 */
export class MemoryType {
  /** @internal */
  readonly [BENEATH]: store.MemoryType;
  /** The pages that it starts with. */
  readonly minimum: number;
  /** The pages that it can grow to, or `null` if it sets no bound. */
  readonly maximum: number | null;
  /** Whether threads can share it. */
  readonly shared: boolean;

  private constructor(type: store.MemoryType) {
    this[BENEATH] = type;
    this.minimum = type.minimum;
    this.maximum = type.maximum ?? null;
    this.shared = type.shared;
  }

  /** By default, the memory has no maximum and is not shared. */
  static new(minimum: number, maximum: number | null = null, shared = false): MemoryType {
    return new MemoryType(guarded(() => new store.MemoryType(minimum, maximum ?? undefined, shared)));
  }
}

/**
 * What a global holds, and whether it can be set.
 *
 * @example
 * console.log(GlobalType.new(Type.I64, true).mutable); // true
 */
export class GlobalType {
  /** The type of its value. */
  readonly type: Type;
  /** Whether it can be set. */
  readonly mutable: boolean;

  private constructor({ value, mutable }: store.GlobalType) {
    this.type = value;
    this.mutable = mutable;
  }

  /** By default, the global is not mutable. */
  static new(type: Type, mutable = false): GlobalType {
    return new GlobalType(guarded(() => new store.GlobalType(type, mutable)));
  }
}

/**
 * What a table holds, and how many elements it may have.
 *
 * @example
 * const table = Table.new(store, TableType.new(Type.EXTERN_REF, 0, 100));
 */
export class TableType {
  /** @internal */
  readonly [BENEATH]: store.TableType;
  /** The type of its elements. */
  readonly type: Type;
  /** The number of elements that it starts with. */
  readonly minimum: number;
  /** The number that it can grow to, or `null` if it sets no bound. */
  readonly maximum: number | null;

  private constructor(type: store.TableType) {
    this[BENEATH] = type;
    this.type = type.element;
    this.minimum = type.minimum;
    this.maximum = type.maximum ?? null;
  }

  /** By default, the table has no maximum. */
  static new(type: Type, minimum: number, maximum: number | null = null): TableType {
    return new TableType(guarded(() => new store.TableType(type, minimum, maximum ?? undefined)));
  }
}

/** The gem has no tags, so a tag's type is that of the Store API. */
export type ExternType = FunctionType | MemoryType | GlobalType | TableType | store.TagType;

/** @internal */
export function rubyTypeOf(type: store.ExternType): ExternType {
  switch (type.kind) {
    case 'function':
      return FunctionType.new(type.params, type.results);
    case 'memory':
      return MemoryType.new(type.minimum, type.maximum, type.shared);
    case 'global':
      return GlobalType.new(type.value, type.mutable);
    case 'table':
      return TableType.new(type.element, type.minimum, type.maximum);
    case 'tag':
      return type;
  }
}

const EXTERN_TYPES = [FunctionType, MemoryType, GlobalType, TableType, store.TagType];

function checkExternType(type: ExternType): ExternType {
  if (EXTERN_TYPES.some((Kind) => type instanceof Kind)) return type;
  throw wrongValue('type', 'a FunctionType, MemoryType, GlobalType or TableType', type);
}

/**
 * One thing that a module offers.
 *
 * @example
 * const functions: ExportType[] = module.exports.filter(({ type }) => type instanceof FunctionType);
 */
export class ExportType {
  /** The name that it is exported under. */
  readonly name: string;
  /** Its type, whose class tells its kind. */
  readonly type: ExternType;

  private constructor(name: string, type: ExternType) {
    this.name = checkName('name', name);
    this.type = checkExternType(type);
  }

  /** Describes an export. */
  static new(name: string, type: ExternType): ExportType {
    return guarded(() => new ExportType(name, type));
  }
}

/**
 * One thing that a module needs.
 *
 * @example
 * const fromEnv: ImportType[] = module.imports.filter((entry) => entry.module === 'env');
 */
export class ImportType {
  /** The namespace that it is imported from, such as `env`. */
  readonly module: string;
  /** Its name in that namespace. */
  readonly name: string;
  /** The type that the module expects, whose class tells its kind. */
  readonly type: ExternType;

  private constructor(module: string, name: string, type: ExternType) {
    this.module = checkName('module', module);
    this.name = checkName('name', name);
    this.type = checkExternType(type);
  }

  /** Describes an import. */
  static new(module: string, name: string, type: ExternType): ImportType {
    return guarded(() => new ImportType(module, name, type));
  }
}
