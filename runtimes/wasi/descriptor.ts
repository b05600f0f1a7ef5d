import { RIGHT } from './constants.js';
import { fail } from './errno.js';

/** A read or write may move less than was asked, so this bounds one call's work without failing it. */
export const MAX_TRANSFER_BYTES = 16 << 20;

/** Times are in nanoseconds since 1970. */
export interface FileStatus {
  readonly device: bigint;
  readonly inode: bigint;
  readonly filetype: number;
  readonly links: bigint;
  readonly size: bigint;
  readonly accessed: bigint;
  readonly modified: bigint;
  readonly changed: bigint;
}

/** What a guest's file descriptor stands for: a stream, a file or a directory. */
export abstract class Descriptor {
  abstract readonly filetype: number;
  abstract rights: number;
  /** The most that a descriptor opened through this one may have. */
  inheritedRights = 0;
  flags = 0;

  /** Of a stream. Up to `length` bytes; none means the end. */
  read?(length: number): Uint8Array;
  /** Of a stream. Takes `bytes` for its own, and says how many were written. */
  write?(bytes: Uint8Array): number;
  /** How many bytes a read would give at once, or `undefined` if it would wait. */
  available?(): number | undefined;

  require(rights: number): this {
    if ((this.rights & rights) === rights) return this;
    // POSIX programs expect `badf` from a file opened in the other direction.
    return fail(rights & (RIGHT.read | RIGHT.write) ? 'badf' : 'notcapable');
  }

  setFlags(flags: number): void {
    this.flags = flags;
  }

  status(): FileStatus {
    const { filetype } = this;
    return { device: 0n, inode: 0n, filetype, links: 1n, size: 0n, accessed: 0n, modified: 0n, changed: 0n };
  }

  close(): void {}
}

export class DescriptorTable {
  readonly #open = new Map<number, Descriptor>();
  /** Those of WASI 0.2, each with how many of the guest's objects use it. */
  readonly #unnumbered = new Map<Descriptor, number>();
  readonly #capacity: number;
  /** Every number below this is in use. */
  #searchFrom = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(fd: number): Descriptor {
    return this.#open.get(fd) ?? fail('badf');
  }

  /** Gives the lowest free number. `create` runs only if there is room, so a full table creates no file. */
  add(create: () => Descriptor): number {
    this.#requireRoom();
    while (this.#open.has(this.#searchFrom)) this.#searchFrom++;
    const fd = this.#searchFrom;
    this.#open.set(fd, create());
    return fd;
  }

  /** Takes up room as `add` does, but no number reaches it. Pass it to `keepOpen` next. */
  addUnnumbered<Added extends Descriptor>(create: () => Added): Added {
    this.#requireRoom();
    const descriptor = create();
    this.#unnumbered.set(descriptor, 0);
    return descriptor;
  }

  /** Counts one more user until the result is called. An unnumbered descriptor is closed with its last user. */
  keepOpen(descriptor: Descriptor): () => void {
    this.#countUsers(descriptor, 1);
    let isInUse = true;
    return () => {
      if (isInUse) this.#countUsers(descriptor, -1);
      isInUse = false;
    };
  }

  close(fd: number): void {
    const descriptor = this.get(fd);
    this.#free(fd);
    descriptor.close();
  }

  renumber(from: number, to: number): void {
    const moved = this.get(from);
    const replaced = this.get(to);
    if (from === to) return;
    this.#free(from);
    this.#open.set(to, moved);
    replaced.close();
  }

  closeAll(): void {
    for (const fd of this.#open.keys()) this.close(fd);
    for (const descriptor of this.#unnumbered.keys()) descriptor.close();
    this.#unnumbered.clear();
  }

  #requireRoom(): void {
    if (this.#open.size + this.#unnumbered.size >= this.#capacity) fail('mfile');
  }

  #countUsers(descriptor: Descriptor, change: number): void {
    const users = this.#unnumbered.get(descriptor);
    if (users === undefined) return;
    this.#unnumbered.set(descriptor, users + change);
    if (users + change > 0) return;
    this.#unnumbered.delete(descriptor);
    descriptor.close();
  }

  #free(fd: number): void {
    this.#open.delete(fd);
    this.#searchFrom = Math.min(this.#searchFrom, fd);
  }
}
