import { formatExtern, type ExternType as Description } from '../wasm/types.js';
import { checkCount, wrongValue } from './refusal.js';

/** A value type as the text format spells it. Modules may also use GC types, such as `(ref null 3)`. */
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

export class FunctionType<
  const Params extends ValueTypes = ValueTypes,
  const Results extends ValueTypes = ValueTypes,
> extends Type {
  readonly kind = 'function';
  readonly params: Params;
  readonly results: Results;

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

/** The payload of an exception. */
export class TagType extends Type {
  readonly kind = 'tag';
  readonly params: ValueTypes;

  constructor(params: ValueTypes) {
    super();
    this.params = checkTypes('params', params);
  }

  /** @internal */
  describe(): Description {
    return { kind: 'tag', params: this.params, results: [] };
  }
}

export class GlobalType extends Type {
  readonly kind = 'global';
  readonly value: ValueType;
  readonly mutable: boolean;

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

/** Sizes are in pages of 64 KiB. */
export class MemoryType extends Type {
  readonly kind = 'memory';
  readonly minimum: number;
  readonly maximum: number | undefined;
  readonly shared: boolean;
  readonly is64: boolean;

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

export class TableType extends Type {
  readonly kind = 'table';
  readonly element: ValueType;
  readonly minimum: number;
  readonly maximum: number | undefined;
  readonly is64: boolean;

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

/** Tell them apart by `kind`. */
export type ExternType = FunctionType | GlobalType | MemoryType | TableType | TagType;

export interface ImportType {
  readonly module: string;
  readonly name: string;
  readonly type: ExternType;
}

export interface ExportType {
  readonly name: string;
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
