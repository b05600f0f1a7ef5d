// The `descriptor` of wasi:filesystem. It only translates: `HostDirectory` confines, as it does for preview 1.
import { FD_FLAG, OPEN_FLAG, RIGHT } from '../constants.js';
import { fail } from '../errno.js';
import { HostDirectory, type OpenRequest } from '../host/directory.js';
import type { HostEntry } from '../host/entry.js';
import { HostFile } from '../host/file.js';
import { checkPath } from '../path.js';
import type { Context } from './context.js';
import { Listing, readAt, readFrom, writeAt, writeFrom } from './file-streams.js';
import type * as glue from './glue.js';
import type { DescriptorFlags, NewTimestamp, OpenFlags, PathFlags } from './glue.js';
import { attempt, perform, type FileOutcome } from './outcome.js';
import { toHash, toNewTimes, toStat, toType } from './status.js';

export class Descriptor implements glue.Descriptor {
  readonly #release: () => void;
  readonly #context: Context;
  readonly #entry: HostEntry;

  constructor(context: Context, entry: HostEntry) {
    this.#context = context;
    this.#entry = entry;
    this.#release = context.descriptors.keepOpen(entry);
  }

  [Symbol.dispose](): void {
    this.#release();
  }

  getFlags(): FileOutcome<DescriptorFlags> {
    const { rights, flags, isReadOnly } = this.#entry;
    const isDirectory = this.#entry instanceof HostDirectory;
    return attempt(() => ({
      read: isDirectory || (rights & RIGHT.read) !== 0,
      write: (rights & RIGHT.write) !== 0,
      fileIntegritySync: (flags & FD_FLAG.sync) !== 0,
      dataIntegritySync: (flags & FD_FLAG.dataSync) !== 0,
      requestedWriteSync: (flags & FD_FLAG.readSync) !== 0,
      mutateDirectory: isDirectory && !isReadOnly,
    }));
  }

  getType(): FileOutcome<glue.DescriptorType> {
    return attempt(() => toType(this.#entry.filetype));
  }

  stat(): FileOutcome<glue.DescriptorStat> {
    return attempt(() => toStat(this.#entry.status()));
  }

  metadataHash(): FileOutcome<glue.MetadataHash> {
    return attempt(() => toHash(this.#entry.status()));
  }

  isSameObject(other: glue.Descriptor): boolean {
    if (!(other instanceof Descriptor)) return false;
    const same = attempt(() => {
      const [mine, theirs] = [this.#entry.status(), other.#entry.status()];
      return mine.inode === theirs.inode && mine.device === theirs.device;
    });
    return same.val === true;
  }

  setTimes(accessed: NewTimestamp, modified: NewTimestamp): FileOutcome {
    return perform(() => this.#entry.setTimes(toNewTimes(accessed, modified)));
  }

  sync(): FileOutcome {
    return perform(() => this.#entry.sync('fsyncSync'));
  }

  syncData(): FileOutcome {
    return perform(() => this.#entry.sync('fdatasyncSync'));
  }

  read(length: bigint, offset: bigint): FileOutcome<[bytes: Uint8Array, isAtEnd: boolean]> {
    return attempt(() => {
      const bytes = readAt(this.#file(RIGHT.read), offset, this.#context.readLength(length));
      return [bytes, bytes.length === 0 && length > 0];
    });
  }

  write(contents: Uint8Array, offset: bigint): FileOutcome<number> {
    return attempt(() => writeAt(this.#file(RIGHT.write), offset, contents));
  }

  readViaStream(offset: bigint): FileOutcome<glue.InputStream> {
    return attempt(() => readFrom(this.#context, this.#file(RIGHT.read), offset));
  }

  writeViaStream(offset: bigint): FileOutcome<glue.OutputStream> {
    return attempt(() => writeFrom(this.#context, this.#file(RIGHT.write), offset));
  }

  appendViaStream(): FileOutcome<glue.OutputStream> {
    return attempt(() => writeFrom(this.#context, this.#file(RIGHT.write), 'end'));
  }

  setSize(size: bigint): FileOutcome {
    return perform(() => this.#file(RIGHT.setSize).resize(size));
  }

  advise(): FileOutcome {
    return perform(() => this.#file(RIGHT.advise));
  }

  readDirectory(): FileOutcome<Listing> {
    return attempt(() => new Listing(this.#context, this.#directory()));
  }

  openAt(lookup: PathFlags, path: string, how: OpenFlags, flags: DescriptorFlags): FileOutcome<Descriptor> {
    return attempt(() => {
      const open = (): HostEntry => this.#directory().open(checkPath(path), toRequest(lookup, how, flags));
      return new Descriptor(this.#context, this.#context.descriptors.addUnnumbered(open));
    });
  }

  statAt({ symlinkFollow }: PathFlags, path: string): FileOutcome<glue.DescriptorStat> {
    return attempt(() => toStat(this.#directory().statusOf(checkPath(path), symlinkFollow)));
  }

  metadataHashAt({ symlinkFollow }: PathFlags, path: string): FileOutcome<glue.MetadataHash> {
    return attempt(() => toHash(this.#directory().statusOf(checkPath(path), symlinkFollow)));
  }

  setTimesAt(
    { symlinkFollow }: PathFlags,
    path: string,
    ...times: [NewTimestamp, NewTimestamp]
  ): FileOutcome {
    return perform(() => this.#directory().setTimesOf(checkPath(path), symlinkFollow, toNewTimes(...times)));
  }

  readlinkAt(path: string): FileOutcome<string> {
    return attempt(() => this.#directory().readLink(checkPath(path)));
  }

  createDirectoryAt(path: string): FileOutcome {
    return perform(() => this.#directory().createDirectory(checkPath(path)));
  }

  removeDirectoryAt(path: string): FileOutcome {
    return perform(() => this.#directory().removeDirectory(checkPath(path)));
  }

  unlinkFileAt(path: string): FileOutcome {
    return perform(() => this.#directory().unlink(checkPath(path)));
  }

  symlinkAt(target: string, path: string): FileOutcome {
    return perform(() => this.#directory().symlink(checkPath(target), checkPath(path)));
  }

  renameAt(path: string, destination: glue.Descriptor, newPath: string): FileOutcome {
    return perform(() =>
      this.#directory().rename(checkPath(path), this.#directory(destination), checkPath(newPath)),
    );
  }

  linkAt(
    { symlinkFollow }: PathFlags,
    path: string,
    destination: glue.Descriptor,
    newPath: string,
  ): FileOutcome {
    return perform(() =>
      this.#directory().link(
        checkPath(path),
        symlinkFollow,
        this.#directory(destination),
        checkPath(newPath),
      ),
    );
  }

  #file(rights: number): HostFile {
    return this.#entry instanceof HostFile ? this.#entry.require(rights) : fail('badf');
  }

  /** The host may have made `descriptor`. */
  #directory(descriptor: glue.Descriptor = this): HostDirectory {
    if (!(descriptor instanceof Descriptor)) fail('xdev');
    return descriptor.#entry instanceof HostDirectory ? descriptor.#entry : fail('notdir');
  }
}

/** `mutate-directory` plays no part: toolchains do not ask for it, so the mapping alone decides. */
function toRequest({ symlinkFollow }: PathFlags, how: OpenFlags, flags: DescriptorFlags): OpenRequest {
  const bit = (isSet: boolean, value: number): number => (isSet ? value : 0);
  return {
    follow: symlinkFollow,
    how:
      bit(how.create, OPEN_FLAG.create) |
      bit(how.directory, OPEN_FLAG.directory) |
      bit(how.exclusive, OPEN_FLAG.exclusive) |
      bit(how.truncate, OPEN_FLAG.truncate),
    rights: bit(flags.read, RIGHT.read) | bit(flags.write, RIGHT.write),
    flags:
      bit(flags.fileIntegritySync, FD_FLAG.sync) |
      bit(flags.dataIntegritySync, FD_FLAG.dataSync) |
      bit(flags.requestedWriteSync, FD_FLAG.readSync),
  };
}
