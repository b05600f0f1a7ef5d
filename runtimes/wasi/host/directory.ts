import { DIRECTORY_RIGHTS, FILE_RIGHTS, FILETYPE, OPEN_FLAG, RIGHT } from '../constants.js';
import type { FileStatus } from '../descriptor.js';
import { fail } from '../errno.js';
import { HostEntry, type Volume } from './entry.js';
import { HostFile } from './file.js';
import { Handle } from './handle.js';
import { depthBelow, existing, isAbsolute, locate, namesIn, statsAt, vacant, type Place } from './locate.js';
import { system } from './system.js';
import { filetypeOf, type NewTimes } from './times.js';

export interface OpenRequest {
  readonly follow: boolean;
  /** WASI's open flags. */
  readonly how: number;
  readonly rights: number;
  /** WASI's descriptor flags. */
  readonly flags: number;
}

export interface ListedEntry {
  /** The cookie that continues after this entry. */
  readonly next: number;
  readonly name: Uint8Array;
  readonly inode: bigint;
  readonly filetype: number;
}

/** The cookie that skips `.` and `..`. */
export const FIRST_NAMED_ENTRY = 2;

/** Whether a link with this target, `depth` directories down, would point above the top. */
function climbsOut(target: string, depth: number): boolean {
  return namesIn(target).some((name) => name !== '.' && (depth += name === '..' ? -1 : 1) < 0);
}

/** A directory. Every path given to it stays beneath it. */
export class HostDirectory extends HostEntry {
  readonly filetype = FILETYPE.directory;
  rights: number;
  /** The guest's name for it, if the embedder mapped it. */
  readonly mountName: Uint8Array | undefined;
  /** Read when a listing begins, so that cookies stay valid while the guest deletes what it has seen. */
  #names: Buffer[] | undefined;

  constructor(handle: Handle, volume: Volume, inheritedRights: number, mountName?: Uint8Array) {
    super(handle, volume);
    this.rights = inheritedRights & DIRECTORY_RIGHTS;
    this.inheritedRights = inheritedRights;
    this.mountName = mountName;
  }

  *list(cookie: number): Generator<ListedEntry> {
    const path = this.handle.path();
    if (cookie === 0 || !this.#names) {
      const names = system((fs) => fs.readdirSync(path, 'buffer'));
      this.#names = [Buffer.from('.'), Buffer.from('..'), ...names];
    }
    const prefix = Buffer.from(`${path}/`);
    for (let index = cookie; index < this.#names.length; index++) {
      const name = this.#names[index] as Buffer;
      // The parent may lie outside, so `..` is described as this directory.
      const stats = index < FIRST_NAMED_ENTRY ? this.handle.stats() : statsAt(Buffer.concat([prefix, name]));
      if (stats) yield { next: index + 1, name, inode: stats.ino, filetype: filetypeOf(stats) };
    }
  }

  open(path: string, request: OpenRequest): HostEntry {
    const creates = request.how & OPEN_FLAG.create;
    const exclusive = creates && request.how & OPEN_FLAG.exclusive;
    const writes = request.rights & RIGHT.write || request.how & OPEN_FLAG.truncate;
    if (creates && request.how & OPEN_FLAG.directory) fail('inval');

    return this.#lookUp(path, request.follow && !exclusive, (place) => {
      if (creates && !place.stats) {
        this.requireWritable();
        return this.#openFile(vacant(place), request);
      }
      const stats = existing(place);
      if (exclusive) fail('exist');
      if (stats.isSymbolicLink()) fail('loop');
      if (stats.isDirectory()) {
        if (writes || creates) fail('isdir');
        return new HostDirectory(Handle.openDirectory(place.path), this.volume, this.inheritedRights);
      }
      if (request.how & OPEN_FLAG.directory) fail('notdir');
      // A device, pipe or socket is a way out of the directory, and could block for ever.
      if (!stats.isFile()) fail('perm');
      if (writes) this.requireWritable();
      return this.#openFile(place.path, { ...request, how: request.how & OPEN_FLAG.truncate });
    });
  }

  /** Toolchains disagree on which rights to ask for, so only reading and writing must be asked for. */
  #openFile(path: string, request: OpenRequest): HostFile {
    const unasked = ~request.rights & (RIGHT.read | RIGHT.write);
    return new HostFile(path, this.volume, {
      ...request,
      rights: this.inheritedRights & FILE_RIGHTS & ~unasked,
    });
  }

  statusOf(path: string, follow: boolean): FileStatus {
    return this.#lookUp(path, follow, (place) => this.volume.times.statusFrom(existing(place)));
  }

  setTimesOf(path: string, follow: boolean, times: NewTimes): void {
    this.requireWritable();
    this.#lookUp(path, follow, (place) =>
      this.volume.times.set(
        times,
        () => existing({ ...place, stats: statsAt(place.path) }),
        (...seconds) => system((fs) => fs.lutimesSync(place.path, ...seconds)),
      ),
    );
  }

  readLink(path: string): string {
    const target = this.#lookUp(path, false, (place) => system((fs) => fs.readlinkSync(place.path)));
    // An absolute target cannot be followed, and would only tell the guest how the host is laid out.
    return isAbsolute(target) ? fail('perm') : target;
  }

  createDirectory(path: string): void {
    locate(this.handle, path, false, (place) => {
      // Programs that make each parent in turn expect `exist` even where they may not write.
      if (place.stats) fail('exist');
      this.requireWritable();
      system((fs) => fs.mkdirSync(place.path));
    });
  }

  removeDirectory(path: string): void {
    this.#change(path, (place) => {
      if (!existing(place).isDirectory()) fail('notdir');
      if (place.unnamed) fail('inval');
      system((fs) => fs.rmdirSync(place.path));
    });
  }

  unlink(path: string): void {
    this.#change(path, (place) => {
      if (existing(place).isDirectory()) fail('isdir');
      system((fs) => fs.unlinkSync(place.path));
    });
  }

  rename(path: string, destination: HostDirectory, newPath: string): void {
    this.#change(path, (from) =>
      destination.#change(newPath, (to) => {
        if (!existing(from).isDirectory() && to.mustBeDirectory) fail('notdir');
        if (from.unnamed || to.unnamed) fail('busy');
        system((fs) => fs.renameSync(from.path, to.path));
        this.noteRename(from.path, to.path);
      }),
    );
  }

  link(path: string, follow: boolean, destination: HostDirectory, newPath: string): void {
    // A second name in a writable directory would be a way to change a read-only file.
    this.requireWritable();
    this.#lookUp(path, follow, (from) =>
      destination.#change(newPath, (to) => {
        const stats = existing(from);
        // Elsewhere `link` may follow a symbolic link, to wherever it points.
        if (stats.isDirectory() || (stats.isSymbolicLink() && process.platform !== 'linux')) fail('perm');
        system((fs) => fs.linkSync(from.path, vacant(to)));
      }),
    );
  }

  symlink(target: string, path: string): void {
    this.#change(path, (place) => {
      // The link may lead above this descriptor, though only a path that starts higher up can follow it there.
      if (climbsOut(target, depthBelow(this.volume.top, this.handle) + place.depth)) fail('perm');
      system((fs) => fs.symlinkSync(target, vacant(place)));
    });
  }

  /** As in POSIX, a trailing slash makes a look-up follow a link. */
  #lookUp<Result>(path: string, follow: boolean, use: (place: Place) => Result): Result {
    return locate(this.handle, path, follow || path.endsWith('/'), use);
  }

  #change(path: string, change: (place: Place) => void): void {
    this.requireWritable();
    locate(this.handle, path, false, change);
  }
}
