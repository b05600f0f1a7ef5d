import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { describe, it } from 'vitest';
import { ROOT, run } from './project.js';

const onPath = (name: string) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .filter((path) => existsSync(path));

const firstThatRuns = (name: string, ...args: string[]) =>
  onPath(name).find((path) => run(path, args).status === 0);

const existing = (path: string) => (existsSync(path) ? path : undefined);

const minorVersionOf = (path: string) => Number(/ 1\.(\d+)/.exec(run(path, ['--version']).stdout)?.[1]);

function hasWasmTarget(rustc: string) {
  const { stdout } = run(rustc, ['--print', 'target-libdir', '--target', 'wasm32-unknown-unknown']);
  return existsSync(stdout.trim());
}

/** Each finds the path of one thing that a suite may need. */
const finders = {
  /** A `rustc` with the wasm32 target; `wasmCargo` runs the Cargo beside it. */
  'rustc for wasm32': () => onPath('rustc').find(hasWasmTarget),
  /** As on Debian 12 with rustup: the Rust for wasm32 is too old for what the newer Cargo writes. */
  'an old Rust and a new Cargo': (): string | undefined => {
    const rustc = find('rustc for wasm32');
    return rustc && minorVersionOf(rustc) < 78
      ? onPath('cargo').find((cargo) => minorVersionOf(cargo) >= 85)
      : undefined;
  },
  /** wit-bindgen's glue needs a newer Rust than ours does. The one that `.ci/run` installs stays off the path. */
  'a new Rust for wasm32': () =>
    [join(homedir(), '.cache/gims-ci/rust/bin/rustc'), ...onPath('rustc')].find(
      (rustc) => minorVersionOf(rustc) >= 88 && hasWasmTarget(rustc),
    ),
  clippy: () => firstThatRuns('cargo', 'clippy', '--version'),
  rustfmt: () => firstThatRuns('rustfmt', '--version'),
  clang: () =>
    onPath('clang').find((path) => existsSync(run(path, ['-print-prog-name=wasm-ld']).stdout.trim())),
  'wasi-libc': () =>
    onPath('clang')
      .map((path) => run(path, ['--target=wasm32-wasi', '-print-file-name=crt1-reactor.o']).stdout.trim())
      .find((path) => existsSync(path)),
  'libc++': () =>
    onPath('clang')
      .map((path) => run(path, ['--target=wasm32-wasi', '-print-file-name=libc++.a']).stdout.trim())
      .find((path) => existsSync(path)),
  '@yowasp/clang': () => existing(join(homedir(), '.cache/gims-ci/clang/node_modules/@yowasp/clang')),
  make: () => firstThatRuns('make', '--version'),
  'clang-format': () => firstThatRuns('clang-format', '--version'),
  cc: () => firstThatRuns('cc', '--version'),
  'linux/gpio.h': () =>
    onPath('cc').find((path) => {
      const input = '#include <linux/gpio.h>\nstruct gpio_v2_line_request request;';
      return run(path, ['-fsyntax-only', '-xc', '-'], { input }).status === 0;
    }),
  mkfifo: () => onPath('mkfifo')[0],
  tmux: () => firstThatRuns('tmux', '-V'),
  go: () => firstThatRuns('go', 'version'),
  'a git checkout': () => firstThatRuns('git', '-C', ROOT, 'rev-parse', 'HEAD'),
  chromium: () => firstThatRuns('chromium', '--version'),
  firefox: () => firstThatRuns('firefox-esr', '--version'),
  /** The packages of test/stacks/tools, where `.ci/run` installs them. */
  'other stacks': () => existing(join(homedir(), '.cache/gims-ci/stacks/node_modules')),
  wast2json: () => firstThatRuns('wast2json', '--version'),
  'wit-bindgen': () => firstThatRuns('wit-bindgen', '--version'),
  'python with wasmtime': () => firstThatRuns('python3', '-c', 'import wasmtime'),
  'componentize-py': () => firstThatRuns('componentize-py', '--version'),
  'node 24': () => existing(join(homedir(), '.cache/gims-ci/node24/node_modules/node/bin/node')),
  '../shared/wasm-spec': () => existing(join(ROOT, '../shared/wasm-spec')),
};

export type Need = keyof typeof finders;

const found = new Map<Need, string | undefined>();

function find(need: Need) {
  if (!found.has(need)) found.set(need, finders[need]());
  return found.get(need);
}

/** The path of a tool; call it inside a test of a suite that names it in `describeWith`. */
export function tool(need: Need) {
  const path = find(need);
  if (path === undefined) throw new Error(`${need} is not installed`);
  return path;
}

/** The command and environment that build for wasm32, even when another Rust stands first on PATH. */
export function wasmCargo() {
  const rustc = tool('rustc for wasm32');
  return { cargo: join(dirname(rustc), 'cargo'), env: { ...process.env, RUSTC: rustc } };
}

/** A suite that is skipped by name when something it needs is missing, and fails for that in CI. */
export function describeWith(needs: Need[], name: string, body: () => void) {
  const missing = needs.filter((need) => find(need) === undefined).join(', ');
  if (missing === '') describe(name, body);
  else if (process.env.CI) it(name, () => Promise.reject(new Error(`CI needs ${missing}`)));
  else it.skip(`${name} (needs ${missing})`, () => {});
}
