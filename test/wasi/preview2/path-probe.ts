// Answers the calls of the preview 1 probe through WASI 0.2, so that one suite tries the confinement of both.
import type { Wasi, WasiOptions } from 'gims/wasi';
import { FOLLOW, READ, ROOT_FD, WRITE, type CallName } from '../probe.js';
import { Probe, type Argument } from './probe.js';

// prettier-ignore
const OLD_NAMES: Record<string, string> = {
  'not-permitted': 'perm', 'no-entry': 'noent', 'not-directory': 'notdir', 'read-only': 'rofs', 'bad-descriptor': 'badf',
};

/** Two `new-timestamp`s of 1970. */
const TIMES = [2, 0n, 0, 2, 0n, 0];

export class PathProbe {
  readonly #probe: Probe;
  /** The handle for each descriptor number. */
  readonly #handles: number[];

  constructor(wasi: Wasi | WasiOptions) {
    this.#probe = new Probe(wasi);
    this.#handles = [...Array(ROOT_FD), ...Object.values(this.#probe.preopens())];
  }

  get instance() {
    return this.#probe.instance;
  }

  call(name: CallName, ...args) {
    const at = (index: number) => this.#handles[args[index]];
    const calls: Partial<Record<CallName, () => string>> = {
      path_filestat_get: () => this.#file('stat-at', at(0), args[1], args[2]),
      path_filestat_set_times: () => this.#file('set-times-at', at(0), args[1], args[2], ...TIMES),
      path_link: () => this.#file('link-at', at(0), args[1], args[2], at(3), args[4]),
      path_readlink: () => this.#file('readlink-at', at(0), args[1]),
      path_symlink: () => this.#file('symlink-at', at(1), args[0], args[2]),
      path_create_directory: () => this.#file('create-directory-at', at(0), args[1]),
      path_rename: () => this.#file('rename-at', at(0), args[1], at(2), args[3]),
      path_unlink_file: () => this.#file('unlink-file-at', at(0), args[1]),
      path_remove_directory: () => this.#file('remove-directory-at', at(0), args[1]),
      fd_readdir: () => this.#file('read-directory', at(0)),
      fd_filestat_set_size: () => this.#file('set-size', at(0), args[1]),
      fd_allocate: () => this.#file('set-size', at(0), args[1] + args[2]),
      fd_filestat_set_times: () => this.#file('set-times', at(0), ...TIMES),
      // The suite sets only the flag to append, which `write` below always does.
      fd_fdstat_set_flags: () => this.#file('append-via-stream', at(0)),
    };
    return calls[name]!();
  }

  open(path: string, { at = ROOT_FD, how = 0, rights = READ } = {}) {
    const flags = (rights & READ ? 1 : 0) | (rights & WRITE ? 2 : 0);
    const outcome = this.#file('open-at', this.#handles[at], FOLLOW, path, how, flags);
    return outcome === 'ok' ? this.#handles.push(this.#probe.u32(4)) - 1 : outcome;
  }

  mustOpen(...args: Parameters<PathProbe['open']>) {
    const fd = this.open(...args);
    if (typeof fd === 'string') throw new Error(`opening ${args[0]}: ${fd}`);
    return fd;
  }

  read(fd: number) {
    const outcome = this.#file('read', this.#handles[fd], 1000n, 0n);
    return outcome === 'ok' ? this.#probe.text(4) : `<${outcome}>`;
  }

  write(fd: number, text: string) {
    const outcome = this.#file('append-via-stream', this.#handles[fd]);
    return outcome === 'ok' ? this.#probe.stream('output-stream.write', this.#probe.u32(4), text) : outcome;
  }

  #file(method: string, ...args: Argument[]) {
    const outcome = this.#probe.file(method, ...args);
    return OLD_NAMES[outcome] ?? outcome;
  }
}
