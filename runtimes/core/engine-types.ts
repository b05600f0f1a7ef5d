// The types of `WebAssembly` that the package's declarations name. Node's types lack them, so the build makes each
// declaration file import these under that name. Where a project has the real ones, these are the real ones.

type InstanceOf<Name extends string, Otherwise> = typeof globalThis extends {
  WebAssembly: Record<Name, { prototype: infer Real }>;
}
  ? Real
  : Otherwise;

/** The DOM's own type for it is empty, and so would take a number too. */
export type Module = object;
export type Memory = InstanceOf<'Memory', { readonly buffer: ArrayBuffer; grow(pages: number): number }>;
export type Global = InstanceOf<'Global', { value: unknown }>;
export type Table = InstanceOf<'Table', { readonly length: number }>;
export type Instance = InstanceOf<'Instance', { readonly exports: Record<string, unknown> }>;
export type Imports = Record<string, Record<string, ImportValue>>;
export type ImportValue = unknown;
