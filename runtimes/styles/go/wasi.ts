import { ImportObject as StoreImports } from '../../store/import-object.js';
import { checkInstance, wrongValue } from '../../store/refusal.js';
import { checkArray, checkKeys, checkText } from '../../core/options.js';
import type { WasiDirectory } from '../../wasi/options.js';
import { isWasiVersion, wasiVersionOf } from '../../wasi/version.js';
import { Wasi } from '../../wasi/wasi.js';
import { forVersion, parseVariables, preopened } from '../shared/wasi.js';
import { ModuleError, orPanic } from './errors.js';
import { ImportObject } from './imports.js';
import { Module } from './module.js';

/**
 * The version of a module that does not use WASI. An import object for it is empty.
 *
 * @example
 * const usesWasi = WasiGetVersion(module) !== Unknown;
 */
export const Unknown = 'unknown';
/**
 * Asks for a WASI that serves a module of either snapshot.
 *
 * @example
 * const object = NewDefaultWasiImportObjectForVersion(Latest);
 */
export const Latest = 'latest';
/**
 * The older WASI, which modules import as `wasi_unstable`.
 *
 * @example
 * const isOld = WasiGetVersion(module) === Snapshot0;
 */
export const Snapshot0 = 'wasi_unstable';
/**
 * WASI preview 1, which modules import as `wasi_snapshot_preview1`.
 *
 * @example
 * const object = NewDefaultWasiImportObjectForVersion(Snapshot1);
 */
export const Snapshot1 = 'wasi_snapshot_preview1';

/**
 * `Snapshot0`, `Snapshot1`, `Latest` or `Unknown`.
 *
 * @example
 * const version: WasiVersion = WasiGetVersion(module);
 */
export type WasiVersion = typeof Unknown | typeof Latest | typeof Snapshot0 | typeof Snapshot1;

/**
 * A host directory that the guest finds at `alias`.
 *
 * @example
 * const data: MapDirEntry = { alias: '/data', hostPath: './data' };
 */
export interface MapDirEntry {
  /** The path that the guest uses. */
  readonly alias: string;
  /** The directory of the host: a path or a `file:` URL. */
  readonly hostPath: string | URL;
}

/** `null` stands for Go's nil slice. */
type Slice<Item> = readonly Item[] | null;

type WasiArguments = [
  args?: Slice<string>,
  env?: Slice<string>,
  preopens?: Slice<string>,
  mappedDirs?: Slice<MapDirEntry>,
];

function toDirectory(entry: unknown, index: number): WasiDirectory {
  checkKeys(`mappedDirs[${index}]`, entry, ['alias', 'hostPath']);
  const { alias, hostPath } = entry as MapDirEntry;
  return { host: hostPath, guest: checkText(`mappedDirs[${index}].alias`, alias) };
}

function importsFor(version: WasiVersion, [args, env, preopens, mappedDirs]: WasiArguments): StoreImports {
  if (version === Unknown) return new StoreImports();
  if (version !== Latest && !isWasiVersion(version)) throw wrongValue('version', 'a WASI version', version);
  const wasi = new Wasi({
    args: args ?? [],
    env: parseVariables('env', env ?? []),
    stdout: 'inherit',
    stderr: 'inherit',
    directories: [
      ...preopened('preopens', preopens ?? []),
      ...checkArray('mappedDirs', mappedDirs ?? []).map(toDirectory),
    ],
  });
  return new StoreImports().extend(forVersion(wasi, version === Latest ? undefined : version));
}

/**
 * As `NewWasiImportObject`, for one version of WASI.
 *
 * @example
 * const object = NewWasiImportObjectForVersion(Snapshot1, ['app', '--verbose'], ['LANG=C.UTF-8']);
 */
export function NewWasiImportObjectForVersion(version: WasiVersion, ...rest: WasiArguments): ImportObject {
  try {
    const entries = importsFor(version, rest);
    return new ImportObject(() => entries);
  } catch (error) {
    return new ImportObject(() => {
      throw error;
    });
  }
}

/**
 * Makes an import object with WASI of either snapshot. The guest writes to the process's own output and has
 * no input.
 *
 * `args` starts with the program's name, `env` holds `NAME=value` texts, and the guest finds each of
 * `preopens` under its own path. Every list is empty by default. A bad argument is reported by the first use
 * of the object that returns an error.
 *
 * @example
 * const object = NewWasiImportObject(['app'], ['LANG=C.UTF-8'], null, [{ alias: '/', hostPath: '.' }]);
 * const [instance, err] = module.InstantiateWithImportObject(object);
 */
export function NewWasiImportObject(...all: WasiArguments): ImportObject {
  return NewWasiImportObjectForVersion(Latest, ...all);
}

/**
 * As `NewDefaultWasiImportObject`, for one version of WASI.
 *
 * @example
 * const object = NewDefaultWasiImportObjectForVersion(WasiGetVersion(module));
 */
export function NewDefaultWasiImportObjectForVersion(version: WasiVersion): ImportObject {
  return NewWasiImportObjectForVersion(version);
}

/**
 * Makes an import object with WASI that has no arguments, variables, directories or input. The guest writes
 * to the process's own output.
 *
 * @example
 * const [instance, err] = module.InstantiateWithImportObject(NewDefaultWasiImportObject());
 */
export function NewDefaultWasiImportObject(): ImportObject {
  return NewWasiImportObjectForVersion(Latest);
}

/**
 * The version of WASI that `module` imports, or `Unknown` if it imports none.
 *
 * @example
 * if (WasiGetVersion(module) === Unknown) console.log('it needs no WASI');
 */
export function WasiGetVersion(module: Module): WasiVersion {
  return orPanic(ModuleError, () => wasiVersionOf(checkInstance('module', module, Module).inner) ?? Unknown);
}
