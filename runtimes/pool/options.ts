import { classOf } from '../core/realm.js';
import { checkCount, checkKeys, refuse } from '../core/options.js';

/**
 * How many plug-ins and callers a pool holds.
 *
 * @example
 * const options: PoolOptions = { size: 8, maxQueue: 100, fresh: true };
 */
export interface PoolOptions {
  /** How many plug-ins may exist at once. Default: 4. */
  readonly size?: number | undefined;
  /** How many callers may wait for a busy plug-in. One more is rejected with `limit`. Default: 1,000. */
  readonly maxQueue?: number | undefined;
  /** With `true`, each caller gets a new plug-in, so none sees what another left behind. Default: `false`. */
  readonly fresh?: boolean | undefined;
}

/**
 * For one caller of a pool.
 *
 * @example
 * const options: UseOptions = { signal: AbortSignal.timeout(2000) };
 */
export interface UseOptions {
  /** When it aborts, `use` rejects with its reason, and the plug-in is closed if it was in use. Default: none. */
  readonly signal?: AbortSignal | undefined;
}

export interface PoolSettings {
  readonly size: number;
  readonly maxQueue: number;
  readonly fresh: boolean;
}

export function checkPoolOptions(options: PoolOptions): PoolSettings {
  checkKeys('the pool options', options, ['size', 'maxQueue', 'fresh']);
  const { size = 4, maxQueue = 1000, fresh = false } = options;
  if (typeof fresh !== 'boolean') refuse('fresh', 'true or false', fresh);
  return { size: checkCount('size', size, 1), maxQueue: checkCount('maxQueue', maxQueue, 0), fresh };
}

export function checkUse(work: unknown, options: UseOptions): void {
  if (typeof work !== 'function') refuse('work', 'a function', work);
  if (classOf(options) === 'AbortSignal') refuse('the options of use', '{ signal }', options);
  checkKeys('the options of use', options, ['signal']);
  const { signal } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    refuse('signal', 'an AbortSignal', signal);
}
