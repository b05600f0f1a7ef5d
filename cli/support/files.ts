import { randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from './command.js';

/** "cannot read x: no such file or directory". */
export function fileError(action: string, path: string, cause: unknown): InputError {
  const { errno, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
  return new InputError(`cannot ${action} ${path}: ${reason}`, { cause });
}

export function readInput(path: string): Uint8Array<ArrayBuffer> {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** `folder` and each one above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const full = resolve(folder);
  return dirname(full) === full ? [full] : [full, ...foldersUpFrom(dirname(full))];
}

const MAGIC = '\0asm';

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, MAGIC.length));

export const isModule = (bytes: Uint8Array): boolean => startOf(bytes) === MAGIC;

/** What is at `path` now, if anything. Only an earlier build may be written over. */
export function moduleToReplace(path: string): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  const bytes = isFile(path) ? Buffer.from(readInput(path)) : undefined;
  if (bytes && MAGIC.startsWith(startOf(bytes))) return bytes;
  throw new InputError(`${path} is not a WebAssembly file, so gims will not replace it`);
}

/** `.<file's name>.<random>.<writer's process id>.tmp`. Older versions of gims left out the id. */
const DRAFT_NAME = /^\.(.+?)\.[\da-f]{8}(?:\.(\d{1,7}))?\.tmp$/;
/** No write takes this long, so the id in an older draft has passed to another process. */
const LONGEST_WRITE_MS = 60_000;

function isRunning(processId: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes the drafts of `paths` that an interrupted `writeAll` left, but none that is still being written. */
export function removeAbandonedDrafts(paths: readonly string[]): void {
  const files = new Set(paths.map((path) => resolve(path)));
  for (const folder of new Set([...files].map((file) => dirname(file)))) {
    try {
      for (const name of readdirSync(folder)) {
        const [, file, writer] = DRAFT_NAME.exec(name) ?? [];
        if (file === undefined || !files.has(join(folder, file))) continue;
        const draft = join(folder, name);
        const isRecent = Date.now() - statSync(draft).mtimeMs < LONGEST_WRITE_MS;
        if (!(writer && isRecent && isRunning(Number(writer)))) rmSync(draft);
      }
    } catch {
      // Tidying is no reason to fail: if the folder is at fault, the write that follows says so.
    }
  }
}

/** Writes every file beside its place before moving any there, so that a failure leaves no half output. */
export function writeAll(files: readonly { path: string; content: string | Uint8Array }[]): void {
  removeAbandonedDrafts(files.map(({ path }) => path));
  const suffix = `${randomBytes(4).toString('hex')}.${process.pid}`;
  const draftOf = (path: string): string => join(dirname(path), `.${basename(path)}.${suffix}.tmp`);
  const made: string[] = [];
  let current = '';
  try {
    for (const { path, content } of files) {
      current = path;
      const folder = mkdirSync(dirname(path), { recursive: true });
      if (folder !== undefined) made.push(folder);
      made.push(draftOf(path));
      writeFileSync(draftOf(path), content);
    }
    for (const { path } of files) {
      current = path;
      renameSync(draftOf(path), path);
    }
  } catch (cause) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw fileError('write', current, cause);
  }
}
