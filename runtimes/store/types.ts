import { formatExtern, type ExternType as Description } from '../wasm/types.js';
import { checkCount, wrongValue } from './refusal.js';

/**
 * A value type as the text format spells it. Modules may also use GC types, such as `(ref null 3)`.
 *
 * @example
 * const params: ValueType[] = ['i32', 'f64', 'externref'];
 */
export type ValueType =
  'i32' | 'i64' | 'f32' | 'f64' | 'v128' | 'funcref' | 'externref' | `${string}ref` | `(ref ${string})`;

export type ValueTypes = readonly ValueType[];

const VALUE_TYPE =
  /^([if](32|64)|v128|(func|extern|any|eq|i31|struct|array|exn|null(func|extern|exn)?)ref|\(ref (null )?\w+\))$/;

function checkType(what: string, type: ValueType): ValueType {
  if (typeof type === 'string' && VALUE_TYPE.test(type)) return type;
  throw wrongValue(what, 'a value type such as "i32"', type);
}

function checkTypes<Types extends ValueTypes>(what: string, types: Types): Types {
  if (!Array.isArray(types)) throw wrongValue(what, 'an array of value types', types);
  const checked = Array.from(types as ValueTypes, (type, index) => checkType(`${what}[${index}]`, type));
  return Object.freeze(checked) as Types;
}

function checkMaximum(minimum: number, maximum: number | undefined): number | undefined {
  // Not `checkCount`: a 64-bit table may declare a maximum past 2^53.
  if (maximum === undefined || (Number.isInteger(maximum) && maximum >= minimum)) return maximum;
  throw wrongValue('maximum', `a whole number of at least ${minimum}`, maximum);
}

export function checkFlag(what: string, flag: boolean): boolean {
  if (typeof flag === 'boolean') return flag;
  throw wrongValue(what, 'true or false', flag);
}

abstract class Type {
  /** @internal The form that the reader and the link check use. */
  abstract describe(): Description;

  /** Such as `(i32, i32) -> i32` or `memory 1..16`. */
  toString(): string {
    return formatExtern(this.describe());
  }
}

/**
 * A function's signature. TypeScript infers a host function's parameter and result types from it.
 *
 * @example
 * const type = new FunctionType(['i32', 'i32'], ['i32']);
 * console.log(String(type)); // (i32, i32) -> i32
 */
export class FunctionType<
  const Params extends ValueTypes = ValueTypes,
  const Results extends ValueTypes = ValueTypes,
> extends Type {
  /** Tells it from the other kinds of `ExternType`. */
  readonly kind = 'function';
  /** The types of the parameters, in order. */
  readonly params: Params;
  /** The types of the results, of which there can be any number. */
  readonly results: Results;

  /** Makes a signature. An unknown type is an `argument` error. */
  constructor(params: Params, results: Results) {
    super();
    this.params = checkTypes('params', params);
    this.results = checkTypes('results', results);
  }

  /** @internal */
  describe(): Description {
    return this;
  }
}

/**
 * The values that an exception carries.
 *
 * @example
 * const failure = new Tag(store, new TagType(['i32']));
 */
export class TagType extends Type {
  /** Tells it from the other kinds of `ExternType`. */
  readonly kind = 'tag';
  /** The types of those values, in order. */
  readonly params: ValueTypes;

  /** Makes a tag's type. An unknown type is an `argument` error. */
  constructor(params: ValueTypes) {
    super();
    this.params = checkTypes('params', params);
  }

  /** @internal */
  describe(): Description {
    return { kind: 'tag', params: this.params, results: [] };
  }
}

/**
 * What a global holds, and whether it can be set.
 *
 * @example
 * console.log(new GlobalType('i64', true).mutable); // true
 */
export class GlobalType extends Type {
  /** Tells it from the other kinds of `ExternType`. */
  readonly kind = 'global';
  /** The type of its value. */
  readonly value: ValueType;
  /** Whether it can be set. */
  readonly mutable: boolean;

  /** By default, the global is not mutable. */
  constructor(value: ValueType, mutable = false) {
    super();
    this.value = checkType('value', value);
    this.mutable = checkFlag('mutable', mutable);
  }

  /** @internal */
  describe(): Description {
    return this;
  }
}

/**
 * The sizes that a memory may have, in pages of 64 KiB.
 *
 * @example
 * const memory = new Memory(store, new MemoryType(1, 16)); // 64 KiB, and it can grow to 1 MiB
 */
export class MemoryType extends Type {
  /** Tells it from the other kinds of `ExternType`. */
  readonly kind = 'memory';
  /** The pages that it starts with. */
  readonly minimum: number;
  /** The pages that it can grow to, or `undefined` if it sets no bound. */
  readonly maximum: number | undefined;
  /** Whether threads can share it. */
  readonly shared: boolean;
  /** Whether its addresses have 64 bits. */
  readonly is64: boolean;

  /** By default, the memory has no maximum, is not shared, and has 32-bit addresses. */
  constructor(minimum: number, maximum?: number, shared = false, is64 = false) {
    super();
    this.minimum = checkCount('minimum', minimum);
    this.maximum = checkMaximum(minimum, maximum);
    this.shared = checkFlag('shared', shared);
    this.is64 = checkFlag('is64', is64);
  }

  /** @internal */
  describe(min = this.minimum): Description {
    return { kind: 'memory', min, max: this.maximum, shared: this.shared, is64: this.is64 };
  }
}

/**
 * What a table holds, and how many elements it may have.
 *
 * @example
 * const table = new Table(store, new TableType('externref', 0, 100));
 */
export class TableType extends Type {
  /** Tells it from the other kinds of `ExternType`. */
  readonly kind = 'table';
  /** The type of its elements, such as `funcref`. */
  readonly element: ValueType;
  /** The number of elements that it starts with. */
  readonly minimum: number;
  /** The number that it can grow to, or `undefined` if it sets no bound. */
  readonly maximum: number | undefined;
  /** Whether its indices have 64 bits. */
  readonly is64: boolean;

  /** By default, the table has no maximum, and 32-bit indices. */
  constructor(element: ValueType, minimum: number, maximum?: number, is64 = false) {
    super();
    this.element = checkType('element', element);
    this.minimum = checkCount('minimum', minimum);
    this.maximum = checkMaximum(minimum, maximum);
    this.is64 = checkFlag('is64', is64);
  }

  /** @internal */
  describe(min = this.minimum): Description {
    return { kind: 'table', element: this.element, min, max: this.maximum, shared: false, is64: this.is64 };
  }
}

/**
 * The type of an import or an export. Tell the kinds apart by `kind`.
 *
 * @example
 * const pagesOf = (type: ExternType) => (type.kind === 'memory' ? type.minimum : 0);
 */
export type ExternType = FunctionType | GlobalType | MemoryType | TableType | TagType;

/**
 * One thing that a module needs.
 *
 * @example
 * const fromEnv: ImportType[] = module.imports.filter((entry) => entry.module === 'env');
 */
export interface ImportType {
  /** The namespace that it is imported from, such as `env`. */
  readonly module: string;
  /** Its name in that namespace. */
  readonly name: string;
  /** The type that the module expects. */
  readonly type: ExternType;
}

/**
 * One thing that a module offers.
 *
 * @example
 * const functions: ExportType[] = module.exports.filter(({ type }) => type.kind === 'function');
 */
export interface ExportType {
  /** The name that it is exported under. */
  readonly name: string;
  /** Its kind, and its signature or sizes. */
  readonly type: ExternType;
}

/** Thousands of imports can share one signature of a thousand parameters. */
const typesByDescription = new WeakMap<Description, ExternType>();

export function typeOf(description: Description): ExternType {
  const type = typesByDescription.get(description) ?? newType(description);
  typesByDescription.set(description, type);
  return type;
}

function newType(description: Description): ExternType {
  switch (description.kind) {
    case 'function':
      return new FunctionType(description.params as ValueTypes, description.results as ValueTypes);
    case 'tag':
      return new TagType(description.params as ValueTypes);
    case 'global':
      return new GlobalType(description.value as ValueType, description.mutable);
    case 'memory':
      return new MemoryType(description.min, description.max, description.shared, description.is64);
    case 'table':
      return new TableType(
        description.element as ValueType,
        description.min,
        description.max,
        description.is64,
      );
  }
}

/** Whether JavaScript can pass and receive every value of this signature. */
export function suitsJavaScript(type: FunctionType): boolean {
  const text = String(type);
  return !text.includes('v128') && !text.includes('exn');
}
