import { FD_FLAG, FILETYPE, OPEN_FLAG, RIGHT } from '../constants.js';
import { fail } from '../errno.js';
import type { Span } from '../memory.js';
import { HostEntry, type Volume } from './entry.js';
import { Handle } from './handle.js';
import { fileSystem, system } from './system.js';

function allOf({ length }: Uint8Array): readonly Span[] {
  return [{ pointer: 0, length }];
}

function viewsOf(bytes: Uint8Array, spans: readonly Span[]): Uint8Array[] {
  return spans.map(({ pointer, length }) => bytes.subarray(pointer, pointer + length));
}

/** Node takes positions as numbers. */
function toPosition(offset: bigint | number): number {
  return offset >= 0 && offset <= Number.MAX_SAFE_INTEGER ? Number(offset) : fail('inval');
}

function hostFlags(access: number, flags: number): number {
  const { O_APPEND, O_DSYNC, O_SYNC, O_NONBLOCK, O_NOCTTY } = fileSystem().constants;
  return (
    access |
    (flags & FD_FLAG.append ? O_APPEND : 0) |
    (flags & FD_FLAG.dataSync ? O_DSYNC : 0) |
    (flags & (FD_FLAG.sync | FD_FLAG.readSync) ? O_SYNC : 0) |
    // In case another process has just put a pipe or a terminal in the file's place.
    O_NONBLOCK |
    O_NOCTTY
  );
}

/** A regular file. */
export class HostFile extends HostEntry {
  readonly filetype = FILETYPE.regularFile;
  rights: number;
  readonly #access: number;
  #position = 0;

  /** `how` holds WASI's open flags, and `flags` its descriptor flags. */
  constructor(
    path: string,
    volume: Volume,
    { how, rights, flags }: Record<'how' | 'rights' | 'flags', number>,
  ) {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC } = fileSystem().constants;
    const writes = rights & RIGHT.write || how & OPEN_FLAG.truncate;
    const access = !writes ? O_RDONLY : rights & RIGHT.read ? O_RDWR : O_WRONLY;
    const creation =
      (how & OPEN_FLAG.create ? O_CREAT | (how & OPEN_FLAG.exclusive ? O_EXCL : 0) : 0) |
      (how & OPEN_FLAG.truncate ? O_TRUNC : 0);
    super(Handle.open(path, hostFlags(access, flags) | creation), volume);
    this.#access = access;
    this.rights = rights;
    this.flags = flags;
    if (!this.handle.stats().isFile()) {
      this.close();
      fail('perm');
    }
  }

  /** Node cannot change the flags of an open file, so this opens it again. */
  override setFlags(flags: number): void {
    const wanted = hostFlags(this.#access, flags);
    if (wanted !== hostFlags(this.#access, this.flags)) {
      const reopened = this.handle.reopen(wanted);
      this.handle.close();
      this.handle = reopened;
    }
    this.flags = flags;
  }

  override available(): number {
    return Math.max(0, this.#size() - this.#position);
  }

  /** Reads at the file's own position, and moves that. */
  readInto(bytes: Uint8Array, spans: readonly Span[]): number {
    const count = this.readAt(this.#position, bytes, spans);
    this.#position += count;
    return count;
  }

  writeFrom(bytes: Uint8Array, spans?: readonly Span[]): number {
    const count = this.writeAt(this.#position, bytes, spans);
    this.#position = this.flags & FD_FLAG.append ? this.#size() : this.#position + count;
    return count;
  }

  /** Fills the `spans` of `bytes`. One span needs no view of its own, which would cost a tenth of a small read. */
  readAt(offset: bigint | number, bytes: Uint8Array, spans = allOf(bytes)): number {
    const position = toPosition(offset);
    const { fd } = this.handle;
    const first = spans[0];
    if (!first) return 0;
    return system((fs) =>
      spans.length > 1
        ? fs.readvSync(fd, viewsOf(bytes, spans), position)
        : fs.readSync(fd, bytes, first.pointer, first.length, position),
    );
  }

  writeAt(offset: bigint | number, bytes: Uint8Array, spans = allOf(bytes)): number {
    const position = toPosition(offset);
    const { fd } = this.handle;
    const first = spans[0];
    if (!first) return 0;
    return system((fs) =>
      spans.length > 1
        ? fs.writevSync(fd, viewsOf(bytes, spans), position)
        : fs.writeSync(fd, bytes, first.pointer, first.length, position),
    );
  }

  seek(offset: bigint, origin: 'start' | 'current' | 'end'): bigint {
    const base = origin === 'start' ? 0 : origin === 'current' ? this.#position : this.#size();
    this.#position = toPosition(BigInt(base) + offset);
    return BigInt(this.#position);
  }

  resize(size: bigint): void {
    this.requireWritable();
    system((fs) => fs.ftruncateSync(this.handle.fd, toPosition(size)));
  }

  #size(): number {
    return system((fs) => fs.fstatSync(this.handle.fd)).size;
  }
}
