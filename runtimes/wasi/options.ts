import { isUint8Array, isUrl } from '../core/realm.js';
import { OutputCapture } from './capture.js';
import { checkArray, checkCount, checkKeys, checkObject, checkText, refuse } from '../core/options.js';
import { findRoot, type Mount } from './host/mount.js';

/**
 * A guest's standard input. It is the process's own (`'inherit'`), fixed contents that each instance reads
 * from the start, or a function that is asked for the next chunk and returns nothing at the end.
 *
 * @example
 * const lines = ['one\n', 'two\n'];
 * const stdin: WasiInput = () => lines.shift();
 */
export type WasiInput =
  'inherit' | Uint8Array | { readonly text: string } | (() => Uint8Array | string | null | undefined);

/**
 * Where a guest's output goes: to the process's own stream (`'inherit'`, which is the console in a browser),
 * to a capture, or to a function that is given a copy of each write.
 *
 * @example
 * const stdout: WasiOutput = (chunk) => console.log(`the guest wrote ${chunk.length} bytes`);
 */
export type WasiOutput = 'inherit' | OutputCapture | ((chunk: Uint8Array) => void);

/**
 * A directory of the host that a guest may use. No path or link leads the guest out of it.
 *
 * @example
 * const data: WasiDirectory = { host: './data', guest: '/data', readOnly: true };
 */
export interface WasiDirectory {
  /** A directory of the host: a path, or a `URL` of the scheme `file:`. */
  readonly host: string | URL;
  /** Where the guest finds it. By default, `host` as written, unless that is a `URL`. */
  readonly guest?: string | undefined;
  /** With `true`, the guest can change nothing in it. Default: `false`. */
  readonly readOnly?: boolean | undefined;
}

/**
 * What a `Wasi` gives its guests. They get nothing that is not named here, but clocks and random bytes.
 *
 * @example
 * const options: WasiOptions = { args: ['app', '--verbose'], stdin: { text: 'input\n' }, stdout: 'inherit' };
 */
export interface WasiOptions {
  /** The command-line arguments, of which the first is the program's name. Default: none. */
  readonly args?: readonly string[] | undefined;
  /** The environment variables. One whose value is `undefined` is left out. Default: none. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Standard input. Default: empty. */
  readonly stdin?: WasiInput | undefined;
  /** Standard output. Default: discarded. */
  readonly stdout?: WasiOutput | undefined;
  /** Standard error. Default: discarded. */
  readonly stderr?: WasiOutput | undefined;
  /** The directories that the guest may use, which a browser does not have. Default: none. */
  readonly directories?: readonly WasiDirectory[] | undefined;
  /**
   * How many descriptors an instance may have open, its three streams and its `directories` included, so that
   * a guest cannot use up those of your process. Default: 256.
   */
  readonly maxDescriptors?: number | undefined;
}

export type InputSetting = Exclude<WasiInput, { text: string }>;
export type OutputSetting = Exclude<WasiOutput, OutputCapture>;

/** @internal The settings that are plain data, which is all but the streams. */
export interface SystemSettings {
  /** Each ends in NUL, as do the `NAME=value` entries of `env`. */
  readonly args: readonly Uint8Array[];
  readonly env: readonly Uint8Array[];
  readonly mounts: readonly Mount[];
  readonly maxDescriptors: number;
}

/** @internal The options, checked and copied. */
export interface Settings extends SystemSettings {
  readonly stdin: InputSetting;
  readonly stdout: OutputSetting;
  readonly stderr: OutputSetting;
}

const OPTION_NAMES = ['args', 'env', 'stdin', 'stdout', 'stderr', 'directories', 'maxDescriptors'];
const DEFAULT_MAX_DESCRIPTORS = 256;
export const STANDARD_STREAMS = 3;

const encoder = new TextEncoder();

/** @internal */
export function settle(options: WasiOptions): Settings {
  checkKeys('the Wasi options', options, OPTION_NAMES);
  const mounts = checkArray('directories', options.directories ?? []).map(toMount);
  return {
    args: checkArray('args', options.args ?? []).map((arg, index) =>
      encoder.encode(`${checkText(`args[${index}]`, arg)}\0`),
    ),
    env: Object.entries(checkObject('env', options.env ?? {}))
      .filter(([, value]) => value !== undefined)
      .map(toVariable),
    stdin: toInput(options.stdin ?? new Uint8Array()),
    stdout: toOutput('stdout', options.stdout),
    stderr: toOutput('stderr', options.stderr),
    mounts,
    maxDescriptors: checkCount(
      'maxDescriptors',
      options.maxDescriptors ?? DEFAULT_MAX_DESCRIPTORS,
      STANDARD_STREAMS + mounts.length,
    ),
  };
}

function toVariable([name, value]: [string, unknown]): Uint8Array {
  if (!/^[^=]+$/.test(checkText('env', name))) refuse('env', 'a name that is not empty and has no "="', name);
  return encoder.encode(`${name}=${checkText(`env.${name}`, value)}\0`);
}

function toInput(input: WasiInput): InputSetting {
  if (input === 'inherit' || typeof input === 'function') return input;
  if (isUint8Array(input)) return new Uint8Array(input);
  if (typeof input.text === 'string') return encoder.encode(input.text);
  return refuse('stdin', '"inherit", { text }, a Uint8Array or a function', input);
}

function toOutput(what: string, output: WasiOutput | undefined): OutputSetting {
  if (output === undefined) return () => {};
  if (output === 'inherit' || typeof output === 'function') return output;
  if (output instanceof OutputCapture) return (chunk) => output.append(chunk);
  return refuse(what, '"inherit", an OutputCapture or a function', output);
}

function toMount(directory: unknown, index: number): Mount {
  const what = `directories[${index}]`;
  checkKeys(what, directory, ['host', 'guest', 'readOnly']);
  const { host, guest = isUrl(host) ? undefined : host, readOnly = false } = directory as WasiDirectory;
  if (!isUrl(host) && checkText(`${what}.host`, host) === '') refuse(`${what}.host`, 'a path', host);
  if (guest === undefined) refuse(`${what}.guest`, 'a path, since `host` is a URL', guest);
  const name = checkText(`${what}.guest`, guest);
  if (name === '') refuse(`${what}.guest`, 'a path', name);
  if (typeof readOnly !== 'boolean') refuse(`${what}.readOnly`, 'a boolean', readOnly);
  return { root: findRoot(host), name: encoder.encode(name), readOnly };
}
