import { GimsError } from '../../core/errors.js';
import { isError, isUrl } from '../../core/realm.js';
import { messageOf, quoted } from '../../core/text.js';
import { ALL_RIGHTS } from '../constants.js';
import { Errno, fail } from '../errno.js';
import { HostDirectory } from './directory.js';
import type { Volume } from './entry.js';
import { Handle, usesDescriptorPaths } from './handle.js';
import { hasFileSystem, system } from './system.js';
import type { FileTimes } from './times.js';

/** A directory of the host, mapped to a guest path. */
export interface Mount {
  /** Absolute, and free of links. */
  readonly root: string;
  readonly name: Uint8Array;
  readonly readOnly: boolean;
}

const REASONS: Partial<Record<string, string>> = {
  noent: 'it does not exist',
  notdir: 'it is not a directory',
  acces: 'permission denied',
  loop: 'a symbolic link has taken its place, or links form a loop',
  mfile: 'the process has too many open files',
};

function cannotMap(path: string | URL, reason: string): GimsError {
  return new GimsError('argument', `cannot give the guest the directory ${quoted(String(path))}: ${reason}`);
}

function explaining<Result>(path: string | URL, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Errno)) throw error;
    throw cannotMap(path, REASONS[error.message] ?? `E${error.message.toUpperCase()}`);
  }
}

const realPath = (path: string | URL): string => system((fs) => fs.realpathSync.native(path));

function checkConfinement(path: string | URL): void {
  try {
    usesDescriptorPaths();
  } catch (error) {
    const cure = isError(error, 'NotCapable')
      ? 'which Deno allows only with --allow-all'
      : `which is refused (${messageOf(error)})`;
    throw cannotMap(path, `keeping the guest inside it needs /proc/self/fd, ${cure}`);
  }
}

export function findRoot(path: string | URL): string {
  if (!hasFileSystem()) throw cannotMap(path, 'host directories need Node');
  if (isUrl(path) && path.protocol !== 'file:') throw cannotMap(path, 'it is not a file: URL');
  checkConfinement(path);
  return explaining(path, () => {
    const root = realPath(path);
    return system((fs) => fs.statSync(root)).isDirectory() ? root : fail('notdir');
  });
}

export function openMount({ root, name, readOnly }: Mount, times: FileTimes): HostDirectory {
  return explaining(root, () => {
    const handle = Handle.openDirectory(root);
    try {
      // An earlier guest that could write above this directory may have put a link on the way to it.
      if (realPath(handle.path()) !== root) fail('loop');
      const volume: Volume = { readOnly, times, top: handle.stats(), open: new Set() };
      return new HostDirectory(handle, volume, ALL_RIGHTS, name);
    } catch (error) {
      handle.close();
      throw error;
    }
  });
}
