// What generated bindings say of their contract. Stored bindings hold these shapes, so they can only gain members.
import type { ExternType } from '../wasm/types.js';
import type { Check } from './checks.js';

interface Names {
  /** The property on the host. */
  readonly key: string;
  /** The name in the `.wasm` file. */
  readonly link: string;
  /** The name in the contract's WIT form, where that differs. */
  readonly wit?: string;
}

export interface EntryDescription extends Names {
  readonly type: ExternType;
  readonly fingerprint?: string;
  /** A function's types, as text. Bindings from before components lack it. */
  readonly signature?: string;
  /** Of the function that drops a resource: what `signature` calls that resource. */
  readonly resource?: string;
  readonly needs?: 'memory' | 'allocator';
  /** A guest may lack such an export. A host may leave out the module of such an import, for `wasi` to supply. */
  readonly optional?: boolean;
  /** Checks what the host supplies for an import that is not a function. */
  readonly check?: Check;
}

export interface ModuleDescription extends Names {
  readonly entries: readonly EntryDescription[];
}

export interface ContractDescription {
  readonly name: string;
  /** The definition of each named type, as text. */
  readonly types?: Readonly<Record<string, string>>;
  readonly imports: readonly ModuleDescription[];
  readonly exports: readonly EntryDescription[];
}
