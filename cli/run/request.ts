import { basename } from 'node:path';
import type { Arguments } from 'yargs';
import type { Limits } from '../../runtimes/core/limits.js';
import { quoted } from '../../runtimes/core/text.js';
import type { WasiDirectory, WasiOptions } from '../../runtimes/wasi/index.js';
import { STANDARD_STREAMS } from '../../runtimes/wasi/options.js';
import { UsageError } from '../support/command.js';
import { parseLimitFlags, single } from '../support/limit-flags.js';
import { describeRange, parseInteger, rangeOf } from './numbers.js';

/** What the command line asks for. */
export interface Request {
  readonly path: string;
  readonly contractPath: string | undefined;
  readonly world: string | undefined;
  readonly importsPath: string | undefined;
  /** Without one, the module is run as a command. */
  readonly call: Call | undefined;
  readonly limits: Limits;
  readonly wasi: WasiOptions;
}

export interface Call {
  readonly name: string;
  readonly args: readonly string[];
}

const listOf = (value: unknown): string[] => [value ?? []].flat().map(String);

/** Anything that starts with a dash, but for a lone one and negative numbers. */
const isOption = (word: string): boolean => /^-(?!$|\.?\d|(inf|infinity|nan)$)/i.test(word);

function toDirectories(flags: Arguments, flag: 'dir' | 'read-only-dir'): WasiDirectory[] {
  return listOf(flags[flag]).map((mapping) => {
    const [host, guest = host, ...more] = mapping.split('::');
    if (host && guest && more.length === 0) return { host, guest, readOnly: flag === 'read-only-dir' };
    throw new UsageError(`--${flag}: expected HOST or HOST::GUEST, got ${quoted(mapping)}`);
  });
}

function toVariable(setting: string): [string, string | undefined] {
  const [name, ...value] = setting.split('=');
  if (!name) throw new UsageError(`--env: expected NAME=VALUE or NAME, got ${quoted(setting)}`);
  if (value.length > 0) return [name, value.join('=')];
  return [name, Object.hasOwn(process.env, name) ? process.env[name] : undefined];
}

/** The guest starts with its standard streams and its directories open. */
function toMaxDescriptors(flags: Arguments, directories: readonly WasiDirectory[]): number | undefined {
  const text = single('max-open-files', flags['max-open-files']);
  if (text === undefined) return undefined;
  const min = BigInt(STANDARD_STREAMS + directories.length);
  const range = { min, max: rangeOf(32, true).max };
  const count = parseInteger(text, range);
  if (count !== undefined) return Number(count);
  throw new UsageError(`--max-open-files: expected ${describeRange(range)}, got ${quoted(text)}`);
}

export function readRequest(flags: Arguments): Request {
  const path = String(flags.module);
  const words = listOf(flags._).slice(1);
  const stray = [path, ...words].find(isOption);
  if (stray !== undefined) {
    throw new UsageError(`unknown option ${quoted(stray)}; an argument for the guest goes after --`);
  }
  const args = [...words, ...listOf(flags['--'])];
  const name = single('invoke', flags.invoke);
  const contractPath = single('contract', flags.contract);
  if (contractPath !== undefined && name === undefined) throw new UsageError('--contract needs --invoke');
  const world = single('world', flags.world);
  if (world !== undefined && contractPath === undefined) throw new UsageError('--world needs --contract');
  const directories = [...toDirectories(flags, 'dir'), ...toDirectories(flags, 'read-only-dir')];
  return {
    path,
    contractPath,
    world,
    importsPath: single('imports', flags.imports),
    call: name === undefined ? undefined : { name, args },
    limits: parseLimitFlags(flags),
    wasi: {
      args: [basename(path), ...(name === undefined ? args : [])],
      env: Object.fromEntries(listOf(flags.env).map(toVariable)),
      stdin: 'inherit',
      stdout: 'inherit',
      stderr: 'inherit',
      directories,
      maxDescriptors: toMaxDescriptors(flags, directories),
    },
  };
}
