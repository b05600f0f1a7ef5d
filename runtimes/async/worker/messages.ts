// What the loading thread and a worker say to each other. They take turns: each message is answered by one.
import type { Prepared } from '../../abi/compiled.js';
import type { Failure } from './failure.js';

export interface Start extends Pick<Prepared, 'plan'> {
  readonly kind: 'start';
  /** Already rewritten for the limits. */
  readonly module: WebAssembly.Module;
  readonly limits: Prepared['options'];
  /** The `description` of the lent WASI. */
  readonly wasi: unknown;
  /** The keys of the import modules that the host does not supply, as it need not for those of WASI. */
  readonly leftOut: readonly string[];
  readonly mailbox: SharedArrayBuffer;
}

export interface Call {
  readonly kind: 'call';
  /** As JavaScript would reach it from `exports`: `total`, `new Parser` or `Parser.prototype.feed`. */
  readonly route: string;
  readonly args: unknown[];
}

/** The worker blocks after each of these, until its mailbox holds the answer. */
export type Question =
  | { readonly kind: 'import'; readonly module: string; readonly key: string; readonly args: unknown[] }
  | { readonly kind: 'wasi'; readonly request: unknown };

/** An error stays on the loading thread, where it has poisoned the plug-in. */
export interface Answer {
  readonly value?: unknown;
  readonly hasFailed?: true;
}

export interface Outcome {
  readonly kind: 'outcome';
  readonly value?: unknown;
  readonly failure?: Failure;
  readonly gasUsed: number;
}

export type ToWorker = Start | Call;

export type FromWorker =
  /** The first message. `stamp` tells which run of the generator wrote the worker. */
  | { readonly kind: 'ready'; readonly stamp: string }
  /** Asks for the next part of a long answer. */
  | { readonly kind: 'more' }
  | Question
  | Outcome;

/**
 * A handle on its way to the worker. No field of a record starts with `$`. On the way back a handle is a bare
 * number, since the loading thread knows the types.
 */
export type SentHandle =
  | { readonly $of: 'host'; readonly index: number; readonly module: string; readonly name: string }
  | { readonly $of: 'guest'; readonly id: number; readonly isHandedOver: boolean };
