import { readdirSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { wat2wasm } from 'gims';
import { OutputCapture, Wasi } from 'gims/wasi';
import { describe, expect, it, vi } from 'vitest';
import { ADD_ONE, SAMPLE, wasiEcho } from '../store/modules.js';
import { mustRun, ROOT, scratch, thrownBy } from '../support/project.js';
import { DRIVERS } from './drivers.js';

const AWKWARD = [
  'constructor',
  '__proto__',
  'then',
  'length',
  '',
  'toString',
  'toJSON',
  'send',
  'get',
  '0',
  'é 🦀',
];

const WASI_ADVICE = {
  store: 'new ImportObject().extend(new Wasi())',
  go: 'NewDefaultWasiImportObject()',
  java: '{ wasi: new Wasi() }',
  ruby: 'Wasi.StateBuilder',
  perl: 'create_wasi_instance',
  wasmi: '{ wasi: new Wasi() }',
};

describe.each(DRIVERS)('%s', (style, compile) => {
  it('takes any name as a namespace, an import and an export', async () => {
    const pairs = AWKWARD.flatMap((namespace) => AWKWARD.map((name) => [namespace, name]));
    const text = [
      ...pairs.map(([namespace, name]) => `(import "${namespace}" "${name}" (func (result i32)))`),
      ...AWKWARD.map((name, row) => {
        const calls = AWKWARD.map((_, column) => `call ${row * AWKWARD.length + column} i32.add`);
        return `(func (export "${name}") (result i32) i32.const 0 ${calls.join(' ')})`;
      }),
    ];
    const entries = (row) =>
      Object.fromEntries(AWKWARD.map((name, column) => [name, () => (row + 1) << column]));
    const start = compile(await wat2wasm(text.join('\n')));
    const instance = start(Object.fromEntries(AWKWARD.map((namespace, row) => [namespace, entries(row)])));
    AWKWARD.forEach((name, row) =>
      expect(instance.call(name), name).toBe((row + 1) * (2 ** AWKWARD.length - 1)),
    );
  });

  it('does not take an inherited member for an import', async () => {
    const start = compile(await wat2wasm('(import "constructor" "keys" (func))'));
    expect(thrownBy(() => start({}))).toMatchObject({
      code: 'link',
      message: expect.stringContaining(`"constructor.keys"`),
    });
  });

  it('checks arguments, and stays callable after a trap', () => {
    const { call } = compile(SAMPLE)();
    expect(() => call('sum', 1)).toThrow('"sum" takes 2 arguments, but was given 1');
    expect(thrownBy(() => call('sum', 1, 2 ** 32)).code).toBe('argument');
    expect(thrownBy(() => call('fail')).code).toBe('trap');
    expect(call('sum', 5, 37)).toBe(42);
  });

  it('obeys gas, time and memory limits', () => {
    for (const [limits, code] of [
      [{ gas: 1000 }, 'out-of-gas'],
      [{ timeoutMs: 20 }, 'timeout'],
    ]) {
      const { call } = compile(SAMPLE, limits)();
      expect(thrownBy(() => call('spin')).code).toBe(code);
      expect(call('sum', 5, 37)).toBe(42);
    }
    const { call } = compile(SAMPLE, { maxMemoryBytes: 2 << 16 })();
    expect([call('grow', 1), call('grow', 1)]).toEqual([1, -1]);
    expect(thrownBy(() => compile(SAMPLE, { maxMemoryBytes: 1 })()).code).toBe('limit');
    expect(() => compile(SAMPLE, { timeout: 1 })()).toThrow('unknown option "timeout"');
  });

  it('runs no import after one has thrown, even if the guest catches it', async () => {
    const bytes = await wat2wasm(`(import "env" "stop" (func $stop)) (import "env" "next" (func $next))
      (func (export "run") try call $stop catch_all call $next end call $next)
      (func (export "next") call $next)`);
    const mine = new Error('mine');
    const next = vi.fn();
    const stop = () => {
      throw mine;
    };
    const { call } = compile(bytes)({ env: { stop, next } });
    const error = thrownBy(() => call('run'));
    expect(style === 'go' ? error.cause : error).toBe(mine);
    expect(next).not.toHaveBeenCalled();
    call('next');
    expect(next).toHaveBeenCalledOnce();
  });

  it('runs a WASI guest, and says how to supply WASI', async () => {
    const start = compile(await wasiEcho());
    expect(thrownBy(() => start())).toMatchObject({
      code: 'link',
      message: expect.stringContaining(WASI_ADVICE[style]),
    });
    const stdout = new OutputCapture();
    start(undefined, new Wasi({ args: ['app'], env: { A: 'b' }, stdout })).call('_start');
    expect(stdout.text()).toBe('app\0A=b\0');
  });

  it.runIf(existsSync('/proc/self/fd'))('closes WASI descriptors with the instance', async () => {
    const start = compile(await wasiEcho());
    const wasi = new Wasi({ directories: [{ host: scratch() }] });
    const before = readdirSync('/proc/self/fd').length;
    for (let count = 0; count < 50; count++) start(undefined, wasi).close();
    expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
  });

  it('makes any use after close an error, and lets go of the imports', async () => {
    const [instance, held] = ((sum) => [compile(ADD_ONE)({ env: { sum } }), new WeakRef(sum)])(
      (a, b) => a + b,
    );
    expect([instance.call('add1', 1), instance.firstByte()]).toEqual([2, 'g'.charCodeAt(0)]);
    instance.close();
    instance.close();
    await turn();
    globalThis.gc();
    // The wasmi driver itself holds the imports, as its externals.
    if (style !== 'wasmi') expect(held.deref()).toBeUndefined();
    for (const use of [() => instance.call('add1', 1), instance.firstByte]) {
      expect(thrownBy(use)).toMatchObject({ code: 'closed', message: 'the instance is closed' });
    }
  });

  // The styles share the Store API's instance, so a smaller count finds a leak of their own.
  const count = style === 'store' ? 100_000 : 10_000;
  it(`leaves memory flat after ${count} instances`, () => {
    const script = join(ROOT, 'test/styles/churn.js');
    // Optimised code and the collector's own threads would move the figure by as much as a leak.
    const flags = ['--expose-gc', '--single-threaded', '--no-opt', '--no-sparkplug'];
    const growth = JSON.parse(mustRun(process.execPath, [...flags, script, style, String(count)]).stdout);
    expect(growth.heap).toBeLessThan(500_000);
    expect(growth.rss).toBeLessThan(150 << 20);
  });
});
