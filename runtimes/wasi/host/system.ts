// Node's modules are fetched when used, so that the rest of WASI loads and bundles for a browser.
import type * as NodeFs from 'node:fs';
import { errnoNamed, fail, type ErrnoName } from '../errno.js';

export type FileSystem = typeof NodeFs;

let loaded: FileSystem | undefined;

export function hasFileSystem(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function';
}

export function fileSystem(): FileSystem {
  return (loaded ??= process.getBuiltinModule('node:fs'));
}

/** Runs file system calls, and turns a failure into the guest's error number. */
export function system<Result>(action: (fs: FileSystem) => Result): Result;
/** Gives `undefined` for the `expected` failures. */
export function system<Result>(
  action: (fs: FileSystem) => Result,
  ...expected: ErrnoName[]
): Result | undefined;
export function system<Result>(
  action: (fs: FileSystem) => Result,
  ...expected: ErrnoName[]
): Result | undefined {
  try {
    return action(fileSystem());
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const name = errnoNamed(code);
    return expected.includes(name) ? undefined : fail(name);
  }
}
