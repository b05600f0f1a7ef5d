/// <reference lib="esnext.disposable" preserve="true" />
// The entry point `gims/pool`.
import type { Plugin } from '../abi/plugin.js';
import { refuse } from '../core/options.js';
import { checkPoolOptions, type PoolOptions, type UseOptions } from './options.js';
import { PluginPool } from './pool.js';

export type { PoolOptions, UseOptions };

/**
 * Plug-ins that take turns to serve callers. Each serves one caller at a time.
 *
 * @example
 * await using pool: Pool<Plugin> = createPool(() => load(bytes, imports), { size: 4 });
 * await pool.use((plugin) => plugin.exports.apply(0));
 */
export interface Pool<Instance> extends AsyncDisposable {
  /**
   * Calls `work` with a plug-in, once one is free, and gives what it returns. The plug-in is `work`'s alone until
   * that has settled. If a plug-in has to be started for this caller and fails to, that error is the rejection.
   */
  use<Result>(work: (plugin: Instance) => Result, options?: UseOptions): Promise<Awaited<Result>>;
  /**
   * Refuses new callers with `closed`, lets those that it has accepted finish, and closes every plug-in. It can be
   * called twice.
   */
  close(): Promise<void>;
}

/**
 * Makes a pool of the plug-ins that `start` gives, synchronous or asynchronous. It starts them on demand, and
 * replaces one that is poisoned or closed.
 *
 * @example
 * const pool = createPool(() => load(bytes, imports, { timeoutMs: 500 }), { size: 8 });
 * await pool.use((plugin) => plugin.exports.apply(0), { signal: AbortSignal.timeout(2000) });
 * await pool.close();
 */
export function createPool<Instance extends Plugin<unknown>>(
  start: () => Instance | PromiseLike<Instance>,
  options: PoolOptions = {},
): Pool<Instance> {
  if (typeof start !== 'function') refuse('start', 'a function', start);
  return new PluginPool(start, checkPoolOptions(options));
}
