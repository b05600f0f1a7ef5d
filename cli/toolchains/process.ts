// Finds and runs compilers. Nothing goes through a shell.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../support/command.js';
import { fileError, isFile } from '../support/files.js';
import { TWO_CONTRACTS } from '../support/misbuilt.js';

/** Every program called `name` on the path; or, if the environment `variable` is set, those that it names. */
export function candidates(name: string, variable?: string): string[] {
  const wanted = (variable && process.env[variable]) || name;
  const needsExtension = process.platform === 'win32' && !/\.exe$/i.test(wanted);
  const file = needsExtension ? `${wanted}.exe` : wanted;
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  const paths = basename(file) === file ? folders.map((folder) => join(folder, file)) : [resolve(file)];
  return paths.filter(isFile);
}

/** Stops if the user chose the program with `variable`, since installing another would not help. */
export function blameChoice(variable: string, purpose: string): void {
  const chosen = process.env[variable];
  if (!chosen) return;
  const fault = candidates(chosen).length > 0 ? `which cannot ${purpose}` : 'but there is no such program';
  throw new InputError(`${variable} is set to ${chosen}, ${fault}`);
}

/** What a program prints, or `''` if it fails. */
export function ask(
  program: string,
  args: readonly string[],
  { cwd, env }: Partial<RunOptions> = {},
): string {
  const { status, stdout } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return status === 0 ? stdout.trim() : '';
}

/** The 24 of "go1.24.3". */
export function minorVersion(text: string): number {
  return Number(/1\.(\d+)/.exec(text)?.[1] ?? 0);
}

/** Puts the names that the user knows in place of those that a compiler prints. */
export type Rename = (message: string) => string;

/** For a lone file: pairs of a path in the cache and the user's file that it stands for. */
export function aliased(...aliases: (readonly [cached: string, shown: string])[]): Rename {
  const [alias, ...others] = aliases;
  // Splitting first keeps one alias from matching inside the result of another.
  return (message) =>
    alias
      ? message
          .split(alias[0])
          .map(aliased(...others))
          .join(alias[1])
      : message;
}

/** For a project: compilers name files from its folder, but a link in a terminal starts from the current one. */
export function underFolder(folder: string): Rename {
  const place = /(?<=^|\s|\[[\d;]*m)[\w.][\w./-]*\.(rs|c|cpp|h|go|ts)(?=[:(]\d)/g;
  return (message) =>
    message.replace(place, (file) => (existsSync(join(folder, file)) ? join(folder, file) : file));
}

export interface RunOptions {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
  /** What to call the program if it fails. Default: its file's name. */
  readonly name?: string;
  /** Default: as for the project in `cwd`. */
  readonly rename?: Rename;
  /** Takes each line of standard output as it is. Without it, they go to standard error. */
  readonly onOutput?: (line: string) => void;
}

/** Runs a program with its messages passed through, and gives its exit code. */
export async function exitCodeOf(
  program: string,
  args: readonly string[],
  options: RunOptions,
): Promise<number> {
  const { cwd, env, rename = underFolder(cwd), onOutput } = options;
  const show = (line: string): void => console.error(rename(line));
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  createInterface(child.stdout).on('line', onOutput ?? show);
  createInterface(child.stderr).on('line', show);
  try {
    const [code] = (await once(child, 'close')) as [number | null];
    return code ?? 1;
  } catch (cause) {
    throw fileError('run', program, cause);
  }
}

/** How lld, rustc and Go each refuse a second definition of something that all glue defines. */
const GLUE_TWICE =
  /(duplicate symbol: |symbol `|duplicated definition of symbol )(cabi_realloc|gims_shapes|gims-failure)\b/;

export async function runTool(
  program: string,
  args: readonly string[],
  options: RunOptions,
  advice = '',
): Promise<void> {
  const { cwd, name = basename(program), rename = underFolder(cwd) } = options;
  const watch: Rename = (line) => {
    if (GLUE_TWICE.test(line)) advice = `: ${TWO_CONTRACTS}`;
    return rename(line);
  };
  if ((await exitCodeOf(program, args, { ...options, rename: watch })) !== 0)
    throw new InputError(`${name} failed${advice}`);
}

/** What a program that must succeed prints. Its messages are passed through. */
export async function outputOf(
  program: string,
  args: readonly string[],
  options: RunOptions,
  advice?: string,
): Promise<string> {
  const lines: string[] = [];
  await runTool(program, args, { ...options, onOutput: (line) => lines.push(line) }, advice);
  return lines.join('\n');
}

/** For a project that could mean any of `choices`. */
export function askToChoose(question: string, choices: readonly string[]): InputError {
  return new InputError(`${question}:${choices.map((choice) => `\n  ${choice}`).join('')}`);
}

export function missingTool(what: string, ...commands: string[]): InputError {
  return new InputError(
    `${what}; install it with${commands.map((command) => `\n  ${command}`).join('\nor')}`,
  );
}
