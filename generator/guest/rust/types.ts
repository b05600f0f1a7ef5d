// How contract types are spelled in Rust. `path` leads from the code at hand to the contract's own types.
import { layoutOf } from '../../../spec/layout.js';
import type { FunctionEntry, OptionType, ResultType, TupleType, Type } from '../../../spec/model.js';
import { childrenOf, isHandle, isNamed, isScalar, perType } from '../../../spec/types.js';
import { holdsBorrows, holdsOwned } from '../shared/resources.js';
import { shapeOf } from '../shared/shapes.js';
import { tuple } from './format.js';
import { typeName } from './names.js';

/** The longest tuple for which the standard library implements `Debug`, `PartialEq` and the like. */
const LONGEST_ORDINARY_TUPLE = 12;

/** `lifetime` is that of any borrowed resource, where it cannot be elided. */
export type Spelling = (type: Type, path: string, lifetime?: string) => string;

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
    case 'own':
    case 'borrow':
      return false;
  }
}

function generic(type: Generic, spell: (part: Type) => string): string {
  const part = (inner: Type | undefined): string => (inner ? spell(inner) : '()');
  switch (type.kind) {
    case 'tuple':
      return tuple(type.items.map(part));
    case 'option':
      return `Option<${part(type.value)}>`;
    case 'result':
      return `Result<${part(type.ok)}, ${part(type.err)}>`;
  }
}

export const owned: Spelling = (type, path, lifetime) => {
  const part = (inner: Type): string => owned(inner, path, lifetime);
  if (isNamed(type)) return path + typeName(type) + (holdsBorrows(type) ? `<${lifetime ?? "'_"}>` : '');
  if (isScalar(type)) return type.kind;
  if (isGeneric(type)) return generic(type, part);
  switch (type.kind) {
    case 'string':
      return 'String';
    case 'cstring':
      return 'std::ffi::CString';
    case 'list':
      return `Vec<${part(type.element)}>`;
    case 'map':
      return `Vec<${tuple([part(type.key), part(type.value)])}>`;
    case 'own':
      return path + typeName(type.resource);
    case 'borrow':
      return `&${lifetime ? `${lifetime} ` : ''}${path}${typeName(type.resource)}`;
  }
};

/** What `&` of an owned value coerces to. */
export const reference: Spelling = (type, path) => {
  const shape = shapeOf(type);
  switch (shape.form) {
    case 'sequence':
      return shape.type.kind === 'string' ? '&str' : `&[${owned(shape.item.type, path)}]`;
    case 'cstring':
      return '&std::ffi::CStr';
    case 'scalar':
    case 'product':
    case 'sum':
    case 'handle':
      return `&${owned(type, path)}`;
  }
};

/** Whether an import takes the type as a reference. Otherwise it is `Copy`, or hands an object over. */
export const isLentByReference = (type: Type): boolean =>
  layoutOf(type).hasPointers && !isGeneric(type) && !holdsOwned(type);

/** Whether an import takes the type with references inside it, like `Option<&str>`. */
export const isLentByParts = (type: Type): type is Generic => layoutOf(type).hasPointers && isGeneric(type);

/** As an import takes it: the caller keeps what it owns, unless that holds an object to hand over. */
export const lent: Spelling = (type, path) => {
  if (isLentByReference(type)) return reference(type, path);
  return isLentByParts(type) ? generic(type, (part) => lent(part, path)) : owned(type, path);
};

export function resultOf(entry: FunctionEntry, path: string): string | undefined {
  return entry.result && owned(entry.result, path);
}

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

export const isPrintable = throughout(isOrdinary);

export const isComparable = throughout((type) => isOrdinary(type) && !isHandle(type));

export const isHashable = throughout(
  (type) => isComparable(type) && type.kind !== 'f32' && type.kind !== 'f64',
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
    case 'own':
    case 'borrow':
      return false;
    case 'tuple':
    case 'record':
    case 'alias':
      return isOrdinary(type) && childrenOf(type).every(hasDefault);
  }
});
