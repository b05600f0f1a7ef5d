// WASI under asynchronous bindings, on the calling thread and in a worker.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch } from '../../support/project.js';
import { describeWith, tool } from '../../support/toolchains.js';
import { ALLOCATOR } from './probe.js';
import { worldWith } from './standard.js';

// The world has `pollable`, so its bindings call `block`, and the host leaves `poll` to the glue of WASI.
const world = worldWith(`
  import wasi:random/random@V;
  use wasi:io/streams@V.{input-stream, output-stream};
  import sign: func(output: borrow<output-stream>);
  export block: func(nanoseconds: u64) -> u64;
  export poll: func(nanoseconds: u64) -> u64;
  export echo: func();
  export echo-preview1: func();
  export copy: func(input: input-stream);
  export have-signed: func();
  export roll: func() -> u64;
  export size-of-file: func() -> u64;
  export quit: func();`);

const guest = await wat2wasm(`(module
  (import "wasi:random/random@0.2.0" "get-random-u64" (func $random (result i64)))
  (import "wasi:cli/stdin@0.2.0" "get-stdin" (func $stdin (result i32)))
  (import "wasi:cli/stdout@0.2.0" "get-stdout" (func $stdout (result i32)))
  (import "wasi:cli/exit@0.2.0" "exit" (func $exit (param i32)))
  (import "wasi:io/streams@0.2.0" "[method]output-stream.blocking-splice" (func $splice (param i32 i32 i64 i32)))
  (import "wasi:clocks/monotonic-clock@0.2.0" "now" (func $now (result i64)))
  (import "wasi:clocks/monotonic-clock@0.2.0" "subscribe-duration" (func $timer (param i64) (result i32)))
  (import "wasi:io/poll@0.2.0" "[method]pollable.block" (func $block (param i32)))
  (import "wasi:io/poll@0.2.0" "poll" (func $poll (param i32 i32 i32)))
  (import "wasi:filesystem/preopens@0.2.0" "get-directories" (func $directories (param i32)))
  (import "wasi:filesystem/types@0.2.0" "[method]descriptor.stat-at" (func $stat (param i32 i32 i32 i32 i32)))
  (import "wasi_snapshot_preview1" "fd_read" (func $read (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
  (import "$root" "sign" (func $sign (param i32)))
  (memory (export "memory") 2)
  (data (i32.const 200) "file")
  ${ALLOCATOR}
  (func (export "block") (param $wait i64) (result i64) (local $start i64)
    (local.set $start (call $now))
    (call $block (call $timer (local.get $wait)))
    (i64.sub (call $now) (local.get $start)))
  (func (export "poll") (param $wait i64) (result i64) (local $start i64)
    (local.set $start (call $now))
    (i32.store (i32.const 16) (call $timer (i64.const -1)))
    (i32.store (i32.const 20) (call $timer (local.get $wait)))
    (call $poll (i32.const 16) (i32.const 2) (i32.const 0))
    (if (i32.ne (i32.load (i32.load (i32.const 0))) (i32.const 1)) (then unreachable))
    (i64.sub (call $now) (local.get $start)))
  (func $copy (export "copy") (param $input i32)
    (call $splice (call $stdout) (local.get $input) (i64.const 100) (i32.const 0)))
  (func (export "echo") (call $copy (call $stdin)))
  (func (export "echo-preview1")
    (i32.store (i32.const 16) (i32.const 300))
    (i32.store (i32.const 20) (i32.const 100))
    (if (call $read (i32.const 0) (i32.const 16) (i32.const 1) (i32.const 20)) (then unreachable))
    (drop (call $write (i32.const 1) (i32.const 16) (i32.const 1) (i32.const 0))))
  (func (export "have-signed") (call $sign (call $stdout)))
  (func (export "roll") (result i64) (call $random))
  (func (export "size-of-file") (result i64)
    (call $directories (i32.const 0))
    (call $stat (i32.load (i32.load (i32.const 0))) (i32.const 0) (i32.const 200) (i32.const 4) (i32.const 0))
    (i64.load (i32.const 24)))
  (func (export "quit") (call $exit (i32.const 1))))`);

const cwd = scratch({ 'guest.wasm': guest, 'data/file': 'seven b' });

beforeAll(async () => {
  await generate(world, { out: cwd, guests: [], js: true, async: true });
  const entryPoints = [join(import.meta.dirname, 'async-driver.ts')];
  const outfile = join(cwd, 'driver.mjs');
  buildSync({ entryPoints, bundle: true, format: 'esm', packages: 'external', outfile });
});

function scenariosIn(place: string, node: () => string) {
  let outcomes;
  beforeAll(async () => {
    const running = promisify(execFile)(node(), ['driver.mjs', place], { cwd, timeout: 120_000 });
    running.child.stderr!.on('data', (asked) => running.child.stdin!.write(asked));
    outcomes = JSON.parse((await running).stdout);
  });

  it('sleeps and polls for as long as the guest asks', () => expect(outcomes.sleeps).toEqual([true, true]));

  it('leaves the event loop free meanwhile, so that `close` ends the wait', () => {
    expect(outcomes.closes).toEqual(Array(2).fill('closed: the plug-in is closed'));
  });

  it('ends a sleep at `timeoutMs`', () => expect(outcomes.timesOut).toMatch(/^timeout: /));

  it('leaves the event loop free while either version waits for inherited input', () => {
    expect(outcomes.inherits).toEqual(['echo\n', 'echoPreview1\n']);
  });

  it("calls the host's functions for the streams, and passes on what they throw", () => {
    expect([outcomes.callsBack, outcomes.throws]).toEqual([['one', 'two'], true]);
  });

  it('exits', () => expect(outcomes.exits).toEqual(['WasiExit', 1]));

  it('reaches a mapped directory', () => expect(outcomes.readsFile).toBe(7));

  it('lets the host supply an interface, or leave it out', () => {
    expect(outcomes.choosesRandom).toEqual([4, false]);
  });

  it("waits for a stream of the host's", () => expect(outcomes.splicesFromHost).toBe('late'));

  it("lends the host one of WASI's streams, unless that would have to leave a worker", () => {
    expect(outcomes.lendsToHost).toMatch(
      place === 'a worker' ? /^argument: .*cannot leave a worker/ : /^signed$/,
    );
  });
}

describe('in a worker', () => scenariosIn('a worker', () => process.execPath));

describeWith(['node 24'], 'on the calling thread', () =>
  scenariosIn('the calling thread', () => tool('node 24')),
);
