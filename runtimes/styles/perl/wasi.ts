import { BENEATH } from '../../store/extern.js';
import { entriesOf, type Entries } from '../../store/import-object.js';
import { checkCount } from '../../store/refusal.js';
import { OutputCapture } from '../../wasi/capture.js';
import { checkArray, checkKeys, refuse } from '../../core/options.js';
import type { WasiOutput } from '../../wasi/options.js';
import { Wasi } from '../../wasi/wasi.js';
import { preopened } from '../shared/wasi.js';

/**
 * What `create_wasi` gives its guests.
 *
 * @example
 * const options: WasiOptions = { name: 'app', env: ['LANG', 'C.UTF-8'], map_dirs: { '/data': './data' } };
 */
export interface WasiOptions {
  /** The program's name. It is empty by default. */
  readonly name?: string | undefined;
  /** The arguments after the program's name. Default: none. */
  readonly args?: readonly string[] | undefined;
  /** Environment variables, as names and values in turn, or as an object. Default: none. */
  readonly env?: readonly string[] | Readonly<Record<string, string>> | undefined;
  /** `'inherit'` gives the guest the process's own input. Default: empty. */
  readonly stdin?: 'inherit' | undefined;
  /** Where standard output goes. Default: `'capture'`, which holds up to 16 MiB that have not been read. */
  readonly stdout?: 'capture' | 'inherit' | undefined;
  /** Where standard error goes, in the same way. */
  readonly stderr?: 'capture' | 'inherit' | undefined;
  /** Host directories that the guest finds under their own paths. Default: none. */
  readonly preopen_dirs?: readonly string[] | undefined;
  /** Host directories by the path at which the guest finds them. Default: none. */
  readonly map_dirs?: Entries<string | URL> | undefined;
}

const OPTION_NAMES = ['name', 'args', 'env', 'stdin', 'stdout', 'stderr', 'preopen_dirs', 'map_dirs'];

function variablesOf(env: WasiOptions['env'] = {}): Readonly<Record<string, string>> {
  if (!Array.isArray(env)) return env as Record<string, string>;
  const list = env as readonly string[];
  if (list.length % 2 === 1) refuse('env', 'a value after each name', env);
  return Object.fromEntries(
    list.flatMap((name, at) => (at % 2 === 0 ? [[name, list[at + 1] as string]] : [])),
  );
}

/** Captured output, which reading takes away. */
class Pipe {
  readonly #capture = new OutputCapture();
  #unread = new Uint8Array();

  output(what: string, mode: WasiOptions['stdout'] = 'capture'): WasiOutput {
    if (mode === 'capture') return this.#capture;
    return mode === 'inherit' ? mode : refuse(what, '"capture" or "inherit"', mode);
  }

  read(length: number): Uint8Array<ArrayBuffer> {
    if (this.#unread.length < checkCount('length', length)) {
      const fresh = this.#capture.bytes();
      this.#capture.clear();
      const joined = new Uint8Array(this.#unread.length + fresh.length);
      joined.set(this.#unread);
      joined.set(fresh, this.#unread.length);
      this.#unread = joined;
    }
    const taken = this.#unread.slice(0, length);
    this.#unread = this.#unread.subarray(taken.length);
    return taken;
  }
}

/**
 * What a guest may see of the system, and the output that it has written. `create_wasi` makes one.
 *
 * @example
 * const wasi: WASI = store.create_wasi({ name: 'app' });
 * exitCodeOf(() => module.create_wasi_instance(wasi).call('_start'));
 * console.log(new TextDecoder().decode(wasi.read_stdout()));
 */
export class WASI {
  /** @internal */
  readonly [BENEATH]: Wasi;
  readonly #stdout = new Pipe();
  readonly #stderr = new Pipe();

  /** @internal */
  constructor(options: WasiOptions) {
    checkKeys('the WASI options', options, OPTION_NAMES);
    this[BENEATH] = new Wasi({
      args: [options.name ?? '', ...(checkArray('args', options.args ?? []) as string[])],
      env: variablesOf(options.env),
      stdin: options.stdin,
      stdout: this.#stdout.output('stdout', options.stdout),
      stderr: this.#stderr.output('stderr', options.stderr),
      directories: [
        ...preopened('preopen_dirs', options.preopen_dirs ?? []),
        ...entriesOf('map_dirs', options.map_dirs ?? {}).map(([guest, host]) => ({ host, guest })),
      ],
    });
  }

  /** Takes up to `length` bytes of the captured output, or all of it. */
  read_stdout(length = Number.MAX_SAFE_INTEGER): Uint8Array<ArrayBuffer> {
    return this.#stdout.read(length);
  }

  /** The same for standard error. */
  read_stderr(length = Number.MAX_SAFE_INTEGER): Uint8Array<ArrayBuffer> {
    return this.#stderr.read(length);
  }
}
