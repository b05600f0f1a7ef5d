import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { meter } from 'gims';
import { Wasi } from 'gims/wasi';
import { describe, expect, it } from 'vitest';
import { bindingsOf, failure, HEAP, moduleOf, pair } from '../host/support.js';
import { assemble } from '../support/count-instructions.js';
import { gims, scratch, thrownBy } from '../support/project.js';
import { randomProgram } from '../support/random-program.js';
import { featureModules } from '../support/wasm-features.js';

const metered = true;
const compiled = async (bytes: Uint8Array) => WebAssembly.compile(await meter(bytes));

const CONTRACT = `
imports: { env: { hear: { params: { value: u32 } } } }
exports:
  echo: { params: { text: string }, result: string }
  spin: {}
  grow: { params: { pages: u32 }, result: i32 }
  crash: {}`;
const FIELDS = [
  '(import "env" "hear" (func $hear (param i32)))',
  HEAP,
  pair('echo'),
  '(func (export "spin") (loop (br 0)))',
  '(func (export "grow") (param i32) (result i32) (memory.grow (local.get 0)))',
  '(func $culprit unreachable) (func (export "crash") (call $culprit))',
  '(func $begin (call $hear (i32.const 7))) (start $begin)',
];
const original = await moduleOf(...FIELDS);
const bytes = await meter(original);
const module = await WebAssembly.compile(bytes);
const imports = { env: { hear() {} } };
const { compile, load, loadSync } = await bindingsOf(CONTRACT);

describe.each([
  ['a WebAssembly.Module', module],
  ['bytes', bytes],
])('a metered module, as %s', (_, source) => {
  it('runs its start function and passes values, with no limits too', () => {
    const heard: number[] = [];
    const plugin = loadSync(
      source,
      { env: { hear: (value: number) => void heard.push(value) } },
      { metered },
    );
    expect([heard, plugin.exports.echo('語')]).toEqual([[7], '語']);
  });

  it.each([
    [{ gas: 1e5 }, 'out-of-gas'],
    [{ timeoutMs: 20 }, 'timeout'],
    [{ gas: 1e5, timeoutMs: 60_000 }, 'out-of-gas'],
  ])('is stopped by %o', async (limits, code) => {
    const { exports } = await load(await compile(source, { metered }), imports, limits);
    expect(thrownBy(exports.spin)).toMatchObject(failure(code));
  });

  it('is held to maxMemoryBytes, from its start', async () => {
    const { exports } = await load(source, imports, { metered, maxMemoryBytes: 3 << 16 });
    expect([exports.grow(3), exports.grow(2)]).toEqual([-1, 1]);
    await expect(load(source, imports, { metered, maxMemoryBytes: 1000 })).rejects.toMatchObject(
      failure('limit', 'starts with 65536 bytes'),
    );
  });

  it.each([{}, { gas: 1 }, { metered: false }, { metered: 'yes' }])('is refused with %o', async (options) => {
    await expect(load(source, imports, options)).rejects.toMatchObject(
      failure('argument', /is metered.*`metered: true`.*your own/),
    );
  });
});

describe('a metered module', () => {
  it('cannot lose the option after `compile`', async () => {
    await expect(load(await compile(module, { metered }), imports, { metered: false })).rejects.toMatchObject(
      failure('argument', 'is metered'),
    );
  });

  it('keeps the names of its functions', () => {
    const error = thrownBy(loadSync(module, imports, { metered }).exports.crash);
    expect((error.cause as Error).stack?.split('\n')[1]).toContain('culprit');
  });

  it('gets the whole link check', async () => {
    const wrong = await moduleOf(
      '(import "wasi_snapshot_preview1" "proc_exit" (func (param i64)))',
      ...FIELDS.slice(0, 3),
      '(func (export "spin") (param f64))',
    );
    const wasi = new Wasi();
    const expected = await load(wrong, imports, { wasi }).catch((error: Error) => error.message);
    expect(expected).toMatch(/"spin" as \(f64\)[^]*proc_exit/);
    await expect(load(await compiled(wrong), imports, { metered, wasi })).rejects.toMatchObject(
      failure('link', expected),
    );
  });

  it('is refused by allowGc as the original is', async () => {
    const hoarder = await compiled(await moduleOf(...FIELDS, '(tag (param i32 i32 i32 i32 i32))'));
    await expect(load(hoarder, imports, { metered, allowGc: false })).rejects.toMatchObject(
      failure('limit', 'allowGc'),
    );
  });

  it('is refused if its outline is damaged', async () => {
    const damaged = bytes.slice().fill(0xff, -40);
    await expect(load(damaged, imports, { metered })).rejects.toMatchObject(failure('compile'));
  });

  it.each([true, undefined])('runs under asynchronous bindings, with worker: %s', async (worker) => {
    const { load } = await bindingsOf(CONTRACT, { async: true }, 'async');
    const plugin = await load(module, imports, { metered, worker, gas: 1e6, timeoutMs: 60_000 });
    expect(await plugin.exports.echo('語')).toBe('語');
    await expect(plugin.exports.spin()).rejects.toMatchObject(failure('out-of-gas'));
  });

  it('may have no code', async () => {
    const { load } = await bindingsOf('exports: { run: { optional: true } }');
    const plugin = await load(
      await compiled(await moduleOf('(memory (export "memory") 2)')),
      {},
      { metered },
    );
    expect(plugin.memory.buffer.byteLength).toBe(2 << 16);
  });
});

it.each([
  ['bytes', original],
  ['a WebAssembly.Module', new WebAssembly.Module(original)],
])('the option is refused for a module that is not metered, as %s', async (_, source) => {
  await expect(load(source, imports, { metered, gas: 1e6 })).rejects.toMatchObject(
    failure('argument', 'is not metered'),
  );
});

describe('results and gas are those of the original', () => {
  const run = (plugin: { exports: { run(): unknown }; gasUsed: number }) => [
    plugin.exports.run(),
    plugin.gasUsed,
  ];

  it.each(featureModules)('with $name', async ({ text }) => {
    const { load } = await bindingsOf('exports: { run: { result: i32 } }');
    const guest = await assemble(text);
    expect(run(await load(await compiled(guest), {}, { metered, gas: 1e9 }))).toEqual(
      run(await load(guest, {}, { gas: 1e9 })),
    );
  });

  it('in random programs', async () => {
    const { load } = await bindingsOf('imports: { host: { visit: {} } }\nexports: { run: {} }');
    const trace = async (source: unknown, options: object) => {
      let visits = 0;
      const plugin = await load(source, { host: { visit: () => void visits++ } }, { gas: 1e9, ...options });
      return [run(plugin), visits];
    };
    const property = fc.asyncProperty(randomProgram('try'), async (text) => {
      const guest = await assemble(text);
      expect(await trace(await compiled(guest), { metered })).toEqual(await trace(guest, {}));
    });
    await fc.assert(property, { seed: 17, numRuns: 40 });
  });
});

describe('`meter` refuses', () => {
  const component = Uint8Array.of(0, 0x61, 0x73, 0x6d, 0x0d, 0, 1, 0);
  it.each([
    ['a metered module', bytes, {}, failure('argument', 'metered already')],
    ['a component', component, {}, failure('compile', 'only a core module')],
    ['an invalid module', original.slice(0, 40), {}, failure('compile', 'not a valid')],
    ['a large module', original, { maxModuleBytes: 10 }, failure('limit', 'maxModuleBytes')],
    ['a limit, which belongs to `load`', original, { gas: 10 }, failure('argument', '"gas"')],
  ])('%s', async (_, source, options, error) => {
    await expect(meter(source, options)).rejects.toMatchObject(error);
  });

  it.each([
    '(import "gims:meter" "gas" (global (mut i64))) (func)',
    '(func (export "gims:meter") (param f64) (result f64) (local.get 0))',
  ])("a module that uses the meter's name: %s", async (fields) => {
    await expect(meter(await moduleOf(fields))).rejects.toMatchObject(failure('link', 'reserved'));
  });
});

describe('gims meter', () => {
  it('writes beside the module, and replaces its own output', () => {
    const cwd = scratch({ 'a.wasm': original, 'a.metered.wasm': bytes.slice().fill(0, -1) });
    expect(gims(['meter', 'a.wasm'], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('a.metered.wasm'),
    });
    expect(new Uint8Array(readFileSync(join(cwd, 'a.metered.wasm')))).toEqual(bytes);
  });

  it.each(['check a.yaml a.wasm', 'run a.wasm'])('writes what `gims %s` refuses in one line', (command) => {
    const cwd = scratch({ 'a.wasm': bytes, 'a.yaml': 'name: a\nexports: { spin: {} }' });
    const { status, stdout, stderr } = gims(command.split(' '), { cwd });
    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/^(error:|a.wasm: 1 problem\n {2}-) .*`gims meter`.*the original\n$/);
  });

  it('does not replace the original, and writes nothing for a bad module', () => {
    const cwd = scratch({ 'a.wasm': original, 'bad.wasm': 'text' });
    const inPlace = gims(['meter', 'a.wasm', '-o', 'a.wasm'], { cwd });
    expect([inPlace.status, inPlace.stderr]).toEqual([1, expect.stringContaining('is not metered')]);
    expect(new Uint8Array(readFileSync(join(cwd, 'a.wasm')))).toEqual(new Uint8Array(original));
    expect(gims(['meter', 'bad.wasm', '-o', 'out.wasm'], { cwd }).status).toBe(1);
    expect(existsSync(join(cwd, 'out.wasm'))).toBe(false);
  });
});
