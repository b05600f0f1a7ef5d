import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OutputCapture, Wasi, WasiExit } from 'gims/wasi';
import { describe, expect, it } from 'vitest';
import { failure, moduleOf } from '../host/support.js';
import { scratch } from '../support/project.js';
import { bothBindings, PLACES, rejectionOf } from './support.js';

const { load } = await bothBindings(`
exports:
  copy: { params: { to: u32 }, result: u32 }
  create_file: { result: u32 }
  sleep: { params: { nanoseconds: u64 }, result: u32 }
  exit: { params: { code: u32 } }
`);

const wasiImport = (name: string, type: string) =>
  `(import "wasi_snapshot_preview1" "${name}" (func $${name} ${type}))`;
const FOUR = '(param i32 i32 i32 i32) (result i32)';
const guest = await moduleOf(
  wasiImport('fd_read', FOUR),
  wasiImport('fd_write', FOUR),
  wasiImport('poll_oneoff', FOUR),
  wasiImport('path_open', '(param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)'),
  wasiImport('proc_exit', '(param i32)'),
  `(memory (export "memory") 1) (data (i32.const 300) "made")
  ;; Copies one read of standard input, and returns the error number of the write.
  (func (export "copy") (param $to i32) (result i32)
    (i64.store (i32.const 0) (i64.const 0x1000_0000_0400))
    (drop (call $fd_read (i32.const 0) (i32.const 0) (i32.const 1) (i32.const 4)))
    (call $fd_write (local.get $to) (i32.const 0) (i32.const 1) (i32.const 8)))
  (func (export "create_file") (result i32)
    (drop (call $path_open (i32.const 3) (i32.const 0) (i32.const 300) (i32.const 4) (i32.const 1)
      (i64.const 64) (i64.const 0) (i32.const 0) (i32.const 16)))
    (i32.load (i32.const 16)))
  ;; Returns the number of events.
  (func (export "sleep") (param i64) (result i32)
    (i32.store (i32.const 144) (i32.const 1))
    (i64.store (i32.const 152) (local.get 0))
    (drop (call $poll_oneoff (i32.const 128) (i32.const 192) (i32.const 1) (i32.const 24)))
    (i32.load (i32.const 24)))
  (func (export "exit") (param i32) (call $proc_exit (local.get 0)))`,
);

const HOUR = 3_600_000_000_000n;

describe.each(PLACES)('WASI $place', ({ worker }) => {
  const start = (wasi = {}, options = {}) => load(guest, {}, { worker, wasi: new Wasi(wasi), ...options });

  it('calls back on the loading thread, and has captured all output when the call ends', async () => {
    const [lines, stdout, chunks] = [['one', 'two'], new OutputCapture(), []];
    const { exports } = await start({
      stdin: () => lines.shift(),
      stdout,
      stderr: (chunk) => chunks.push(chunk),
    });
    expect([await exports.copy(1), stdout.text()]).toEqual([0, 'one']);
    expect([await exports.copy(2), chunks]).toEqual([0, [new TextEncoder().encode('two')]]);
  });

  it('fails the call with what a callback threw', async () => {
    const boom = new Error('boom');
    const { exports } = await start({
      stdin: { text: 'x' },
      stdout() {
        throw boom;
      },
    });
    expect(await rejectionOf(exports.copy(1))).toBe(boom);
  });

  it('writes to a mapped folder', async () => {
    const host = scratch();
    const { exports } = await start({ stdin: { text: 'contents' }, directories: [{ host, guest: '/' }] });
    expect(await exports.copy(await exports.createFile())).toBe(0);
    expect(readFileSync(join(host, 'made'), 'utf8')).toBe('contents');
  });

  it('rejects with `WasiExit` when the guest exits', async () => {
    const exit = await rejectionOf((await start()).exports.exit(3));
    expect([exit instanceof WasiExit, exit.exitCode]).toEqual([true, 3]);
  });

  it('sleeps without blocking, until it is due, the deadline, or `close`', async () => {
    const plugin = await start();
    expect(await plugin.exports.sleep(5_000_000n)).toBe(1);
    sleep(20).then(() => plugin.close());
    await expect(plugin.exports.sleep(1000n * HOUR)).rejects.toMatchObject(failure('closed'));
    const { exports } = await start({}, { timeoutMs: 200 });
    await expect(exports.sleep(HOUR)).rejects.toMatchObject(failure('timeout'));
  });

  it('is a `link` error if it is missing', async () => {
    await expect(load(guest, {}, { worker })).rejects.toMatchObject(failure('link', 'needs WASI'));
  });
});
