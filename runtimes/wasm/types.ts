/** In the text format's spelling: `i32`, `v128`, `funcref`, `(ref null 3)`. */
export type ValueType = string;

export interface FunctionSignature {
  readonly kind: 'function' | 'tag';
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

/** An entry of the type section. Structs and arrays belong to the GC proposal. */
export type DefinedType =
  FunctionSignature | { readonly kind: 'struct'; readonly fieldCount: number } | { readonly kind: 'array' };

export interface SizeLimits {
  readonly min: number;
  readonly max: number | undefined;
  readonly shared: boolean;
  readonly is64: boolean;
}

/** Sizes are in 64 KiB pages. */
export interface MemoryDescription extends SizeLimits {
  readonly kind: 'memory';
}

export interface TableDescription extends SizeLimits {
  readonly kind: 'table';
  readonly element: ValueType;
}

export interface GlobalDescription {
  readonly kind: 'global';
  readonly value: ValueType;
  readonly mutable: boolean;
}

export type ExternType = FunctionSignature | MemoryDescription | TableDescription | GlobalDescription;

export interface ModuleImport {
  readonly module: string;
  readonly name: string;
  readonly type: ExternType;
}

export interface ModuleExport {
  readonly name: string;
  readonly type: ExternType;
  /** Within its kind, where imports come first. */
  readonly index: number;
}

export interface Section {
  readonly id: number;
  /** A custom section's name. */
  readonly name: string | undefined;
  /** Where the section's id byte is. */
  readonly header: number;
  /** The contents, after a custom section's name. */
  readonly start: number;
  readonly end: number;
}

export interface ModuleInfo {
  readonly imports: readonly ModuleImport[];
  readonly exports: readonly ModuleExport[];
  /** Imported ones first. */
  readonly functions: readonly FunctionSignature[];
  readonly memories: readonly MemoryDescription[];
  readonly tables: readonly TableDescription[];
  readonly globals: readonly GlobalDescription[];
  readonly tags: readonly FunctionSignature[];
  readonly types: readonly DefinedType[];
  readonly sections: readonly Section[];
  /** The component types that WIT tools have embedded. */
  readonly worlds: readonly Uint8Array[];
}

// Thousands of imports can share one signature of a thousand parameters.
const signatureTexts = new WeakMap<FunctionSignature, string>();

function formatSignature(type: FunctionSignature): string {
  let text = signatureTexts.get(type);
  if (text === undefined) {
    const results = type.results.length === 1 ? type.results.join() : `(${type.results.join(', ')})`;
    text = `${type.kind === 'tag' ? 'tag ' : ''}(${type.params.join(', ')}) -> ${results}`;
    signatureTexts.set(type, text);
  }
  return text;
}

/** One spelling for messages and comparisons: `(i32, i32) -> i32`, `global mut f64`, `memory 1..16`. */
export function formatExtern(type: ExternType): string {
  if (type.kind === 'global') return `global ${type.mutable ? 'mut ' : ''}${type.value}`;
  if ('params' in type) return formatSignature(type);
  const prefix = `${type.shared ? 'shared ' : ''}${type.is64 ? '64-bit ' : ''}${type.kind}`;
  return `${prefix} ${type.min}..${type.max ?? ''}${type.kind === 'table' ? ` of ${type.element}` : ''}`;
}
