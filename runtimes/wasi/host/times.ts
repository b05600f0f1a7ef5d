import type { BigIntStats } from 'node:fs';
import { FILETYPE } from '../constants.js';
import type { FileStatus } from '../descriptor.js';

const MAX_REMEMBERED = 1024;

/** In nanoseconds; `undefined` leaves that time as it is. */
export interface NewTimes {
  readonly accessed: bigint | undefined;
  readonly modified: bigint | undefined;
}

interface Rounding {
  readonly asked: bigint;
  readonly stored: bigint;
}

export function filetypeOf(stats: BigIntStats): number {
  if (stats.isFile()) return FILETYPE.regularFile;
  if (stats.isDirectory()) return FILETYPE.directory;
  if (stats.isSymbolicLink()) return FILETYPE.symbolicLink;
  if (stats.isCharacterDevice()) return FILETYPE.characterDevice;
  if (stats.isBlockDevice()) return FILETYPE.blockDevice;
  return stats.isSocket() ? FILETYPE.socket : FILETYPE.unknown;
}

const keyOf = (stats: BigIntStats): string => `${stats.dev}:${stats.ino}`;

/** Aims at the middle of the microsecond, since a double is inexact and Node rounds down. */
const toSeconds = (nanoseconds: bigint): number => (Number(nanoseconds / 1000n) + 0.5) / 1e6;

function unrounded(stored: bigint, rounding: Rounding | undefined): bigint {
  return rounding?.stored === stored ? rounding.asked : stored;
}

/** Only what Node rounded off is restored; a time that the file system could not store is reported as it is. */
function roundingOf(asked: bigint, stored: bigint): Rounding | undefined {
  return Math.abs(Number(asked - stored)) < 2000 ? { asked, stored } : undefined;
}

/**
 * Node sets file times to the microsecond and WASI to the nanosecond. So that a guest reads back what it set,
 * this remembers the difference for as long as the file's time stays the same.
 */
export class FileTimes {
  readonly #roundings = new Map<string, Record<keyof NewTimes, Rounding | undefined>>();

  statusFrom(stats: BigIntStats): FileStatus {
    const rounding = this.#roundings.size > 0 ? this.#roundings.get(keyOf(stats)) : undefined;
    return {
      device: stats.dev,
      inode: stats.ino,
      filetype: filetypeOf(stats),
      links: stats.nlink,
      size: stats.size,
      accessed: unrounded(stats.atimeNs, rounding?.accessed),
      modified: unrounded(stats.mtimeNs, rounding?.modified),
      changed: stats.ctimeNs,
    };
  }

  /** `store` takes the two times in seconds. */
  set(times: NewTimes, stats: () => BigIntStats, store: (accessed: number, modified: number) => void): void {
    const before = this.statusFrom(stats());
    const { accessed = before.accessed, modified = before.modified } = times;
    store(toSeconds(accessed), toSeconds(modified));
    const after = stats();
    this.#roundings.delete(keyOf(after));
    this.#roundings.set(keyOf(after), {
      accessed: roundingOf(accessed, after.atimeNs),
      modified: roundingOf(modified, after.mtimeNs),
    });
    const [oldest = ''] = this.#roundings.keys();
    if (this.#roundings.size > MAX_REMEMBERED) this.#roundings.delete(oldest);
  }
}
