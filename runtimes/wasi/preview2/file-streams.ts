// The streams of a file's bytes and of a directory's entries. Each keeps its file open, and has a place of its own.
import { FD_FLAG, OPEN_FLAG, RIGHT } from '../constants.js';
import { FIRST_NAMED_ENTRY, type HostDirectory } from '../host/directory.js';
import type { HostFile } from '../host/file.js';
import { decodeName } from '../path.js';
import type { Context } from './context.js';
import type * as glue from './glue.js';
import { attempt, type FileOutcome } from './outcome.js';
import { toType } from './status.js';
import { InputStream, OutputStream } from './streams.js';

export function readFrom(context: Context, file: HostFile, offset: bigint): InputStream {
  const read = (length: number): Uint8Array => {
    const bytes = readAt(file, offset, length);
    offset += BigInt(bytes.length);
    return bytes;
  };
  return new InputStream(context, { read, available: () => 0 }, context.descriptors.keepOpen(file));
}

export function writeFrom(context: Context, file: HostFile, start: bigint | 'end'): OutputStream {
  let place = start;
  const write = (bytes: Uint8Array): number => {
    const written = writeAt(file, place, bytes);
    if (place !== 'end') place += BigInt(written);
    return written;
  };
  return new OutputStream(context, { write }, context.descriptors.keepOpen(file));
}

export function readAt(file: HostFile, offset: bigint, length: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, file.readAt(offset, buffer));
}

/** The system finds the end, so that two programs that append to one file lose nothing. */
export function writeAt(file: HostFile, place: bigint | 'end', bytes: Uint8Array): number {
  const appends = place === 'end';
  file.setFlags(appends ? file.flags | FD_FLAG.append : file.flags & ~FD_FLAG.append);
  return appends ? file.writeFrom(bytes) : file.writeAt(place, bytes);
}

/** It opens the directory again, and so `maxDescriptors` bounds how many lists of names a guest can hold. */
export class Listing implements glue.DirectoryEntryStream {
  readonly #release: () => void;
  readonly #directory: HostDirectory;
  #cookie = FIRST_NAMED_ENTRY;

  constructor({ descriptors }: Context, directory: HostDirectory) {
    const request = { follow: false, how: OPEN_FLAG.directory, rights: RIGHT.read, flags: 0 };
    this.#directory = descriptors.addUnnumbered(() => directory.open('.', request) as HostDirectory);
    this.#release = descriptors.keepOpen(this.#directory);
  }

  [Symbol.dispose](): void {
    this.#release();
  }

  /** After a name that is not UTF-8, the guest can go on to the next. */
  readDirectoryEntry(): FileOutcome<glue.DirectoryEntry | undefined> {
    return attempt(() => {
      const [entry] = this.#directory.list(this.#cookie);
      if (!entry) return undefined;
      this.#cookie = entry.next;
      return { type: toType(entry.filetype), name: decodeName(entry.name) };
    });
  }
}
