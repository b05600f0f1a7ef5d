import { rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { mustRun, run, scratch } from '../support/project.js';
import { describeWith, tool, wasmCargo } from '../support/toolchains.js';
import { refusal, workspace } from './support.js';

const returning = (value: number | string) => `#[no_mangle] pub extern "C" fn get() -> i32 { ${value} }\n`;
const withContract = (value: number) => `//! \`\`\`gims
//! exports: { get: { result: i32 } }
//! \`\`\`
mod bindings;
#[derive(Default)]
pub struct Plugin;
impl bindings::Guest for Plugin { fn get(&mut self) -> i32 { ${value} } }
`;
const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
const CDYLIB = '[lib]\ncrate-type = ["cdylib"]\n';

const library = (folder: string, name: string, value: number | string) => ({
  [`${folder}/Cargo.toml`]: manifest(name) + CDYLIB,
  [`${folder}/src/lib.rs`]: returning(value),
});

describeWith(['rustc for wasm32'], 'with one CARGO_TARGET_DIR', () => {
  it.each([
    ['lone files', '/plugin.rs', { 'v1/plugin.rs': withContract(1), 'v2/plugin.rs': withContract(2) }],
    ['projects', '', { ...library('v1', 'plugin', 1), ...library('v2', 'plugin', 2) }],
  ])('%s of one name keep their own code', (_, file, files) => {
    const { gims } = workspace(files);
    const env = { CARGO_TARGET_DIR: scratch() };
    const results = ['v1', 'v2', 'v1'].map((folder) => gims(`run ${folder}${file} --invoke get`, env).stdout);
    expect(results).toEqual(['1\n', '2\n', '1\n']);
  });

  it("a project's module is where Cargo would leave it", () => {
    const { gims, cwd } = workspace(library('a', 'a', 1));
    const module = 'shared/wasm32-unknown-unknown/release/a.wasm';
    expect(gims('build a', { CARGO_TARGET_DIR: join(cwd, 'shared') }).stdout.split(' ')[0]).toBe(module);
    expect(gims(`run ${module} --invoke get`).stdout).toBe('1\n');
  });
});

describeWith(['rustc for wasm32'], 'a Cargo project', () => {
  const members = { ...library('a', 'a', 1), ...library('b', 'b', 2) };
  const WORKSPACE = '[workspace]\nmembers = ["a", "b"]\n';

  it('with two libraries lists them, and builds the one that is named', () => {
    const { gims, write } = workspace({ ...members, 'Cargo.toml': WORKSPACE });
    expect(gims('build .')).toMatchObject(refusal('several modules', 'a/src/lib.rs', 'b/src/lib.rs'));
    expect(gims('run a/src/lib.rs --invoke get').stdout).toBe('1\n');
    expect(gims('run b --invoke get').stdout).toBe('2\n');
    write('b/src/lib.rs', returning('oops'));
    expect(gims('build b')).toMatchObject(refusal('--> b/src/lib.rs:1:'));
  });

  it("is its workspace's default member, whichever Cargo is asked", () => {
    const { gims } = workspace({ ...members, 'Cargo.toml': `${WORKSPACE}default-members = ["b"]` });
    for (const PATH of [process.env.PATH, dirname(wasmCargo().cargo) + delimiter + process.env.PATH])
      expect(gims('run . --invoke get', { PATH }).stdout).toBe('2\n');
  });

  it('with main.rs and lib.rs is a program, unless the library is a module too', () => {
    const { gims, write } = workspace({
      'Cargo.toml': manifest('app'),
      'src/lib.rs': returning(7),
      'src/main.rs': 'fn main() { println!("got {}", app::get()) }',
    });
    expect(gims('run .')).toMatchObject({ status: 0, stdout: 'got 7\n' });

    write('Cargo.toml', `${manifest('app')}[lib]\ncrate-type = ["cdylib", "rlib"]\n`);
    expect(gims('build .')).toMatchObject(
      refusal('src/lib.rs   (library app)', 'src/main.rs   (program app)'),
    );
    expect(gims('run src/main.rs').stdout).toBe('got 7\n');
    expect(gims('run src/lib.rs --invoke get').stdout).toBe('7\n');
  });

  it('passes over a program that needs a feature', () => {
    const program = '[features]\ncli = []\n[[bin]]\nname = "a"\nrequired-features = ["cli"]\n';
    const { gims } = workspace({
      'Cargo.toml': manifest('a') + CDYLIB + program,
      'src/lib.rs': returning(1),
      'src/main.rs': 'fn main() {}',
    });
    expect(gims('run . --invoke get').stdout).toBe('1\n');
  });

  it('is built for the target in its configuration, or says why not', () => {
    const hasTarget = (target: string) =>
      run(tool('rustc for wasm32'), ['--print', 'target-libdir', '--target', target]).status === 0;
    const wasi = ['wasm32-wasip1', 'wasm32-wasi'].find(hasTarget);
    const { gims, write } = workspace({
      ...library('a', 'a', 'cfg!(target_os = "wasi") as i32'),
      '.cargo/config.toml': `[build]\ntarget = "${wasi}"`,
    });
    const get = (env = {}) => gims('run a --invoke get', env);
    expect(get().stdout).toBe('1\n');
    expect(get({ CARGO_BUILD_TARGET: 'wasm32-unknown-unknown' }).stdout).toBe('0\n');

    write('.cargo/config.toml', 'build.target = "aarch64-apple-darwin"');
    expect(get()).toMatchObject({
      stdout: '0\n',
      stderr: expect.stringMatching(/warning: .*not for aarch64-apple-darwin as .*config\.toml says/),
    });
    write('.cargo/config.toml', `build.target = ["${wasi}", "wasm32-unknown-unknown"]`);
    expect(get()).toMatchObject(refusal('config.toml names several targets'));
  });
});

describeWith(['an old Rust and a new Cargo'], 'a project from `cargo new`', () => {
  function cargoNew() {
    const user = workspace({ 'maths/Cargo.toml': manifest('maths'), 'maths/src/lib.rs': '' });
    const cargo = (...args: string[]) =>
      mustRun(tool('an old Rust and a new Cargo'), args, { cwd: user.cwd });
    cargo('new', '--vcs=none', 'app');
    const edit = (from: string, to: string) =>
      user.write('app/Cargo.toml', user.read('app/Cargo.toml').replace(from, to));
    return { ...user, cargo, edit };
  }

  it('is told what to change, and is left with a lock file that both Cargos read', () => {
    const { gims, list, edit, cwd } = cargoNew();
    expect(gims('run app')).toMatchObject(refusal('edition = "2021"', 'rustup target add'));
    expect(list('app')).toEqual(['Cargo.toml', 'src']);
    edit('2024', '2021');
    expect(gims('run app').stdout).toBe('Hello, world!\n');

    rmSync(join(cwd, 'app/Cargo.lock'));
    edit('[dependencies]', '[dependencies]\nmaths = { path = "../maths" }');
    expect(gims('run app').stdout).toBe('Hello, world!\n');
    const { cargo, env } = wasmCargo();
    expect(run(cargo, ['check', '--locked'], { cwd: join(cwd, 'app'), env }).status).toBe(0);
  });

  it('gets versions of crates that the old compiler can build', () => {
    const { gims, edit } = cargoNew();
    edit('2024', '2021');
    edit('[dependencies]', '[dependencies]\nitoa = "1"');
    const { stdout, stderr } = gims('run app');
    expect(stdout, stderr).toBe('Hello, world!\n');
  });

  it('keeps a lock file that the new Cargo wrote, and is told how to mend it', () => {
    const { gims, edit, cargo, read } = cargoNew();
    edit('2024', '2021');
    cargo('generate-lockfile', '--manifest-path=app/Cargo.toml');
    const lock = read('app/Cargo.lock');
    expect(gims('run app')).toMatchObject(refusal('app/Cargo.lock', '`version = 3`'));
    expect(read('app/Cargo.lock')).toBe(lock);
  });
});
