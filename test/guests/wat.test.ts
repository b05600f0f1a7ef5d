import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { wat2wasm } from 'gims';
import { describe, expect, it } from 'vitest';
import { CONTRACT } from '../conformance/cases.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { thrownBy } from '../support/project.js';
import { followGuide } from './guide.js';

const starterOf = (project: string) => readFileSync(join(project, 'guest.wat'), 'utf8');

/** The starter with `bodies` in its first functions. */
const filledIn = (project: string, ...bodies: string[]) =>
  wat2wasm(
    starterOf(project).replaceAll('unreachable ;; Not implemented yet.', (stub) => bodies.shift() ?? stub),
  );

describe('the WAT skeleton', () => {
  it('runs as its guide says, grows for a large value, and leaks nothing', async () => {
    const { project, bindings, blocks } = await followGuide('wat');
    const { exports, memory } = await bindings.load(await filledIn(project, blocks('wat')[0]!), {});
    for (let call = 0; call < 10_000; call++) expect(exports.trimStart(`  é ${call} `)).toBe(`é ${call} `);
    expect(memory.buffer.byteLength).toBe(0x1_0000);
    expect(exports.trimStart('')).toBe('');
    expect(exports.trimStart(` ${'é'.repeat(300_000)}`)).toBe('é'.repeat(300_000));
  });

  it('has resources as its guide says', async () => {
    const { blocks } = await followGuide('wat');
    const { project, bindings } = await guestProject(contractFile(blocks('yaml')[1]!), 'wat');
    const { exports } = await bindings.load(
      await filledIn(project, ...blocks('wat').slice(1)),
      {},
      { maxHandles: 2 },
    );
    for (let start = 0; start < 100; start++) {
      const sum = new exports.Sum(start);
      expect(sum.plus({ id: () => 1000 })).toBe(start + 1000);
      sum.close();
    }
  });

  it("frees an import's results after an export that carries only numbers", async () => {
    const contract =
      'name: a\nimports: { env: { read: { result: bytes } } }\nexports: { size: { result: u32 } }';
    const { project, bindings } = await guestProject(contractFile(contract), 'wat');
    const module = await filledIn(project, '(call $env.read (i32.const 8)) (i32.load (i32.const 12))');
    const { exports, memory } = await bindings.load(module, { env: { read: () => new Uint8Array(999) } });
    for (let call = 0; call < 1000; call++) expect(exports.size()).toBe(999);
    expect(memory.buffer.byteLength).toBe(0x1_0000);
  });

  it('has an allocator that aligns, keeps contents, and traps when memory runs out', async () => {
    const contract =
      'name: a\nexports: { memory: { memory: { min: 1, max: 2 } }, f: { params: { a: bytes } } }';
    const { project } = await guestProject(contractFile(contract), 'wat');
    const { instance } = await WebAssembly.instantiate(await wat2wasm(starterOf(project)));
    const { cabi_realloc: reallocate, memory } = instance.exports;
    const first = reallocate(0, 0, 1, 3);
    new Uint8Array(memory.buffer).set([7, 8, 9], first);
    expect(reallocate(first, 3, 1, 2)).toBe(first);
    const moved = reallocate(first, 3, 8, 0x2_0000 - 1032);
    expect([moved, ...new Uint8Array(memory.buffer, moved, 3)]).toEqual([1032, 7, 8, 9]);
    for (const size of [1, 0xffff_ffff]) {
      expect(thrownBy(() => reallocate(0, 0, 1, size))).toBeInstanceOf(WebAssembly.RuntimeError);
    }
  });

  it('holds the constants exactly', async () => {
    const contract = `name: a
constants:
  A: { type: u64, value: 18446744073709551615 }
  B: { type: f32, value: 0.1 }
  C: { type: f64, value: -0.0 }
  D: { type: i8, value: -128 }`;
    const { project } = await guestProject(contractFile(contract), 'wat');
    const text = starterOf(project).replace(/\(global \$(\w)/g, '$& (export "$1")');
    const { exports } = (await WebAssembly.instantiate(await wat2wasm(text))).instance;
    expect([BigInt.asUintN(64, exports.A.value), exports.B.value, exports.C.value, exports.D.value]).toEqual([
      2n ** 64n - 1n,
      Math.fround(0.1),
      -0,
      -128,
    ]);
  });

  it('describes layouts and names flat values', async () => {
    const text = starterOf((await guestProject(CONTRACT, 'wat')).project).replace(/\n\s*(;; +)?/g, ' | ');
    for (const expected of [
      'Point: 24 bytes, aligned to 8 | at 0: layer: u8 | at 8: x: f64 | at 16: y: f32 | at 20: level: i16',
      'option<Point>: 32 bytes, aligned to 8 | at 0: tag, 1 byte | tag 0: none | tag 1: some, and at 8: Point',
      'map<string, u32>: 8 bytes, aligned to 4 | at 0: address of tuple<string, u32>, 12 bytes each',
      'Perms: 1 byte, aligned to 1 | bit 0: read | bit 1: write | bit 2: run',
      '$params is the address of 96 bytes, aligned to 8: | at 0: a: u8 | at 8: b: i64 | at 16: c: string',
      '(param $a.home_point.tag i32) | (param $a.home_point.some.layer i32) | (param $a.home_point.some.x f64)',
      '(param $value.tag i32) | (param $value.payload0 i64) | (param $value.payload1 i32)',
    ]) {
      expect(text).toContain(expected);
    }
  });
});
