// `gims inspect`, `check`, `init --from` and `run`, on components.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { componentNew, preview1AdapterCommandPath } from '@bytecodealliance/jco';
import { beforeAll, describe, expect, it } from 'vitest';
import { assemble } from '../../support/count-instructions.js';
import { gims, scratch } from '../../support/project.js';
import { componentFor, componentOf, HEAP } from './support.js';

/** As `inspect` writes it, so that it must come back unchanged. */
const SHOP = `package root:component;

world shop {
  import test:shop/disk@1.2.0;
  import clock: interface {
    now: func() -> u64;
  }
  export test:shop/pricing@1.2.0;
  use test:shop/disk@1.2.0.{bytes};
  import beep: func(data: bytes);
  export link: func(%type: tuple<s8, char>) -> result<_, string>;
}

package test:shop@1.2.0 {
  interface disk {
    resource file {
      constructor(name: string) -> result<file, u8>;
      size: func() -> u64;
      open: static func(mode: mode) -> option<file>;
    }
    type bytes = list<u8>;
    flags mode { read, write }
  }
  interface pricing {
    use disk.{file};
    record item { cents: u32, %list: list<f32> }
    enum unit { piece, kilo }
    variant offer { none, some(item) }
    total: func(offer: offer, unit: unit, log: borrow<file>) -> result;
  }
}
`;

const WITH_CART = SHOP.replace('    total:', '    resource cart { constructor(); }\n    total:');

describe('a component with every kind of type', () => {
  let shop: Uint8Array;
  const inFolder = (files = {}) => {
    const cwd = scratch({ 'shop.wasm': shop, ...files });
    return { cwd, run: (...args: string[]) => gims(args, { cwd }) };
  };
  beforeAll(async () => {
    shop = await componentFor(SHOP);
  });

  it('is inspected as the world that it was made from', () => {
    const { run } = inFolder();
    expect(run('inspect', 'shop.wasm').stdout).toMatch(
      /^shop.wasm: \d+ bytes\nComponent: 3 core modules in 3 instances\nWASI: none\n/,
    );
    const { wit, exports } = JSON.parse(run('inspect', 'shop.wasm', '--json').stdout);
    expect(wit).toBe(SHOP);
    expect(exports).toContainEqual({ name: 'test:shop/pricing@1.2.0#total' });
  });

  it.each(['contract.yaml', 'shop.wit'])('fits the %s that init writes for it', (file) => {
    const { run } = inFolder();
    expect(run('init', file, '--from', 'shop.wasm').stdout).toContain(`Wrote ${file}.\nIt is a component`);
    expect(run('check', file, 'shop.wasm')).toMatchObject({
      status: 0,
      stdout: 'shop.wasm: ok (needs the `components` option)\n',
    });
  });

  it('is checked type by type', () => {
    const { run } = inFolder({ 'shop.wit': SHOP.replace('cents: u32', 'cents: s32') });
    const { status, stdout } = run('check', 'shop.wit', 'shop.wasm');
    expect(status).toBe(1);
    expect(stdout).toContain('#total", at offer.some.cents: the component has u32, but the contract has i32');
  });

  it('gets WIT if YAML cannot hold its resources, and that overwrites nothing', async () => {
    const { cwd, run } = inFolder({ 'cart.wasm': await componentFor(WITH_CART) });
    expect(run('init', '--from', 'cart.wasm').stdout).toContain('Wrote contract.wit, since only WIT can');
    expect(run('check', 'contract.wit', 'cart.wasm').status).toBe(0);
    expect(run('init', 'contract.wit', '--from', 'shop.wasm').stderr).toContain('already exists');
    expect(readFileSync(join(cwd, 'contract.wit'), 'utf8')).toContain('resource cart');
  });

  it('says what can be run, and is not wrapped again', () => {
    const { run } = inFolder({ 'shop.wit': SHOP });
    expect(run('run', 'shop.wasm').stderr).toContain(
      'no wasi:cli/run; name a function with --invoke (it has "link"',
    );
    expect(run('component', 'shop.wit', 'shop.wasm').stderr).toContain('it is a component already');
  });
});

it.each([
  {
    what: 'an interface that is imported and exported',
    wit: `package a:b; world w { import i; export i; }
      interface i { resource r { constructor(); } record p { r: r } f: func(p: p) -> r; }`,
    line: 'record p { r: r }',
  },
  {
    what: 'as much of WASI as its own functions need',
    wit: `package a:b; world w { use wasi:io/poll@0.2.3.{pollable}; import wasi:io/error@0.2.3; export f: func() -> pollable; }
      package wasi:io@0.2.3 { interface poll { resource pollable { ready: func() -> bool; } } interface error { resource error; } }`,
    line: 'package wasi:io@0.2.3 {\n  interface poll {\n    resource pollable {\n      ready: func() -> bool;\n    }\n  }\n}',
  },
])('init writes $what', async ({ wit, line }) => {
  const cwd = scratch({ 'a.wasm': await componentFor(wit) });
  gims(['init', 'a.wit', '--from', 'a.wasm'], { cwd });
  expect(readFileSync(join(cwd, 'a.wit'), 'utf8')).toContain(line);
  expect(gims(['check', 'a.wit', 'a.wasm'], { cwd }).status).toBe(0);
});

it('run calls a function by its own types, under the limits', async () => {
  const cwd = scratch({
    'a.wasm': await componentOf(`${HEAP}
      (core module $M (func (export "size") (param i32 i32) (result i32) (local.get 1)) (func (export "spin") (loop (br 0))))
      (core instance $m (instantiate $M))
      (func (export "size-of") (param "text" string) (result u32) (canon lift (core func $m "size") (memory $memory) (realloc $low)))
      (func (export "spin") (canon lift (core func $m "spin")))`),
  });
  expect(gims(['run', 'a.wasm', '--invoke', 'size-of', 'né'], { cwd }).stdout).toBe('3\n');
  expect(gims(['run', 'a.wasm', '--invoke', 'spin', '--gas', '1000'], { cwd }).stderr).toContain('gas');
});

it('run starts a command, which has arguments, streams and an exit code', async () => {
  // Writes its arguments, and fails if it has any but its name.
  const program = await assemble(`(module
    (import "wasi_snapshot_preview1" "args_sizes_get" (func $sizes (param i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "args_get" (func $args (param i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
    (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
    (memory (export "memory") 1)
    (func (export "_start")
      (drop (call $sizes (i32.const 0) (i32.const 12))) (drop (call $args (i32.const 32) (i32.const 64)))
      (i32.store (i32.const 8) (i32.const 64)) (drop (call $write (i32.const 1) (i32.const 8) (i32.const 1) (i32.const 4)))
      (if (i32.gt_u (i32.load (i32.const 0)) (i32.const 1)) (then (call $exit (i32.const 7))))))`);
  const adapter = readFileSync(preview1AdapterCommandPath());
  const cwd = scratch({ 'echo.wasm': await componentNew(program, [['wasi_snapshot_preview1', adapter]]) });
  expect(gims(['run', 'echo.wasm'], { cwd })).toEqual({ status: 0, stdout: 'echo.wasm\0', stderr: '' });
  expect(gims(['run', 'echo.wasm', '--', 'é'], { cwd })).toEqual({
    status: 1,
    stdout: 'echo.wasm\0é\0',
    stderr: '',
  });
  expect(gims(['inspect', 'echo.wasm'], { cwd }).stdout).toContain('WASI: 0.2 (command)\n  wasi:');
});

it('run fails if a command returns an error', async () => {
  const cwd = scratch({
    'a.wasm': await componentOf(`
      (core module $M (func (export "run") (result i32) (i32.const 1))) (core instance $m (instantiate $M))
      (func $run (result (result)) (canon lift (core func $m "run")))
      (instance $run (export "run" (func $run))) (export "wasi:cli/run@0.2.6" (instance $run))`),
  });
  expect(gims(['run', 'a.wasm'], { cwd })).toEqual({ status: 1, stdout: '', stderr: '' });
});

const repeated = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join(' ');

it.each([
  `(type $t0 u8) ${repeated(17, (n) => `(type $t${n + 1} (tuple $t${n} $t${n}))`)} (import "f" (func (param "a" $t17)))`,
  `(type $e (enum ${repeated(2000, (n) => `"case${n}"`)})) ${repeated(300, (n) => `(import "e${n}" (type (eq $e)))`)}`,
])('inspect refuses types that would take too long to write: %#', async (fields) => {
  const cwd = scratch({ 'a.wasm': await componentOf(fields) });
  expect(gims(['inspect', 'a.wasm'], { cwd }).stderr).toBe(
    "error: the component's types take more than 4 MiB to write out\n",
  );
});

it('inspect does not pass off an exported resource as one of the world', async () => {
  const cwd = scratch({
    'a.wasm': await componentOf('(type $r (resource (rep i32))) (export "r" (type $r))'),
  });
  expect(gims(['inspect', 'a.wasm'], { cwd }).stderr).toContain(
    'exports the resource r outside any interface',
  );
});
