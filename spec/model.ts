/** A contract after reading: every name resolved and every rule checked. Types form an acyclic graph. */
export interface Contract extends Named {
  readonly version?: string | undefined;
  readonly constants: readonly Constant[];
  /** In the order written. */
  readonly types: readonly NamedType[];
  /** The host's and then the guest's, each in the order written. Their members are imports and exports. */
  readonly resources: readonly Resource[];
  readonly imports: readonly ImportModule[];
  readonly exports: readonly Export[];
}

/** A position in the contract's file; both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /** Where a contract has several files, as a WIT folder does: the one this place is in. */
  readonly source?: { readonly file: string; readonly text: string } | undefined;
}

export interface Named {
  /** As written: a letter, then letters, digits, `_` or `-`. */
  readonly name: string;
  readonly doc?: string | undefined;
  readonly place?: Place | undefined;
}

export type IntegerKind = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
export type NumberKind = IntegerKind | 'f32' | 'f64';
export type ScalarKind = NumberKind | 'bool' | 'char';

export interface ScalarType {
  readonly kind: ScalarKind;
}

export interface TextType {
  readonly kind: 'string' | 'cstring';
}

/** `bytes` is a list of `u8`. */
export interface ListType {
  readonly kind: 'list';
  readonly element: Type;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: Type;
  readonly value: Type;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly items: readonly Type[];
}

export interface OptionType {
  readonly kind: 'option';
  readonly value: Type;
}

export interface ResultType {
  readonly kind: 'result';
  readonly ok?: Type | undefined;
  readonly err?: Type | undefined;
}

/** A resource as a value: `own` hands the object over, and `borrow` lends it for one call. */
export interface HandleType {
  readonly kind: 'own' | 'borrow';
  readonly resource: Resource;
}

/** A record's field or a function's parameter. */
export interface Field extends Named {
  readonly type: Type;
}

export interface Case extends Named {
  readonly type?: Type | undefined;
}

export interface RecordType extends Named {
  readonly kind: 'record';
  readonly fields: readonly Field[];
}

export interface EnumType extends Named {
  readonly kind: 'enum';
  readonly cases: readonly Named[];
}

export interface FlagsType extends Named {
  readonly kind: 'flags';
  readonly flags: readonly Named[];
}

export interface VariantType extends Named {
  readonly kind: 'variant';
  readonly cases: readonly Case[];
}

export interface AliasType extends Named {
  readonly kind: 'alias';
  readonly target: Type;
}

/** A use of a named type is the same object as its entry in `Contract.types`. */
export type NamedType = RecordType | EnumType | FlagsType | VariantType | AliasType;

export type Type =
  ScalarType | TextType | ListType | MapType | TupleType | OptionType | ResultType | HandleType | NamedType;

export interface Constant extends Named {
  /** A scalar or `string`, perhaps behind an alias. */
  readonly type: Type;
  /** `bigint` for every integer kind, `number` for floats, `string` for `char` and `string`. */
  readonly value: bigint | number | boolean | string;
}

export interface Linked extends Named {
  /** The name in the `.wasm` file: any text. */
  readonly link: string;
}

/** An object that stays on one side. Its `name` is unique among the contract's types and resources. */
interface ResourceBase extends Named {
  /** Its name on the wire, in WIT's spelling: `bucket`. Its class on the host is this in PascalCase. */
  readonly link: string;
}

export interface HostResource extends ResourceBase {
  readonly implementer: 'host';
  /** The name and link of its import module, which is in `Contract.imports` even if it has no entries. */
  readonly module: Linked;
}

export interface GuestResource extends ResourceBase {
  readonly implementer: 'guest';
  /** The exported WIT interface that holds it: the same object as its members' `group`. */
  readonly group?: Linked | undefined;
}

export type Resource = HostResource | GuestResource;

export type MemberRole = 'constructor' | 'method' | 'static';

export interface FunctionEntry extends Linked {
  readonly kind: 'function';
  readonly params: readonly Field[];
  readonly result?: Type | undefined;
  /** With `false`, the host accepts a guest that was built for other types. */
  readonly fingerprint?: boolean | undefined;
  /**
   * Set if the function belongs to a resource, within which alone its name is unique. A method's first parameter
   * is `self`, a borrow. A constructor is called `constructor`, and its result is `R` or `result<R, E>`.
   */
  readonly member?: { readonly resource: Resource; readonly role: MemberRole };
}

export type GlobalKind = 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64';

export interface GlobalEntry extends Linked {
  readonly kind: 'global';
  readonly type: GlobalKind;
  readonly mutable: boolean;
}

/** Sizes are in 64 KiB pages. */
export interface MemoryEntry extends Linked {
  readonly kind: 'memory';
  readonly min: number;
  readonly max?: number | undefined;
}

export type Entry = FunctionEntry | GlobalEntry | MemoryEntry;

export interface ImportModule extends Linked {
  readonly entries: readonly Entry[];
}

export type Export = Entry & {
  readonly optional: boolean;
  /** The exported WIT interface that holds it; its members share this object. */
  readonly group?: Linked | undefined;
};

/** Who implements a function: the guest an export, the host an import. */
export type Direction = 'export' | 'import';
