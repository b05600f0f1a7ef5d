// The folder in the user's cache where a lone file's project lives.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import envPaths from 'env-paths';
import { fileError, writeAll } from '../support/files.js';

/** A file's name without its extension, as a name that contracts and Cargo accept. */
export function nameOf(path: string): string {
  const name = parse(path)
    .name.replace(/[^A-Za-z\d]+/g, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 60);
  return /^[A-Za-z]/.test(name) ? name : `guest${name}`;
}

/** A name for the file or folder at `path` that no other shares. */
export function uniqueNameOf(path: string): string {
  return `${nameOf(path)}-${createHash('sha256').update(realpathSync(path)).digest('hex').slice(0, 16)}`;
}

export function cacheFor(path: string): string {
  const folder = join(envPaths('gims', { suffix: '' }).cache, uniqueNameOf(path));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw fileError('make the cache folder', folder, cause);
  }
  return folder;
}

export function textIfAny(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** Makes `files` the ones that gims has put in `folder`. One that is unchanged keeps its time, which compilers go by. */
export function syncFiles(folder: string, files: readonly { path: string; text: string }[]): void {
  const paths = files.map(({ path }) => path);
  for (const old of textIfAny(join(folder, 'written.txt'))?.split('\n') ?? []) {
    if (old && !paths.includes(old)) rmSync(join(folder, old), { force: true });
  }
  const all = [...files, { path: 'written.txt', text: paths.join('\n') }];
  writeAll(
    all
      .map(({ path, text }) => ({ path: join(folder, path), content: text }))
      .filter(({ path, content }) => textIfAny(path) !== content),
  );
}

function versionOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

/**
 * For a compiler with no memory of its own: runs `build` unless `key`, and every file that it read last time, is
 * unchanged. `build` gives those files, and must leave `output`.
 */
export async function whenStale(output: string, key: string, build: () => Promise<string[]>): Promise<void> {
  const record = `${output}.inputs`;
  const describe = (paths: readonly string[]): string =>
    JSON.stringify([paths, key, [output, ...paths].map(versionOf)]);
  const last = textIfAny(record);
  if (last !== undefined && last === describe((JSON.parse(last) as [string[]])[0])) return;
  writeAll([{ path: record, content: describe(await build()) }]);
}
