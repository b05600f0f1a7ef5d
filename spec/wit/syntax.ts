// A WIT file as written, before any name is resolved. Items behind `@unstable` are already gone.
import type { MemberRole, Named, Place } from '../model.js';

export interface PackageName {
  readonly namespace: string;
  readonly name: string;
  readonly version: string | undefined;
}

/** An interface or a world: `streams` in this package, or `wasi:io/streams@0.2.0`. */
export interface Path extends Named {
  readonly package?: PackageName | undefined;
}

export type TypeSyntax =
  | (Named & { readonly form: 'name' })
  /** `name` is the keyword, and an absent argument is `_`. */
  | (Named & { readonly form: 'builtin'; readonly args: readonly (TypeSyntax | undefined)[] })
  | { readonly form: 'unsupported'; readonly feature: string; readonly place: Place };

export interface MemberSyntax extends Named {
  readonly type?: TypeSyntax | undefined;
}

export interface FieldSyntax extends Named {
  readonly type: TypeSyntax;
}

export interface Sized {
  /** About how many characters it takes in the file, with its doc. */
  readonly size: number;
}

export type Definition = Named & Sized & DefinitionBody;

export type DefinitionBody =
  | { readonly form: 'alias'; readonly target: TypeSyntax }
  | { readonly form: 'record'; readonly members: readonly FieldSyntax[] }
  | { readonly form: 'variant' | 'enum' | 'flags'; readonly members: readonly MemberSyntax[] }
  | { readonly form: 'resource'; readonly functions: readonly ResourceFunctionSyntax[] }
  /** One name of a `use`. */
  | { readonly form: 'use'; readonly from: Path; readonly original: Named };

export type ResourceSyntax = Extract<Definition, { form: 'resource' }>;

export interface FunctionSyntax extends Named, Sized {
  readonly form: 'function';
  readonly params: readonly FieldSyntax[];
  readonly result: TypeSyntax | undefined;
}

export interface ResourceFunctionSyntax extends FunctionSyntax {
  readonly role: MemberRole;
}

export interface InterfaceSyntax extends Named {
  readonly form: 'interface';
  readonly definitions: readonly Definition[];
  readonly functions: readonly FunctionSyntax[];
}

/** `import streams;`, or with a label `import input: streams;`. */
export interface Reference {
  readonly form: 'reference';
  readonly path: Path;
  readonly label: Named | undefined;
  readonly doc: string | undefined;
}

export interface Extern {
  readonly form: 'import' | 'export';
  readonly item: FunctionSyntax | InterfaceSyntax | Reference;
}

export interface Include {
  readonly form: 'include';
  readonly path: Path;
  /** By the old name. */
  readonly renames: ReadonlyMap<string, Rename>;
}

export interface Rename {
  readonly from: Named;
  readonly to: Named;
}

export interface WorldSyntax extends Named {
  readonly form: 'world';
  readonly definitions: readonly Definition[];
  readonly items: readonly (Extern | Include)[];
}

/** A `use` outside any interface or world, which gives a path a short name in its own file. */
export interface Shorthand extends Named {
  readonly form: 'shorthand';
  readonly path: Path;
}

/** The version in a `@since`. */
export interface Gate {
  readonly version: string;
  readonly place: Place | undefined;
}

/** Something that WIT forbids, but that does not keep gims from reading the contract. */
export interface Flaw {
  readonly place: Place | undefined;
  readonly reason: string;
}

/** What one file, or one `package … { }` block, adds to a package. */
export interface PackagePart {
  readonly package: PackageName | undefined;
  readonly place: Place;
  readonly items: readonly (InterfaceSyntax | WorldSyntax | Shorthand)[];
  readonly gates: readonly Gate[];
  /** A file's part has those of its nested packages too. */
  readonly flaws: readonly Flaw[];
}

export interface FileSyntax extends PackagePart {
  readonly nested: readonly PackagePart[];
}

/** `wasi:io@0.2.0`, or with an item `wasi:io/streams@0.2.0`. */
export function fullName({ namespace, name, version }: PackageName, item?: string): string {
  return `${namespace}:${name}${item ? `/${item}` : ''}${version ? `@${version}` : ''}`;
}

/** Kept, since a world may have a large interface under thousands of labels. */
const resourcesByOwner = new WeakMap<object, readonly ResourceSyntax[]>();

export function resourcesIn(owner: InterfaceSyntax | WorldSyntax): readonly ResourceSyntax[] {
  const found = resourcesByOwner.get(owner) ?? owner.definitions.filter((each) => each.form === 'resource');
  resourcesByOwner.set(owner, found);
  return found;
}
