// A guest that forwards each WASI call from an export of the same name, so that tests can make raw calls.
import { ImportObject, Instance, Module, Store, wat2wasm } from 'gims';
import { Wasi, type WasiOptions } from 'gims/wasi';
import { onTestFinished } from 'vitest';

/** `i` is an i32 and `I` an i64. */
// prettier-ignore
export const PARAMS = {
  args_get: 'ii', args_sizes_get: 'ii', environ_get: 'ii', environ_sizes_get: 'ii', clock_res_get: 'ii',
  clock_time_get: 'iIi', fd_advise: 'iIIi', fd_allocate: 'iII', fd_close: 'i', fd_datasync: 'i',
  fd_fdstat_get: 'ii', fd_fdstat_set_flags: 'ii', fd_fdstat_set_rights: 'iII', fd_filestat_get: 'ii',
  fd_filestat_set_size: 'iI', fd_filestat_set_times: 'iIIi', fd_pread: 'iiiIi', fd_prestat_get: 'ii',
  fd_prestat_dir_name: 'iii', fd_pwrite: 'iiiIi', fd_read: 'iiii', fd_readdir: 'iiiIi', fd_renumber: 'ii',
  fd_seek: 'iIii', fd_sync: 'i', fd_tell: 'ii', fd_write: 'iiii', path_create_directory: 'iii',
  path_filestat_get: 'iiiii', path_filestat_set_times: 'iiiiIIi', path_link: 'iiiiiii', path_open: 'iiiiiIIii',
  path_readlink: 'iiiiii', path_remove_directory: 'iii', path_rename: 'iiiiii', path_symlink: 'iiiii',
  path_unlink_file: 'iii', poll_oneoff: 'iiii', proc_raise: 'i', sched_yield: '', random_get: 'ii',
  sock_recv: 'iiiiii', sock_send: 'iiiii', sock_shutdown: 'ii',
};
export type CallName = keyof typeof PARAMS;

// prettier-ignore
const ERRNO_NAMES: Record<number, string> = {
  0: 'ok', 6: 'again', 8: 'badf', 10: 'busy', 20: 'exist', 21: 'fault', 25: 'ilseq', 28: 'inval', 31: 'isdir',
  32: 'loop', 33: 'mfile', 37: 'nametoolong', 44: 'noent', 52: 'nosys', 54: 'notdir', 57: 'notsock', 63: 'perm',
  69: 'rofs', 70: 'spipe', 76: 'notcapable',
};

/** The first mapped directory. */
export const ROOT_FD = 3;
export const READ = 2n;
export const WRITE = 64n;
export const [CREATE, DIRECTORY, EXCLUSIVE, TRUNCATE] = [1, 2, 4, 8];
export const FOLLOW = 1;
export const APPEND = 1;
/** Places in the probe's one page of memory. */
export const [OUT, VECTOR, DATA, TEXTS, END] = [0, 512, 1024, 32768, 65536];

function assemble(namespace: string) {
  const functions = Object.entries(PARAMS).map(([name, letters]) => {
    const params = [...letters].map((letter) => (letter === 'I' ? 'i64' : 'i32'));
    const type = `(param ${params.join(' ')}) (result i32)`;
    const args = params.map((_, index) => `(local.get ${index})`).join(' ');
    return [
      `(import "${namespace}" "${name}" (func $${name} ${type}))`,
      `(func (export "${name}") ${type} (call $${name} ${args}))`,
    ];
  });
  const part = (index: number) => functions.map((each) => each[index]).join('\n');
  return wat2wasm(`(module ${part(0)} (memory (export "memory") 1) ${part(1)})`);
}

const MODULES = {
  preview1: await assemble('wasi_snapshot_preview1'),
  unstable: await assemble('wasi_unstable'),
};

export class Probe {
  readonly instance: Instance;

  constructor(
    wasi: Wasi | WasiOptions = {},
    { version = 'preview1' as keyof typeof MODULES, limits = {} } = {},
  ) {
    const imports = new ImportObject().extend(wasi instanceof Wasi ? wasi : new Wasi(wasi));
    this.instance = new Instance(new Module(new Store(limits), MODULES[version]), imports);
    onTestFinished(() => this.instance.close());
  }

  get memory() {
    return Buffer.from(this.instance.exports.getMemory('memory').buffer);
  }

  /** A string stands for its pointer and length. Gives the errno's name. */
  call(name: CallName, ...args: (number | bigint | string)[]) {
    let free = TEXTS;
    const flat = args.flatMap((arg) => {
      if (typeof arg !== 'string') return [arg];
      const length = this.memory.write(arg, free);
      return [(free += length) - length, length];
    });
    const errno = this.instance.exports.getFunction(name).call(...flat) as number;
    return ERRNO_NAMES[errno] ?? `errno ${errno}`;
  }

  /** The new descriptor, or the errno's name. */
  open(path: string, { at = ROOT_FD, how = 0, rights = READ, lookup = FOLLOW, flags = 0 } = {}) {
    const errno = this.call('path_open', at, lookup, path, how, rights, 0n, flags, OUT);
    return errno === 'ok' ? this.memory.readUInt32LE(OUT) : errno;
  }

  mustOpen(...args: Parameters<Probe['open']>) {
    const fd = this.open(...args);
    if (typeof fd === 'string') throw new Error(`opening ${args[0]}: ${fd}`);
    return fd;
  }

  vector(length: number, pointer = DATA) {
    this.memory.writeUInt32LE(pointer, VECTOR);
    this.memory.writeUInt32LE(length, VECTOR + 4);
    return [VECTOR, 1] as const;
  }

  /** What was read, or the errno's name in angle brackets. */
  read(fd: number, length = 1000) {
    const errno = this.call('fd_read', fd, ...this.vector(length), OUT);
    return errno === 'ok'
      ? this.memory.toString('utf8', DATA, DATA + this.memory.readUInt32LE(OUT))
      : `<${errno}>`;
  }

  write(fd: number, text: string) {
    return this.call('fd_write', fd, ...this.vector(this.memory.write(text, DATA)), OUT);
  }
}
