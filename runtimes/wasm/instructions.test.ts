import { join } from 'node:path';
import { print } from '@bytecodealliance/jco';
import { describe, expect, it } from 'vitest';
import { mustRun, scratch } from '../../test/support/project.js';
import { Cursor } from './cursor.js';
import { flatten, leb, sized, type Code } from './encode.js';
import { Instruction } from './instructions.js';

const moduleWith = (code: Code) =>
  new Uint8Array(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      [1, sized(1, 0x60, 0, 0), 3, sized(1, 0)],
      [10, sized(1, sized(0, code, 0x0b))],
    ]),
  );

describe('reading an instruction', () => {
  it('finds the same end as wasm-tools for every opcode that it knows', async () => {
    const NOP = 1;
    const prefixed = (prefix: number) => Array.from({ length: 0x140 }, (_, code) => [prefix, ...leb(code)]);
    const plain = Array.from({ length: 0xfb }, (_, code) => [code]);
    const nopsAfter = new Map<string, [ours: number, theirs: number]>();
    // A byte of 1 is a valid immediate of every kind; those left over are read as `nop`.
    for (const opcode of [...plain, ...[0xfb, 0xfc, 0xfd, 0xfe, 0xff].flatMap(prefixed)]) {
      const isFence = opcode.join() === [0xfe, 3].join();
      const code = [
        ...opcode,
        isFence ? 0 : opcode[0] === 0x1c ? 1 : NOP,
        opcode[0] === 0x1c ? 0x7f : NOP,
        ...Array(20).fill(NOP),
      ];
      const cursor = new Cursor(new Uint8Array(code), 0);
      try {
        new Instruction().read(cursor);
      } catch {
        continue;
      }
      const opener = { 0x05: [4, 0x40], 0x07: [6, 0x40], 0x18: [6, 0x40], 0x19: [6, 0x40], 0x0b: [2, 0x40] }[
        opcode[0]
      ];
      const opens = [2, 3, 4, 5, 6, 7, 0x19, 0x1f].includes(opcode[0]);
      const text = await print(moduleWith([opener ?? [], code, opens ? [0x0b] : []])).catch(() => undefined);
      // The vector opcodes have gaps, which no engine accepts.
      if (text === undefined && opcode[0] === 0xfd) continue;
      const nops = (text?.match(/^ +nop$/gm)?.length ?? NaN) - Number(opcode[0] === NOP);
      nopsAfter.set(opcode.join(), [code.length - cursor.at, nops]);
    }
    expect([...nopsAfter].filter(([, [ours, theirs]]) => ours !== theirs)).toEqual([]);
    expect(nopsAfter.size).toBeGreaterThan(560);
  });

  it.each([
    [[0x27], '0x27'],
    [[0xe3, 0, 0], '0xe3'],
    [[0xfc, 18], '0xfc 18'],
    [[0xfd, 0xa0, 2], '0xfd 288'],
    [[0xfe, 0x10, 0x22, 0, 0], '0xfe 16'],
  ])('refuses %j', (code, name) => {
    expect(() => new Instruction().read(new Cursor(new Uint8Array(code), 0))).toThrow(
      `the instruction ${name} at byte 0 is unknown to gims`,
    );
  });
});

describe('an instruction that the engine knows and gims does not', () => {
  it('runs with no limits, and is refused with any', () => {
    const STRING_MEASURE_UTF8 = [0xfb, 0x83, 1];
    const folder = scratch({
      'main.mjs': `import { Module, Store } from 'gims';
        const bytes = new Uint8Array([${moduleWith([0, STRING_MEASURE_UTF8, 0x1a])}]);
        new Module(new Store(), bytes);
        for (const limits of [{ gas: 1 }, { timeoutMs: 1 }, { maxMemoryBytes: 1 }]) {
          try { new Module(new Store(limits), bytes); } catch ({ code, message }) { console.log(code, message); }
        }`,
    });
    const { stdout } = mustRun(process.execPath, ['--experimental-wasm-stringref', join(folder, 'main.mjs')]);
    expect(stdout).toBe(
      'compile cannot apply limits to the module: the instruction 0xfb 131 at byte 24 is unknown to gims\n'.repeat(
        3,
      ),
    );
  });
});
