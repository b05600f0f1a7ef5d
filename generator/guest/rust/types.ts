// How contract types are spelled in Rust. `path` leads from the code at hand to the contract's own types.
import { layoutOf } from '../../../spec/layout.js';
import type { FunctionEntry, OptionType, ResultType, TupleType, Type } from '../../../spec/model.js';
import { childrenOf, isNamed, isScalar, perType } from '../../../spec/types.js';
import { shapeOf } from '../shared/shapes.js';
import { head, tuple } from './format.js';
import { typeName, valueName } from './names.js';

/** The longest tuple for which the standard library implements `Debug`, `PartialEq` and the like. */
const LONGEST_ORDINARY_TUPLE = 12;

export type Spelling = (type: Type, path: string) => string;

type Generic = TupleType | OptionType | ResultType;

/** Whether the type is one of Rust's own that holds its parts by value, laid out as Rust likes. */
function isGeneric(type: Type): type is Generic {
  if (isScalar(type) || isNamed(type)) return false;
  switch (type.kind) {
    case 'tuple':
    case 'option':
    case 'result':
      return true;
    case 'string':
    case 'cstring':
    case 'list':
    case 'map':
      return false;
    case 'own':
    case 'borrow':
      throw new Error('PENDING: handles');
  }
}

function generic(type: Generic, path: string, spell: Spelling): string {
  const part = (inner: Type | undefined): string => (inner ? spell(inner, path) : '()');
  switch (type.kind) {
    case 'tuple':
      return tuple(type.items.map(part));
    case 'option':
      return `Option<${part(type.value)}>`;
    case 'result':
      return `Result<${part(type.ok)}, ${part(type.err)}>`;
  }
}

export const owned: Spelling = (type, path) => {
  if (isNamed(type)) return path + typeName(type);
  if (isScalar(type)) return type.kind;
  if (isGeneric(type)) return generic(type, path, owned);
  switch (type.kind) {
    case 'string':
      return 'String';
    case 'cstring':
      return 'std::ffi::CString';
    case 'list':
      return `Vec<${owned(type.element, path)}>`;
    case 'map':
      return `Vec<${tuple([owned(type.key, path), owned(type.value, path)])}>`;
    case 'own':
    case 'borrow':
      throw new Error('PENDING: handles');
  }
};

/** What `&` of an owned value coerces to. */
export const reference: Spelling = (type, path) => {
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'sequence':
      return shape.type.kind === 'string' ? '&str' : `&[${owned(shape.item.type, path)}]`;
    case 'handle':
      throw new Error('PENDING: handles');
    case 'cstring':
      return '&std::ffi::CStr';
    case 'scalar':
    case 'product':
    case 'sum':
      return `&${owned(type, path)}`;
  }
};

/** Whether an import takes the type as a reference. Otherwise it is `Copy`. */
export const isLentByReference = (type: Type): boolean => layoutOf(type).hasPointers && !isGeneric(type);

/** Whether an import takes the type with references inside it, like `Option<&str>`. */
export const isLentByParts = (type: Type): type is Generic => layoutOf(type).hasPointers && isGeneric(type);

/** As an import takes it: the caller keeps what it owns. */
export const lent: Spelling = (type, path) => {
  if (isLentByReference(type)) return reference(type, path);
  return isLentByParts(type) ? generic(type, path, lent) : owned(type, path);
};

export function paramsOf(entry: FunctionEntry, spell: Spelling, path: string): string[] {
  return entry.params.map((param) => `${valueName(param)}: ${spell(param.type, path)}`);
}

export function resultOf(entry: FunctionEntry, path: string): string | undefined {
  return entry.result && owned(entry.result, path);
}

export const methodHead = (entry: FunctionEntry, path: string): string =>
  head(`fn ${valueName(entry)}`, ['&mut self', ...paramsOf(entry, owned, path)], resultOf(entry, path));

/** A property that a type has if it passes `test`, and so do all its parts. */
function throughout(test: (type: Type) => boolean): (type: Type) => boolean {
  const holds: (type: Type) => boolean = perType((type) => test(type) && childrenOf(type).every(holds));
  return holds;
}

const isOrdinary = (type: Type): boolean =>
  type.kind !== 'tuple' || type.items.length <= LONGEST_ORDINARY_TUPLE;

const MAY_BE_PLAIN = {
  scalar: true,
  product: true,
  sum: true,
  sequence: false,
  cstring: false,
  handle: false,
};

/** Whether a `#[repr]` makes the Rust value the very bytes that cross. */
export const isPlain = throughout((type) => MAY_BE_PLAIN[layoutOf(type).form] && !isGeneric(type));

export const isComparable = throughout(isOrdinary);

export const isHashable = throughout(
  (type) => isOrdinary(type) && type.kind !== 'f32' && type.kind !== 'f64',
);

export const hasDefault: (type: Type) => boolean = perType((type) => {
  if (isScalar(type)) return true;
  switch (type.kind) {
    case 'string':
    case 'cstring':
    case 'list':
    case 'map':
    case 'option':
    case 'flags':
      return true;
    case 'enum':
    case 'variant':
    case 'result':
      return false;
    case 'tuple':
    case 'record':
    case 'alias':
      return isOrdinary(type) && childrenOf(type).every(hasDefault);
    case 'own':
    case 'borrow':
      throw new Error('PENDING: handles');
  }
});
