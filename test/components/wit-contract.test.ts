import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { gimsGen, scratch } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';
import { bindingsOf, buildWithWitBindgen, dummyModule, makeComponent, transpiled } from './support.js';

const SHOP = fileURLToPath(new URL('shop', import.meta.url));

let bindings;
beforeAll(async () => (bindings = await bindingsOf(SHOP, 'till', 'till')));

function shopHost() {
  const heard: unknown[] = [];
  const hear = (value: unknown) => void heard.push(value);
  const rates = { rate: (currency: string) => (currency === 'usd' ? 2 : 1) };
  return { heard, imports: { rates, audit: { note: hear }, root: { beep: hear } } };
}

function expectToSell(exports, heard: unknown[]) {
  const prices = [
    { currency: 'usd', cents: 0xffff_ffff },
    { currency: 'eur', cents: 5 },
  ];
  expect(exports.pricing.total(prices)).toBe(2n * 0xffff_ffffn + 5n);
  expect([exports.hooks.total(), exports.name(), heard]).toEqual([1, 'Kasse ①', ['sold', 2]]);
}

describe('WIT as the contract', () => {
  it("links jco's dummy module, with its cm32p2 names", async () => {
    const { exports } = await bindings.load(await dummyModule(SHOP, 'till'), shopHost().imports);
    expect(Object.keys(exports).sort()).toEqual(['hooks', 'name', 'pricing']);
    expect(() => exports.hooks.total()).toThrow(expect.objectContaining({ code: 'trap' }));
  });

  it('asks which world, in the file that has them', () => {
    const { status, stderr } = gimsGen([SHOP], { cwd: scratch() });
    expect(status).toBe(1);
    expect(stderr).toContain('world.wit:17:7: error: there is more than one world\n  17 | world idle {}');
    expect(stderr).toContain('choose with --world: till, idle');
  });

  it('refuses a stream by name and line', () => {
    const cwd = scratch({
      'w.wit': 'package a:b;\nworld w {\n  import open: func() -> stream<u8>;\n}\n',
    });
    const { status, stderr } = gimsGen(['w.wit'], { cwd });
    expect(status).toBe(1);
    expect(stderr).toContain('w.wit:3:26: error: gims does not support `stream` types');
  });

  it.each([
    ['holds no .wit file', { 'wit/notes.txt': '' }],
    ['limit of 4 MiB', { 'wit/a.wit': ' '.repeat(3 << 20), 'wit/deps/b.wit': ' '.repeat(3 << 20) }],
    ['b.wit:1:1: error: another file', { 'wit/a.wit': 'package a:a;', 'wit/b.wit': 'package a:b;' }],
    ['a.wit:1:1: error: this is a WebAssembly module', { 'wit/a.wit': '\0asm\x01\0\0\0' }],
  ])('refuses a folder: %s', (message, files) => {
    const { status, stderr } = gimsGen(['wit'], { cwd: scratch(files) });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describeWith(['wit-bindgen', 'clang', 'wasi-libc'], 'a guest that wit-bindgen made from the same WIT', () => {
  let guest: string;
  beforeAll(() => {
    guest = buildWithWitBindgen(SHOP, 'till', join(SHOP, 'till.c'));
  });

  it('runs unchanged under our host', async () => {
    const { heard, imports } = shopHost();
    expectToSell((await bindings.load(readFileSync(guest), imports)).exports, heard);
  });

  it('becomes a component of that world', async () => {
    const { heard, imports } = shopHost();
    const instantiate = await transpiled(readFileSync(makeComponent(SHOP, guest, '--world', 'till')));
    const { rates, audit, root } = imports;
    expectToSell(instantiate({ 'demo:money/rates': rates, audit, beep: { default: root.beep } }), heard);
  });
});
