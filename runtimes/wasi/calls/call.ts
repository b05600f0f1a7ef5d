import type { WasiHost } from '../../core/wasi-provider.js';
import type { FunctionSignature } from '../../wasm/types.js';
import type { DescriptorTable } from '../descriptor.js';
import type { GuestMemory } from '../memory.js';
import type { SystemSettings } from '../options.js';

/** The instance that makes a call. */
export interface Guest {
  readonly settings: SystemSettings;
  readonly host: WasiHost;
  readonly memory: GuestMemory;
  readonly descriptors: DescriptorTable;
  readonly startedMs: number;
  /** Whether the call came through `wasi_unstable`. */
  readonly unstable: boolean;
}

export interface Call {
  readonly signature: FunctionSignature;
  /** Throws an `Errno` if it fails. A call that waits may return a promise, which then rejects with it. */
  readonly run: (guest: Guest, ...args: never[]) => unknown;
}

type Arguments<Params> = Params extends `${infer First}${infer Rest}`
  ? [First extends 'I' ? bigint : number, ...Arguments<Rest>]
  : [];

/** `params` has an `i` for each `i32` and an `I` for each `i64`. Both arrive unsigned. */
export function call<Params extends string>(
  params: Params,
  run: (guest: Guest, ...args: Arguments<Params>) => unknown,
  results = ['i32'],
): Call {
  const types = [...params].map((letter) => (letter === 'I' ? 'i64' : 'i32'));
  return { signature: { kind: 'function', params: types, results }, run: run as Call['run'] };
}
