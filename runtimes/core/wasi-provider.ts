// All that the rest of the runtime knows of WASI, so that a program without it does not bundle it.
import type { FunctionSignature } from '../wasm/types.js';
import type { CallState } from './call-state.js';
import type { Limits } from './limits.js';
import type { Pending } from './pending.js';

/** What the embedder lends to WASI calls. */
export interface WasiHost {
  /** The calling instance's memory, once it has one. */
  memory(): WebAssembly.Memory | undefined;
  /** Time left in this call, or `Infinity`. Throws the `timeout` error once there is none. */
  remainingMs(): number;
  /** A promise that resolves after about `ms`, if the guest can be suspended just now. */
  sleep?(ms: number): Promise<void> | undefined;
}

/** The instance that imports WASI, as WASI 0.2 needs it to pass values. A plug-in's `Guest` is one. */
export interface WasiImporter {
  readonly memory: WebAssembly.Memory | undefined;
  readonly realloc: ((old: number, oldSize: number, align: number, size: number) => number) | undefined;
  readonly limits: Limits;
  readonly calls: CallState;
}

/** It gives a `Pending` only after `sleep` has given a promise. */
export type WasiFunction = (...args: never[]) => number | bigint | void | Pending<number | void>;

/** One instance's descriptors and streams. */
export interface WasiSession {
  /** An import, if `signature` answers for it. An exit throws, and what it throws poisons a plug-in. */
  get(namespace: string, name: string, importer: WasiImporter): WasiFunction | undefined;
  close(): void;
}

/** What stays on the loading thread of the WASI of a guest in a worker. */
export interface LentWasi {
  /** For the worker. It can be cloned, as can each request and answer. */
  readonly description: unknown;
  answer(request: unknown): unknown;
  close(): void;
}

/** A `Wasi` from `gims/wasi`. Its members are private to gims. */
export interface WasiProvider {
  signature(namespace: string, name: string): FunctionSignature | undefined;
  open(host: WasiHost): WasiSession;
  lend?(host: WasiHost): LentWasi;
}
