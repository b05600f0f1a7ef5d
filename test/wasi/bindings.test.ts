import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { OutputCapture, Wasi, WasiExit } from 'gims/wasi';
import { scratch, thrownBy } from '../support/project.js';

const folder = scratch({
  'reactor.yaml': 'name: reactor\nexports: { speak: {}, sleep: {}, quit: {}, linger: {} }',
});
await generate(join(folder, 'reactor.yaml'), { out: folder, js: true, guests: [] });
const { loadSync } = await import(join(folder, 'reactor/index.js'));

const bytes = await wat2wasm(String.raw`(module
  (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "poll_oneoff" (func $poll (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
  (memory (export "memory") 1)
  (data (i32.const 200) "\d0\00\00\00\02\00\00\00hi")
  (func $speak (export "_initialize") (export "speak")
    (drop (call $write (i32.const 1) (i32.const 200) (i32.const 1) (i32.const 128))))
  (func (export "sleep")
    (i64.store (i32.const 24) (i64.const -1))
    (drop (call $poll (i32.const 0) (i32.const 64) (i32.const 1) (i32.const 128))))
  (func $quit (export "quit") (call $exit (i32.const 3)))
  (func (export "linger") try call $quit catch_all call $speak end))`);

describe('WASI through generated bindings', () => {
  it('serves a reactor from its start-up until it exits', () => {
    const stdout = new OutputCapture();
    const { exports } = loadSync(bytes, {}, { wasi: new Wasi({ stdout }) });
    exports.speak();
    expect(stdout.text()).toBe('hihi');
    expect(thrownBy(() => exports.quit())).toEqual(new WasiExit(3));
    expect(thrownBy(() => exports.speak()).code).toBe('poisoned');
  });

  it('runs nothing more for a guest that catches its own exit', () => {
    const stdout = new OutputCapture();
    const { exports } = loadSync(bytes, {}, { wasi: new Wasi({ stdout }) });
    expect(thrownBy(() => exports.linger())).toEqual(new WasiExit(3));
    expect(stdout.text()).toBe('hi');
  });

  it('says how to supply it', () => {
    const error = thrownBy(() => loadSync(bytes, {}));
    expect([error.code, error.message]).toEqual(['link', expect.stringMatching(/needs WASI.*new Wasi\(\)/)]);
  });

  it('ends an endless sleep at the timeout, and releases directories on close()', () => {
    const openCount = () => readdirSync('/dev/fd').length;
    const before = openCount();
    const plugin = loadSync(
      bytes,
      {},
      { wasi: new Wasi({ directories: [{ host: folder }] }), timeoutMs: 300 },
    );
    expect(openCount()).toBe(before + 1);
    expect(thrownBy(() => plugin.exports.sleep()).code).toBe('timeout');
    plugin.close();
    expect(openCount()).toBe(before);
  });
});
