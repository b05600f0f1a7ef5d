import { isUint8Array, isUrl } from '../core/realm.js';
import { OutputCapture } from './capture.js';
import { checkArray, checkCount, checkKeys, checkObject, checkText, refuse } from './checks.js';
import { findRoot, type Mount } from './host/mount.js';

/**
 * The process's own input, fixed contents that each instance reads from the start, or a function that is
 * asked for the next chunk and returns nothing at the end.
 */
export type WasiInput =
  'inherit' | Uint8Array | { readonly text: string } | (() => Uint8Array | string | null | undefined);

/** The process's own stream (the console in a browser), a capture, or a function given a copy of each write. */
export type WasiOutput = 'inherit' | OutputCapture | ((chunk: Uint8Array) => void);

export interface WasiDirectory {
  /** A directory of the host: a path or a `file:` URL. */
  readonly host: string | URL;
  /** Where the guest finds it. By default, `host` as written. */
  readonly guest?: string | undefined;
  readonly readOnly?: boolean | undefined;
}

export interface WasiOptions {
  /** The first is the program's name. */
  readonly args?: readonly string[] | undefined;
  /** A variable whose value is `undefined` is left out. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Empty by default. */
  readonly stdin?: WasiInput | undefined;
  /** Discarded by default. */
  readonly stdout?: WasiOutput | undefined;
  /** Discarded by default. */
  readonly stderr?: WasiOutput | undefined;
  /** Not available in a browser. */
  readonly directories?: readonly WasiDirectory[] | undefined;
  /** How many descriptors an instance may have open, its streams and `directories` included. Default 256. */
  readonly maxDescriptors?: number | undefined;
}

export type InputSetting = Exclude<WasiInput, { text: string }>;
export type OutputSetting = Exclude<WasiOutput, OutputCapture>;

/** @internal The options, checked and copied. */
export interface Settings {
  /** Each ends in NUL, as do the `NAME=value` entries of `env`. */
  readonly args: readonly Uint8Array[];
  readonly env: readonly Uint8Array[];
  readonly stdin: InputSetting;
  readonly stdout: OutputSetting;
  readonly stderr: OutputSetting;
  readonly mounts: readonly Mount[];
  readonly maxDescriptors: number;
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
  const { host, guest = host, readOnly = false } = directory as WasiDirectory;
  if (!isUrl(host) && checkText(`${what}.host`, host) === '') refuse(`${what}.host`, 'a path', host);
  const name = checkText(`${what}.guest`, guest);
  if (name === '') refuse(`${what}.guest`, 'a path', name);
  if (typeof readOnly !== 'boolean') refuse(`${what}.readOnly`, 'a boolean', readOnly);
  return { root: findRoot(host), name: encoder.encode(name), readOnly };
}
