import { BENEATH } from '../../store/extern.js';
import { entriesOf, type Entries } from '../../store/import-object.js';
import { checkInstance, wrongValue } from '../../store/refusal.js';
import { checkArray, checkText } from '../../core/options.js';
import type { WasiDirectory } from '../../wasi/options.js';
import { wasiVersionOf, type WasiVersion } from '../../wasi/version.js';
import { Wasi } from '../../wasi/wasi.js';
import { forVersion, preopened } from '../shared/wasi.js';
import { guarded } from './errors.js';
import type { Store } from './externs.js';
import { ImportObject, Module } from './instance.js';

/**
 * The versions of WASI: `SNAPSHOT1` is preview 1, `SNAPSHOT0` is the one before it, and `LATEST` serves a
 * module of either.
 *
 * @example
 * const isOld = Wasi.get_version(module) === Wasi.Version.SNAPSHOT0;
 */
export const Version = Object.freeze({ LATEST: 1, SNAPSHOT0: 2, SNAPSHOT1: 3 });

export type Version = (typeof Version)[keyof typeof Version];

const NAMESPACES = new Map<Version, WasiVersion | undefined>([
  [Version.LATEST, undefined],
  [Version.SNAPSHOT0, 'wasi_unstable'],
  [Version.SNAPSHOT1, 'wasi_snapshot_preview1'],
]);

/**
 * The version that `module` imports, or `null`. With `strict`, which is off by default, it must import
 * nothing else.
 *
 * @example
 * if (Wasi.get_version(module) === null) console.log('it needs no WASI');
 */
export function get_version(module: Module, strict = false): Version | null {
  const { imports } = guarded(() => checkInstance('module', module, Module));
  const namespace = wasiVersionOf({ imports });
  if (!namespace || (strict && imports.some((entry) => entry.module !== namespace))) return null;
  return namespace === 'wasi_unstable' ? Version.SNAPSHOT0 : Version.SNAPSHOT1;
}

/**
 * What a guest may see of the system. `StateBuilder` makes one.
 *
 * @example
 * const environment: Wasi.Environment = Wasi.StateBuilder.new('app').finalize();
 * const instance = Instance.new(module, environment.generate_import_object(store));
 */
export class Environment {
  readonly #wasi: Wasi;

  /** @internal */
  constructor(wasi: Wasi) {
    this.#wasi = wasi;
  }

  /**
   * The imports for `version`, which is `LATEST` by default. An import object belongs to no store here, so
   * any store will do.
   */
  generate_import_object(_store: Store, version: Version | null = Version.LATEST): ImportObject {
    return guarded(() => {
      if (version === null || !NAMESPACES.has(version))
        throw wrongValue('version', 'a Wasi.Version', version);
      const imports = ImportObject.new();
      imports[BENEATH].extend(forVersion(this.#wasi, NAMESPACES.get(version)));
      return imports;
    });
  }
}

/**
 * Collects what a WASI guest gets, which by default is no files and no variables. The guest writes to the
 * process's own output and has no input.
 *
 * @example
 * const environment = Wasi.StateBuilder.new('app').argument('--verbose').map_directory('/', '.').finalize();
 */
export class StateBuilder {
  readonly #args: string[] = [];
  readonly #variables: (readonly [string, string])[] = [];
  readonly #directories: WasiDirectory[] = [];

  /** Starts with the program's name as the only argument. */
  static new(programName: string): StateBuilder {
    return new StateBuilder().argument(programName);
  }

  /** Adds a command-line argument. */
  argument(argument: string): this {
    this.#args.push(guarded(() => checkText('argument', argument)));
    return this;
  }

  /** Adds several command-line arguments. */
  arguments(all: readonly string[]): this {
    for (const argument of guarded(() => checkArray('arguments', all))) this.argument(argument as string);
    return this;
  }

  /** Sets an environment variable. */
  environment(name: string, value: string): this {
    this.#variables.push(guarded(() => [checkText('name', name), checkText('value', value)]));
    return this;
  }

  /** Sets several environment variables. */
  environments(variables: Entries<string>): this {
    for (const [name, value] of guarded(() => entriesOf('environments', variables)))
      this.environment(name, value);
    return this;
  }

  /** Gives the guest a host directory, under its own path. */
  preopen_directory(path: string): this {
    return this.preopen_directories([path]);
  }

  /** Gives the guest several host directories, each under its own path. */
  preopen_directories(paths: readonly string[]): this {
    this.#directories.push(...guarded(() => preopened('directories', paths)));
    return this;
  }

  /** Gives the guest the host directory `path`, which it finds at `alias`. */
  map_directory(alias: string, path: string | URL): this {
    this.#directories.push({ host: path, guest: guarded(() => checkText('alias', alias)) });
    return this;
  }

  /** Gives the guest several host directories, by the path at which it finds each. */
  map_directories(paths: Entries<string | URL>): this {
    for (const [alias, path] of guarded(() => entriesOf('directories', paths)))
      this.map_directory(alias, path);
    return this;
  }

  /** Checks what was collected, and makes the environment. */
  finalize(): Environment {
    const options = {
      args: this.#args,
      env: Object.fromEntries(this.#variables),
      directories: this.#directories,
    };
    return new Environment(guarded(() => new Wasi({ ...options, stdout: 'inherit', stderr: 'inherit' })));
  }
}
