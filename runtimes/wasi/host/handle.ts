import type { BigIntStats } from 'node:fs';
import { fail } from '../errno.js';
import { fileSystem, system } from './system.js';

/** Linux's flag to hold a directory without the right to list it. Node passes it on but has no name for it. */
const O_PATH = 0o10000000;

let hasDescriptorPaths: boolean | undefined;

/**
 * Node has no `openat`, but on Linux a path through `/proc/self/fd` has the same effect. Throws if the runtime
 * withholds that folder, since the other method confines less well.
 */
export function usesDescriptorPaths(): boolean {
  return (hasDescriptorPaths ??=
    process.platform === 'linux' &&
    fileSystem().statSync('/proc/self/fd', { throwIfNoEntry: false }) !== undefined);
}

export function isSameFile(a: BigIntStats, b: BigIntStats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

function openFile(path: string, flags: number): number {
  return system((fs) => fs.openSync(path, flags, 0o666));
}

function release(fd: number): void {
  try {
    fileSystem().closeSync(fd);
  } catch {
    // The descriptor is gone even when `close` reports an error.
  }
}

/** Closes what an instance held if it is collected without `close()`. */
const abandoned = new FinalizationRegistry(release);

/** An open file or directory of the host. */
export class Handle {
  #fd: number | undefined;
  /** Where the file was last seen, for systems that cannot find it by its descriptor. */
  #knownPath: string;

  private constructor(fd: number, knownPath: string) {
    this.#fd = fd;
    this.#knownPath = knownPath;
  }

  /** An object of WASI 0.2 can outlive its handle, whose number the system then gives to another file. */
  get fd(): number {
    return this.#fd ?? fail('badf');
  }

  /** Never follows a link at the end of `path`. */
  static open(path: string, flags: number): Handle {
    return new Handle(openFile(path, flags | fileSystem().constants.O_NOFOLLOW), path).#closeIfAbandoned();
  }

  static openDirectory(path: string): Handle {
    return Handle.open(path, fileSystem().constants.O_DIRECTORY);
  }

  /** Holds a directory during a walk, which must close it. Gives `undefined` for anything else, a link included. */
  static enter(path: string): Handle | undefined {
    const { O_DIRECTORY, O_NOFOLLOW } = fileSystem().constants;
    const flags = O_DIRECTORY | O_NOFOLLOW;
    if (usesDescriptorPaths()) {
      const fd = system((fs) => fs.openSync(path, flags | O_PATH), 'notdir', 'loop');
      return fd === undefined ? undefined : new Handle(fd, path);
    }
    // Windows has neither flag.
    return system((fs) => fs.lstatSync(path)).isDirectory()
      ? new Handle(openFile(path, flags), path)
      : undefined;
  }

  /** A path that leads to this very file now, whatever has been renamed or linked since it was opened. */
  path(): string {
    if (usesDescriptorPaths()) return `/proc/self/fd/${this.fd}`;
    const found = system((fs) => fs.lstatSync(this.#knownPath, { bigint: true }));
    return isSameFile(found, this.stats()) ? this.#knownPath : fail('noent');
  }

  /** The host path of an entry of this directory. Each place has one spelling, which `noteRename` relies on. */
  pathOf(name: string): string {
    return name === '.' && !usesDescriptorPaths() ? this.path() : `${this.path()}/${name}`;
  }

  noteRename(from: string, to: string): void {
    if (`${this.#knownPath}/`.startsWith(`${from}/`))
      this.#knownPath = to + this.#knownPath.slice(from.length);
  }

  reopen(flags: number): Handle {
    return new Handle(openFile(this.path(), flags), this.#knownPath).#closeIfAbandoned();
  }

  stats(): BigIntStats {
    return system((fs) => fs.fstatSync(this.fd, { bigint: true }));
  }

  close(): void {
    abandoned.unregister(this);
    if (this.#fd !== undefined) release(this.#fd);
    this.#fd = undefined;
  }

  #closeIfAbandoned(): this {
    abandoned.register(this, this.fd, this);
    return this;
  }
}
