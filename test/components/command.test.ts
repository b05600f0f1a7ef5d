import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { componentWit, parse } from '@bytecodealliance/jco';
import { describe, expect, it, onTestFinished } from 'vitest';
import { gims, ROOT, run, scratch } from '../support/project.js';
import { dummyModule, makeComponent, transpiled, wasiImports } from './support.js';

const CONTRACT = `
name: calc
version: 2.0.0
imports:
  my_env:
    getBase: { link: 'base €', result: i32 }
exports:
  add_base: { params: { n: i32 }, result: i32 }
  left: { link: right, result: i32 }
  right: { link: left, result: i32 }
  memory: { link: recall, result: string }
  absent: { result: cstring, optional: true }
`;

const GUEST = `(module
  (import "my_env" "base €" (func $base (result i32)))
  (memory (export "memory") 1)
  (data (i32.const 0) "\\08\\00\\00\\00\\02\\00\\00\\00hi")
  (global $cleanups (mut i32) (i32.const 0))
  (func (export "_initialize") (global.set $cleanups (i32.const 100)))
  (func (export "add_base") (param i32) (result i32) (i32.add (local.get 0) (call $base)))
  (func (export "add-base") unreachable)
  (func (export "right") (result i32) (i32.const -1))
  (func (export "left") (result i32) (global.get $cleanups))
  (func (export "recall") (result i32) (i32.const 0))
  (func (export "cabi_post_recall") (param i32)
    (global.set $cleanups (i32.add (global.get $cleanups) (i32.const 1)))))`;

const project = async (contract = CONTRACT, guest = GUEST) =>
  scratch({ 'c.yaml': contract, 'guest.wasm': await parse(guest) });

const componentOf = (folder: string) =>
  readFileSync(makeComponent(join(folder, 'c.yaml'), join(folder, 'guest.wasm')));

describe('gims component', () => {
  it('renames imports and exports, and leaves out an optional export that the guest lacks', async () => {
    const component = componentOf(await project());
    const wit = await componentWit(component);
    expect(wit).toContain('import gims:calc/my-env@2.0.0;');
    expect(wit).not.toMatch(/absent|wasi/);

    const calc = (await transpiled(component))({ 'gims:calc/my-env': { getBase: () => 40 } });
    expect([calc.addBase(2), calc.left(), calc.memory(), calc.right()]).toEqual([42, -1, 'hi', 101]);
  });

  it('keeps a function called delete_post apart from the clean-up of delete', async () => {
    const folder = await project(
      'name: blog\nexports: { delete: { result: u32 }, delete_post: { result: u32 } }',
      `(module
        (global $cleanups (mut i32) (i32.const 0))
        (func (export "delete") (result i32) (i32.const 7))
        (func (export "cabi_post_delete") (param i32) (global.set $cleanups (local.get 0)))
        (func (export "delete_post") (result i32) (global.get $cleanups)))`,
    );
    const blog = (await transpiled(componentOf(folder)))({});
    expect([blog.deletePost(), blog.delete(), blog.deletePost()]).toEqual([0, 7, 7]);
  });

  it('keeps an allocator under its cm32p2 name for the WASI adapter', async () => {
    const folder = await project(
      'name: heap\nexports: { allocations: { result: u32 } }',
      `(module
        (import "wasi_snapshot_preview1" "clock_time_get" (func $clock (param i32 i64 i32) (result i32)))
        (memory (export "cm32p2_memory") 4)
        (global $count (mut i32) (i32.const 0))
        (func (export "cm32p2_realloc") (param i32 i32 i32 i32) (result i32)
          (global.set $count (i32.add (global.get $count) (i32.const 1)))
          (i32.mul (global.get $count) (i32.const 65536)))
        (func (export "cm32p2||allocations") (result i32)
          (drop (call $clock (i32.const 0) (i64.const 0) (i32.const 0)))
          (global.get $count)))`,
    );
    expect((await transpiled(componentOf(folder)))(wasiImports()).allocations()).toBeGreaterThan(0);
  });

  it('adapts WASI, and stops the clock where a component may not call out', async () => {
    const folder = await project(
      'name: clock\nexports: { readings: { params: { unused: string }, result: "tuple<u64, u64, u64, u64>" } }',
      `(module
        (import "wasi_snapshot_preview1" "clock_time_get" (func $clock (param i32 i64 i32) (result i32)))
        (memory (export "memory") 4)
        (global $top (mut i32) (i32.const 65536))
        (func $read (param $clock i32) (param $to i32)
          (if (call $clock (local.get $clock) (i64.const 0) (local.get $to)) (then unreachable)))
        (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32)
          (call $read (i32.const 0) (i32.const 16))
          (global.get $top)
          (global.set $top (i32.add (global.get $top) (local.get 3))))
        (func (export "readings") (param i32 i32) (result i32)
          (call $read (i32.const 0) (i32.const 0))
          (call $read (i32.const 1) (i32.const 8))
          (i32.const 0))
        (func (export "cabi_post_readings") (param i32) (call $read (i32.const 1) (i32.const 24))))`,
    );
    const clock = (await transpiled(componentOf(folder)))(wasiImports());
    const [wall, monotonic] = clock.readings('8 bytes.');
    const [, later, wallInAllocator, monotonicInCleanUp] = clock.readings('8 bytes.');
    expect(wall).toBeGreaterThan(BigInt(Date.UTC(2020)) * 1_000_000n);
    expect(later).toBeGreaterThan(monotonic);
    expect([wallInAllocator, monotonicInCleanUp]).toEqual([wall, monotonic]);
  });

  it("takes WIT with a resource in the world, and one that is both the host's and the guest's", async () => {
    const wit = `package a:b@0.3.1;
      interface files { resource text-file { constructor(); copy: func() -> text-file; } }
      world proxy {
        resource log-line { text: func() -> string; }
        import files;
        export files;
        export note: async func(line: borrow<log-line>);
      }`;
    const contract = join(scratch({ 'w.wit': wit }), 'w.wit');
    const world = await componentWit(readFileSync(makeComponent(contract, await dummyModule(contract))));
    expect(world.match(/(import|export) \S+|resource \S+/g)?.sort()).toEqual([
      'export a:b/files@0.3.1;',
      'export note:',
      'import a:b/files@0.3.1;',
      'resource log-line',
    ]);
  });

  it('writes beside the guest, and replaces only a component', async () => {
    const cwd = await project();
    const guest = readFileSync(join(cwd, 'guest.wasm'));
    for (let times = 0; times < 2; times++) {
      expect(gims(['component', 'c.yaml', 'guest.wasm'], { cwd }).stdout).toBe(
        'Wrote guest.component.wasm\n',
      );
    }
    const { status, stderr } = gims(['component', 'c.yaml', 'guest.wasm', '-o', 'guest.wasm'], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('guest.wasm exists and is not a component'),
    ]);
    expect(readFileSync(join(cwd, 'guest.wasm'))).toEqual(guest);
  });

  it.each([
    ['does not export "add_base"', CONTRACT, GUEST.replace(/"add.base"/g, (_, at) => `"at ${at}"`)],
    [
      'export `n` is a global',
      'name: a\nexports: { n: { global: i32 } }',
      '(module (global (export "n") i32 i32.const 0))',
    ],
    [
      'imports wasi_unstable',
      'name: a',
      '(module (import "wasi_unstable" "sched_yield" (func (result i32))))',
    ],
    ['jco cannot make a component', 'name: a', '(module (import "wasi_snapshot_preview1" "nap" (func)))'],
    ['it is a component', 'name: a', '(component)'],
  ])('refuses, writing nothing: %s', async (message, contract, guest) => {
    const cwd = await project(contract, guest);
    const { status, stderr } = gims(['component', 'c.yaml', 'guest.wasm'], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(existsSync(join(cwd, 'guest.component.wasm'))).toBe(false);
  });

  it("says how to install jco, and finds it in the user's project", async () => {
    const install = mkdtempSync(join(tmpdir(), 'gims-without-jco-'));
    onTestFinished(() => rmSync(install, { recursive: true }));
    for (const part of ['dist', 'package.json'])
      cpSync(join(ROOT, part), join(install, part), { recursive: true });
    mkdirSync(join(install, 'node_modules'));
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter(
      (name) => name !== '@bytecodealliance',
    )) {
      symlinkSync(join(ROOT, 'node_modules', name), join(install, 'node_modules', name));
    }
    const folder = await project();
    const args = [
      join(install, 'dist/cli/gims.js'),
      'component',
      join(folder, 'c.yaml'),
      join(folder, 'guest.wasm'),
    ];
    const env = { ...process.env, NODE_PATH: '' };

    expect(run(process.execPath, args, { cwd: install, env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('npm install --save-dev @bytecodealliance/jco'),
    });
    expect(run(process.execPath, args, { cwd: folder, env })).toMatchObject({ status: 0 });
  });
});
