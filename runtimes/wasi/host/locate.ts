// Confinement. The host never resolves a guest's path: it is walked here one name at a time, links are read
// rather than followed, and `..` only retraces the walk.
import type { BigIntStats } from 'node:fs';
import { fail } from '../errno.js';
import { Handle, isSameFile } from './handle.js';
import { system } from './system.js';

const MAX_LINKS = 40;
/** Each level holds a descriptor of the host during the walk. */
const MAX_DEPTH = 128;

/** Names that Windows reads as a path, a stream, a device or another name. */
const SPECIAL_ON_WINDOWS = /[\\:]|[. ]$|^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;

export interface Place {
  /** A host path, for calls that do not follow a link at its end. */
  readonly path: string;
  /** What is there, if anything. */
  readonly stats: BigIntStats | undefined;
  /** How many directories lie between the start and the place. */
  readonly depth: number;
  /** The guest's path ended in `.` or `..`, so there is no name to remove or rename. */
  readonly unnamed: boolean;
  /** The guest's path ended in a slash. */
  readonly mustBeDirectory: boolean;
}

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || (process.platform === 'win32' && /^(\\|[a-z]:)/i.test(path));
}

export function namesIn(path: string): string[] {
  if (path === '') fail('noent');
  if (isAbsolute(path)) fail('perm');
  const names = path.split('/').filter((name) => name !== '');
  const isSpecial = (name: string): boolean => name !== '.' && name !== '..' && SPECIAL_ON_WINDOWS.test(name);
  return process.platform === 'win32' && names.some(isSpecial) ? fail('perm') : names;
}

export function statsAt(path: string | Buffer): BigIntStats | undefined {
  return system((fs) => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false }));
}

/** Finds `path` beneath `start`. The place is valid only while `use` runs. */
export function locate<Result>(
  start: Handle,
  path: string,
  followLast: boolean,
  use: (place: Place) => Result,
): Result {
  const ahead = namesIn(path).reverse();
  const entered: Handle[] = [];
  let mustBeDirectory = path.endsWith('/');
  let links = 0;
  try {
    for (;;) {
      let name = ahead.pop() ?? '.';
      if (name === '..') {
        (entered.pop() ?? fail('perm')).close();
        name = '.';
      }
      const isLast = ahead.length === 0;
      if (name === '.' && !isLast) continue;

      const hostPath = (entered.at(-1) ?? start).pathOf(name);
      const directory = isLast ? undefined : Handle.enter(hostPath);
      if (directory) {
        if (entered.push(directory) > MAX_DEPTH) fail('nametoolong');
        continue;
      }
      const stats = statsAt(hostPath);
      if (stats?.isSymbolicLink() && (followLast || !isLast)) {
        if (++links > MAX_LINKS) fail('loop');
        const target = system((fs) => fs.readlinkSync(hostPath));
        mustBeDirectory ||= isLast && target.endsWith('/');
        ahead.push(...namesIn(target).reverse());
      } else if (isLast) {
        return use({ path: hostPath, stats, depth: entered.length, unnamed: name === '.', mustBeDirectory });
      } else {
        fail(stats ? 'notdir' : 'noent');
      }
    }
  } finally {
    for (const handle of entered) handle.close();
  }
}

/** How many levels `directory` now lies below `top`, or 0 if it has been moved out from under it. */
export function depthBelow(top: BigIntStats, directory: Handle): number {
  let path = directory.path();
  for (let depth = 0; depth <= MAX_DEPTH; depth++, path += '/..') {
    const stats = system((fs) => fs.statSync(path, { bigint: true }), 'acces');
    if (stats && isSameFile(stats, top)) return depth;
  }
  return 0;
}

/** The status of a place that must exist. */
export function existing({ stats, mustBeDirectory }: Place): BigIntStats {
  if (!stats) fail('noent');
  return mustBeDirectory && !stats.isDirectory() ? fail('notdir') : stats;
}

/** The host path of a place where something other than a directory is to be made. */
export function vacant({ path, stats, mustBeDirectory }: Place): string {
  if (stats) fail('exist');
  return mustBeDirectory ? fail('noent') : path;
}
