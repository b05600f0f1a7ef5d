// What is left of a component once its aliases are followed and its nested components are instantiated.
import type { ExternType, FunctionSignature, ModuleInfo } from '../wasm/types.js';
import type { Bytes } from '../core/source.js';

/** Where the outermost component imports or exports something. */
export interface Place {
  /** `undefined` for what belongs to the world itself. */
  readonly interface: string | undefined;
  readonly name: string;
}

export type ScalarKind =
  'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64' | 'char';

/** In a contract's spelling. A map is a list of pairs. */
export type ValueKind =
  | ScalarKind
  | 'string'
  | 'list'
  | 'tuple'
  | 'record'
  | 'variant'
  | 'enum'
  | 'flags'
  | 'option'
  | 'result'
  | 'own'
  | 'borrow';

/** A field, a case, a flag or a parameter; or, without a label, what a list, tuple, option or result holds. */
export interface Member {
  readonly label?: string;
  readonly type: ValueType | undefined;
}

export interface ValueType {
  readonly kind: ValueKind;
  readonly members: readonly Member[];
  /** Of a handle. */
  readonly resource: Resource | undefined;
  /** The same for equal types. */
  readonly id: number;
  /** What it was last imported or exported as. */
  readonly name?: string;
  /** The core values that it crosses as, up to one more than a call can pass. */
  readonly flat: readonly string[];
  /** Its own kind, and those of all its parts. */
  readonly holds: ReadonlySet<ValueKind>;
  readonly depth: number;
  readonly partCount: number;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly id: number;
  readonly params: readonly { readonly label: string; readonly type: ValueType }[];
  readonly result: ValueType | undefined;
}

/** One instantiation of the outermost component, or of one inside it. */
export interface ComponentInstance {
  /** In the order that they start. */
  readonly coreInstances: CoreInstance[];
  readonly canonFunctions: CanonFunction[];
}

export type Resource = HostResource | GuestResource;

export interface HostResource {
  readonly kind: 'resource';
  readonly id: number;
  readonly importedAs: Place;
}

export interface GuestResource {
  readonly kind: 'resource';
  readonly id: number;
  readonly owner: ComponentInstance;
  readonly destructor: Definition | undefined;
}

/** A core module that the engine has found valid. */
export interface InnerModule {
  readonly bytes: Bytes;
  readonly info: ModuleInfo;
  /** Of each of its functions, if there are limits. */
  readonly compileCosts?: readonly number[] | undefined;
}

export type CoreKind = ExternType['kind'];

export interface CoreInstance {
  readonly module: InnerModule;
  /** What each of the module's indices stands for, imported ones first. */
  readonly definitions: Readonly<Record<CoreKind, readonly Definition[]>>;
}

/** A core function, table, memory, global or tag. However it is passed on, it stays the same object. */
export type Definition = InModule | CanonFunction;

export interface InModule {
  readonly origin: 'module';
  readonly instance: CoreInstance;
  readonly index: number;
}

/** A core function that a `canon` entry makes. */
export type CanonFunction = { readonly type: FunctionSignature } & (
  | { readonly origin: 'import'; readonly importedAs: Place; readonly carriage: Carriage }
  | { readonly origin: 'handle'; readonly verb: 'new' | 'rep' | 'drop'; readonly resource: Resource }
  | { readonly origin: 'trap' }
);

/** How one function's values cross. It has only those of its `canon` options that its types need. */
export interface Carriage {
  readonly memory: Definition | undefined;
  readonly allocator: Definition | undefined;
  readonly encoding: string | undefined;
}

export interface ImportedFunction {
  readonly type: FunctionType;
  readonly importedAs: Place;
}

export interface LiftedFunction {
  readonly type: FunctionType;
  readonly owner: ComponentInstance;
  readonly core: Definition;
  readonly cleanUp: Definition | undefined;
  readonly carriage: Carriage;
}

export interface ExportedFunction extends LiftedFunction {
  readonly exportedAs: Place;
}

export interface NamedType {
  readonly type: ValueType | Resource;
  readonly place: Place;
}

export interface Component extends ComponentInstance {
  readonly imports: readonly ImportedFunction[];
  readonly exports: readonly ExportedFunction[];
  /** Where each of the resources that it imports or exports first appears. */
  readonly resources: ReadonlyMap<Resource, Place>;
  /** Each place where it imports or exports a type. */
  readonly namedTypes: Readonly<Record<'import' | 'export', readonly NamedType[]>>;
}
