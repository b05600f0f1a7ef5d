import { unwatchFile, watchFile } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { DEFAULT_MAX_MODULE_BYTES } from '../core/bounds.js';
import { GimsError } from '../core/errors.js';
import { printable } from '../core/text.js';

const POLL_MS = 25;

/**
 * Calls `onSettled` once the file has changed and then been left alone for `settleMs`. Returns what stops it.
 *
 * Polling one path is cheap, and unlike change events it follows the path rather than the file: through a
 * rename, a changed symbolic link, a folder that is deleted and made again, and on a network mount.
 */
export function watchSettled(path: string, settleMs: number, onSettled: () => void): () => void {
  // The first timer catches a change made before the poller's first look.
  const timer = setTimeout(onSettled, POLL_MS + settleMs);
  const onChange = (): void => void timer.refresh();
  watchFile(path, { interval: POLL_MS }, onChange);
  return () => {
    unwatchFile(path, onChange);
    clearTimeout(timer);
  };
}

/** A text that differs whenever the file does. */
export async function versionOf(path: string): Promise<string> {
  try {
    const { dev, ino, size, mtimeNs, ctimeNs } = await stat(path, { bigint: true });
    return [dev, ino, size, mtimeNs, ctimeNs].join();
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code);
  }
}

function unreadable(path: string, reason: string, code: string | undefined, cause?: unknown): Error {
  return Object.assign(new Error(`cannot read ${printable(path)}: ${reason}`, { cause }), { code });
}

export async function readModuleFile(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const explain = (cause: NodeJS.ErrnoException): never => {
    throw unreadable(
      path,
      getSystemErrorMap().get(cause.errno ?? 0)?.[1] ?? cause.message,
      cause.code,
      cause,
    );
  };
  const stats = await stat(path).catch(explain);
  // Reading a pipe or a device might never end.
  if (!stats.isFile())
    throw unreadable(path, 'not a regular file', stats.isDirectory() ? 'EISDIR' : 'EINVAL');
  if (stats.size > DEFAULT_MAX_MODULE_BYTES) {
    throw new GimsError('limit', `${printable(path)} is larger than ${DEFAULT_MAX_MODULE_BYTES >> 20} MiB`);
  }
  return readFile(path).catch(explain);
}
