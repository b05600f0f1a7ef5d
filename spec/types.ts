import type {
  AliasType,
  Contract,
  Entry,
  FunctionEntry,
  HandleType,
  NamedType,
  NumberKind,
  ScalarKind,
  ScalarType,
  Type,
} from './model.js';

export type ResolvedType = Exclude<Type, AliasType>;

const NUMBER_KINDS: Record<NumberKind, true> = {
  i8: true,
  u8: true,
  i16: true,
  u16: true,
  i32: true,
  u32: true,
  i64: true,
  u64: true,
  f32: true,
  f64: true,
};
const SCALAR_KINDS: Record<ScalarKind, true> = { ...NUMBER_KINDS, bool: true, char: true };

/** The type behind any aliases. */
export function resolve(type: Type): ResolvedType {
  while (type.kind === 'alias') type = type.target;
  return type;
}

export function isNamed(type: Type): type is NamedType {
  return 'name' in type;
}

export function isNumber(type: Type): type is { kind: NumberKind } {
  return type.kind in NUMBER_KINDS;
}

export function isScalar(type: Type): type is ScalarType {
  return type.kind in SCALAR_KINDS;
}

export function isHandle(type: Type): type is HandleType {
  return type.kind === 'own' || type.kind === 'borrow';
}

export function isFunction<E extends Entry>(entry: E): entry is E & FunctionEntry {
  return entry.kind === 'function';
}

/** The types that `type` is made of, one level down. */
export function childrenOf(type: Type): readonly Type[] {
  if (isScalar(type)) return [];
  switch (type.kind) {
    case 'list':
      return [type.element];
    case 'map':
      return [type.key, type.value];
    case 'tuple':
      return type.items;
    case 'option':
      return [type.value];
    case 'result':
      return [type.ok, type.err].filter((side) => side !== undefined);
    case 'record':
      return type.fields.map((field) => field.type);
    case 'variant':
      return type.cases.flatMap((each) => each.type ?? []);
    case 'alias':
      return [type.target];
    case 'string':
    case 'cstring':
    case 'enum':
    case 'flags':
    case 'own':
    case 'borrow':
      return [];
  }
}

/** The type as a contract spells it. Equal text means the same type, so it serves as a key. */
export function formatType(type: Type): string {
  if (isNamed(type)) return type.name;
  if (isScalar(type)) return type.kind;
  const parts = childrenOf(type).map(formatType).join(', ');
  switch (type.kind) {
    case 'string':
    case 'cstring':
      return type.kind;
    case 'list':
    case 'map':
    case 'tuple':
    case 'option':
      return `${type.kind}<${parts}>`;
    case 'result':
      return type.ok ? `result<${parts}>` : type.err ? `result<_, ${parts}>` : 'result';
    case 'own':
      return type.resource.name;
    case 'borrow':
      return `borrow<${type.resource.name}>`;
  }
}

/** For a message that ends "cannot be …". */
export function describeKind(type: Type): string {
  return isHandle(type) ? 'a handle' : `of kind \`${type.kind}\``;
}

/** Every distinct type reachable from `roots`, each after the types it is made of. */
export function reachableTypes(roots: Iterable<Type>): Type[] {
  const seen = new Map<string, Type>();
  const visit = (type: Type): void => {
    const key = formatType(type);
    if (seen.has(key)) return;
    childrenOf(type).forEach(visit);
    seen.set(key, type);
  };
  for (const root of roots) visit(root);
  return [...seen.values()];
}

/** A function's parameter types, then its result type. */
export function typesOf(entry: FunctionEntry): Type[] {
  return [...entry.params.map((param) => param.type), ...(entry.result ? [entry.result] : [])];
}

export function functionsOf(contract: Contract): FunctionEntry[] {
  return [...contract.imports.flatMap((module) => module.entries), ...contract.exports].filter(isFunction);
}

/** Caches a fact about a type. Types share their parts, so walking one afresh can take exponential time. */
export function perType<Fact>(compute: (type: Type) => Fact): (type: Type) => Fact {
  const facts = new WeakMap<Type, Fact>();
  return (type) => {
    if (!facts.has(type)) facts.set(type, compute(type));
    return facts.get(type) as Fact;
  };
}
