// What users wrote against, or stored with, a release. The files beside this one are added to, never changed.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Instance, Module, Store } from 'gims';
import { describe, expect, it } from 'vitest';
import { bindingsOf, HEAP, moduleOf, pair } from '../host/support.js';
import { thrownBy } from '../support/project.js';

const pathOf = (file: string) => fileURLToPath(new URL(file, import.meta.url));
const read = (file: string) => readFileSync(pathOf(file), 'utf8').trim();

it.each(
  read('exports.txt')
    .split('\n')
    .map((line) => line.split(': ')),
)('%s exports what it promised, and no more', async (entry, names) => {
  expect(Object.keys(await import(entry!)).sort()).toEqual(names!.split(' ').sort());
});

describe('a metered module of format 1', async () => {
  // What `gims meter` made of metered-v1/plugin.wat.
  const module = new WebAssembly.Module(
    Buffer.from(read('metered-v1/plugin.hex').replaceAll('\n', ''), 'hex'),
  );
  const { loadSync } = await bindingsOf(`
imports: { env: { double: { params: { value: u32 }, result: u32 } } }
exports:
  sum: { params: { count: u32 }, result: u32 }
  grow_memory: { params: { pages: u32 }, result: i32 }
  grow_table: { params: { entries: u32 }, result: i32 }
  wait: {}
  spin: {}`);
  const start = (limits: object) =>
    loadSync(module, { env: { double: (value: number) => 2 * value } }, { metered: true, ...limits });

  it('uses the gas that it did, in its start function too', () => {
    const plugin = start({ gas: 1e6 });
    expect([plugin.gasUsed, plugin.exports.sum(10), plugin.gasUsed]).toEqual([3, 112, 104]);
    expect([plugin.exports.growTable(5), plugin.gasUsed]).toEqual([1, 8]);
    expect(thrownBy(() => start({ gas: 103 }).exports.sum(10))).toMatchObject({ code: 'out-of-gas' });
  });

  it.each(['spin', 'wait'])('is stopped by timeoutMs in `%s`', (name) => {
    expect(thrownBy(start({ timeoutMs: 20 }).exports[name])).toMatchObject({ code: 'timeout' });
  });

  it('is held to maxMemoryBytes', () => {
    const { growMemory, growTable } = start({ maxMemoryBytes: 2 << 16 }).exports;
    expect([growMemory(2), growMemory(1), growTable(10_000)]).toEqual([-1, 1, -1]);
    expect(thrownBy(() => start({ maxMemoryBytes: 100 }))).toMatchObject({ code: 'limit' });
  });
});

describe('from format 1', async () => {
  const guestWith = (fingerprints: string) =>
    moduleOf(
      '(import "env" "hear" (func $hear (param i32 i64) (result i32)))',
      HEAP,
      pair('echo'),
      '(func (export "relay") (param i32 i64) (result i32) (call $hear (local.get 0) (local.get 1)))',
      `(func (export "${fingerprints}"))`,
    );
  const fingerprints = read('v1/fingerprints.txt');
  const guest = await guestWith(fingerprints);
  const row = {
    small: [true, -1, 2, -3, 4, -5, 2 ** 31, '語'],
    large: [-6n, 2n ** 63n, 0.5, 0.1],
    text: 'Grüße',
    cText: 'C',
    data: Uint8Array.of(7),
    longs: BigInt64Array.of(-8n),
    table: new Map([['key', 'pulse']]),
    perms: { read: false, write: true },
    toString: { tag: 'some', val: undefined },
    outcome: { tag: 'ok', val: { tag: 'single', val: 1.5 } },
  };
  const contract = read('v1/contract.yaml').replace('name: stored\n', '');

  it.each([
    ['stored bindings', () => import('./v1/index.js')],
    ['a stored contract', () => bindingsOf(contract)],
  ])('%s: values cross, and a stored guest links', async (_, open) => {
    const heard: unknown[] = [];
    const imports = { env: { hear: (number: unknown) => heard.push(number) } };
    const { load } = await open();
    const { exports } = await load(guest, imports, { gas: 1e6 });
    expect(exports.echo([row])).toEqual([row]);
    const numbers = [
      { tag: 'small', val: -1 },
      { tag: 'single', val: 0.5 },
      { tag: 'double', val: 0.1 },
      { tag: 'none' },
    ];
    expect(numbers.map(exports.relay)).toEqual([1, 2, 3, 4]);
    expect(heard).toEqual(numbers);
    expect(exports.next.value).toBeGreaterThan(1024);
    expect(thrownBy(() => exports.echo([{ ...row, text: 1 }]))).toMatchObject({ code: 'argument' });

    const other = await guestWith(fingerprints.replace(/.$/, (digit) => (digit === '0' ? '1' : '0')));
    await expect(load(other, imports)).rejects.toMatchObject({ code: 'link' });
  });

  it('a stored guest runs under asynchronous bindings', async () => {
    // A worker cannot share a global.
    const { load } = await bindingsOf(contract.replace(/^ +next:.*/m, ''), { async: true }, 'async');
    const { exports } = await load(guest, { env: { hear: async () => 9 } }, { gas: 1e6 });
    expect([await exports.echo([row]), await exports.relay({ tag: 'none' })]).toEqual([[row], 9]);
  });

  it('stored style files run', async () => {
    const [go, java, ruby] = await Promise.all([
      import('./v1/go.js'),
      import('./v1/java.js'),
      import('./v1/ruby.js'),
    ]);
    const hear = () => 9;
    const none = { tag: 'none' };
    expect(go.NewInstance(guest, { env: { Hear: hear } })[0].Exports.Relay(none)).toEqual([9, null]);
    expect(new java.Stored(guest, { env: { hear } }).exports.relay(none)).toBe(9);
    expect(ruby.Instance.new(guest, { env: { hear } }).exports.relay(none)).toBe(9);
  });

  it('a serialised module opens', () => {
    const module = Module.deserialize(new Store(), Buffer.from(read('v1/serialised.hex'), 'hex'));
    expect(new Instance(module).exports.getFunction('answer').call()).toBe(42);
  });
});
