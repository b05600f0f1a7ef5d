import { PAGE_BYTES } from '../wasm/format.js';
import { DEFAULT_MAX_MODULE_BYTES, TABLE_ENTRY_BYTES } from './bounds.js';
import { GimsError } from './errors.js';
import { refuse } from './options.js';
import { isPlainData } from './realm.js';
import { describeValue } from './text.js';

/**
 * Bounds on a guest's work. Each number is a whole number.
 *
 * @example
 * // For a guest that nobody has reviewed.
 * const limits = { timeoutMs: 1000, maxMemoryBytes: 64 << 20, maxValueBytes: 16 << 20, allowGc: false };
 */
export interface Limits {
  /**
   * How many instructions one call, or start-up, may run; past that it fails with `out-of-gas`. The count is the
   * same on every machine, but leaves out the time spent in imports. Default: no limit.
   */
  readonly gas?: number | undefined;
  /** How many milliseconds one call, or start-up, may take; past that it fails with `timeout`. Default: no limit. */
  readonly timeoutMs?: number | undefined;
  /**
   * How many bytes the guest's own memories and tables may take. Growth past that fails inside the guest, and a
   * module that starts larger is a `limit` error. Default: no limit.
   */
  readonly maxMemoryBytes?: number | undefined;
  /**
   * How many bytes of host memory one value from the guest may take, since a small memory can describe a huge
   * value. A larger one is a `limit` error. Default: 256 MiB.
   */
  readonly maxValueBytes?: number | undefined;
  /** How many bytes the module may have. A larger one is a `limit` error before it is read whole. Default: 256 MiB. */
  readonly maxModuleBytes?: number | undefined;
  /**
   * How many handles one plug-in may have at once: those that the guest holds, and the guest's objects that the
   * host holds. One more is a `limit` error. Resources and WASI 0.2 have handles. Default: 100,000.
   */
  readonly maxHandles?: number | undefined;
  /**
   * With `false`, a module that could fill the JavaScript heap, where `maxMemoryBytes` does not reach, is a
   * `limit` error: one with structs or arrays of the GC proposal, or that can hoard exceptions. Default: `true`.
   */
  readonly allowGc?: boolean | undefined;
}

const AMOUNTS = [
  'gas',
  'timeoutMs',
  'maxMemoryBytes',
  'maxValueBytes',
  'maxModuleBytes',
  'maxHandles',
] as const;

export const LIMIT_NAMES = [...AMOUNTS, 'allowGc'] as const;

/**
 * Returns a plain copy of the options that are set, be they getters or inherited. It refuses a misspelt one, and
 * a promise or a map of them: ignored, any of those would leave a guest unbounded.
 */
export function checkOptions<Options extends Limits>(given: Options, ...otherNames: string[]): Options {
  if (!isPlainData(given)) refuse('options', 'an object', given);
  const names: readonly string[] = [...LIMIT_NAMES, ...otherNames];
  const options: Record<string, unknown> = {};
  for (const name of [...Object.keys(given), ...names]) {
    if (!names.includes(name)) {
      throw new GimsError('argument', `unknown option ${describeValue(name)}; there are ${names.join(', ')}`);
    }
    const value = (given as Record<string, unknown>)[name];
    if (value === undefined) continue;
    if (name === 'allowGc') {
      if (typeof value !== 'boolean') refuse(name, 'true or false', value);
    } else if (!otherNames.includes(name) && !(Number.isSafeInteger(value) && (value as number) >= 0)) {
      refuse(name, 'a whole number', value);
    }
    options[name] = value;
  }
  return options as Options;
}

/** Whether the host has set any limit, and so does not trust the module. */
export function hasLimits(limits: Limits): boolean {
  return limits.allowGc === false || AMOUNTS.some((name) => limits[name] !== undefined);
}

/** `size` is that of the module, or of as much of it as has been read. */
export function checkModuleSize(size: number, { maxModuleBytes = DEFAULT_MAX_MODULE_BYTES }: Limits): void {
  if (size <= maxModuleBytes) return;
  throw new GimsError('limit', `the module is larger than maxModuleBytes (${maxModuleBytes})`);
}

/** For a module that may be valid, but would cost too much to read or compile. */
export function refuseModule(what: string): never {
  throw new GimsError('limit', `the module has ${what}`);
}

/** What `maxMemoryBytes` bounds. Tables under a page are free, so that a limit of n pages allows n pages. */
export function countedBytes(pages: number, tableEntries: number): number {
  const tableBytes = tableEntries * TABLE_ENTRY_BYTES;
  return pages * PAGE_BYTES + (tableBytes > PAGE_BYTES ? tableBytes : 0);
}
