import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Instance, Module, Store, wat2wasm } from 'gims';
import { describe, expect, it } from 'vitest';
import { scratch, thrownBy } from '../support/project.js';
import { SAMPLE } from './modules.js';

const store = new Store();

describe('Module', () => {
  it('validates', () => {
    expect([SAMPLE, SAMPLE.subarray(0, 40)].map((bytes) => Module.validate(store, bytes))).toEqual([
      true,
      false,
    ]);
    expect(() => new Module(store, '(module)')).toThrow('await wat2wasm(text)');
    expect(() => new Module(SAMPLE)).toThrow('store: expected a Store');
  });

  it('compiles binary and text, from memory and from files', async () => {
    const text = ';; a comment\n(module $sample)';
    const folder = scratch({ 'a.wasm': SAMPLE, 'a.wat': text, 'bad.wat': '(module\n (fun))' });
    const modules = await Promise.all([
      Module.compile(store, SAMPLE),
      Module.compile(store, text),
      Module.compile(store, Buffer.from(text)),
      Module.compile(store, new Response(SAMPLE)),
      Module.fromFile(store, join(folder, 'a.wasm')),
      Module.fromFile(store, pathToFileURL(join(folder, 'a.wat'))),
    ]);
    expect(modules.map(({ name }) => name)).toEqual(Array(6).fill('sample'));
    await expect(Module.fromFile(store, join(folder, 'bad.wat'))).rejects.toThrow('bad.wat:2:3: ');
    await expect(Module.fromFile(store, join(folder, 'none.wasm'))).rejects.toThrow(
      /cannot read .*none\.wasm/,
    );
  });

  it('gives full types, the same with limits as without', async () => {
    const text = `(import "a" "f" (func (param i32 f64) (result i64))) (import "a" "g" (global (mut f32)))
      (table (export "t") 1 2 externref) (memory (export "m") 3 4 shared)`;
    for (const limits of [{}, { gas: 10 }]) {
      const module = await Module.compile(new Store(limits), text);
      expect(module.name).toBeUndefined();
      expect(module.imports).toEqual([
        { module: 'a', name: 'f', type: { kind: 'function', params: ['i32', 'f64'], results: ['i64'] } },
        { module: 'a', name: 'g', type: { kind: 'global', value: 'f32', mutable: true } },
      ]);
      expect(module.exports).toEqual([
        { name: 't', type: { kind: 'table', element: 'externref', minimum: 1, maximum: 2, is64: false } },
        { name: 'm', type: { kind: 'memory', minimum: 3, maximum: 4, shared: true, is64: false } },
      ]);
    }
  });

  it('gives a copy of each custom section of a name', () => {
    const section = (name, ...bytes) => [0, 2 + bytes.length, 1, name.charCodeAt(0), ...bytes];
    const module = new Module(
      store,
      Uint8Array.of(...SAMPLE, ...section('a', 1), ...section('b'), ...section('a', 2, 3)),
    );
    module.customSections('a')[0].fill(9);
    expect(module.customSections('a')).toEqual([Uint8Array.of(1), Uint8Array.of(2, 3)]);
    expect(module.customSections('c')).toEqual([]);
  });
});

describe('a serialised module', () => {
  const serialized = new Module(new Store({ gas: 1 }), SAMPLE).serialize();
  const reason = (bytes) => {
    const error = thrownBy(() => Module.deserialize(store, bytes));
    expect(error.code).toBe('compile');
    return error.message;
  };

  it('loads again, under the limits of its new store', () => {
    const inside = Buffer.concat([Buffer.alloc(3), serialized]).subarray(3);
    expect(new Instance(Module.deserialize(store, inside)).exports.getFunction('sum').call(5, 37)).toBe(42);
  });

  it('is refused when cut at any length', () => {
    expect(reason(new Uint8Array())).toContain('it is empty');
    for (let length = 1; length < serialized.length; length++) {
      expect(reason(serialized.subarray(0, length))).toContain(`cut short, after ${length} `);
    }
  });

  it('is refused when any byte is altered, or one is added', () => {
    serialized.forEach((byte, at) => {
      const expected =
        at < 8 ? /not written by serialize/ : at < 16 ? /altered|newer|cut short/ : /checksum differs/;
      expect(reason(serialized.with(at, byte ^ 1))).toMatch(expected);
    });
    expect(reason(Uint8Array.of(...serialized, 0))).toContain('it has been altered');
  });

  it('is refused when newer, or not serialised at all', () => {
    expect(reason(serialized.with(8, 2))).toContain('version 2, newer than version 1; update gims');
    expect(reason(SAMPLE)).toContain('it is a plain module');
  });
});

describe('wat2wasm', () => {
  const conversions = (names, tos, froms, signs) =>
    names.flatMap((name) =>
      tos.flatMap((to) => froms.flatMap((from) => signs.map((sign) => [name, to, from, sign]))),
    );
  const [INTEGERS, FLOATS, SIGNS] = [
    ['i32', 'i64'],
    ['f32', 'f64'],
    ['_s', '_u'],
  ];

  it('adds nothing to a module without names', async () => {
    expect([...(await wat2wasm('(module)'))]).toEqual([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  });

  it('writes the memory index of each data segment', async () => {
    const bytes = await wat2wasm(`(memory 1) (memory $second 1) (memory (data "a"))
      (data (i32.const 0) "b") (data "c") (data $named (memory $second) (i32.const 0) "d")`);
    const segments = ['02 02 41000b 01 61', '00 41000b 01 62', '01 01 63', '02 01 41000b 01 64'];
    expect(Buffer.from(bytes).toString('hex')).toContain(`04${segments.join('').replaceAll(' ', '')}`);
  });

  it('takes a reference to a function for a funcref', async () => {
    const bytes = await wat2wasm(`(table 1 funcref)
      (func $self (export "self") (result funcref) (table.set (i32.const 0) (ref.func $self)) (ref.func $self))`);
    const { self } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    expect(self()).toBe(self);
    await expect(wat2wasm('(func $f (export "f") (result externref) (ref.func $f))')).rejects.toThrow(
      'type mismatch',
    );
  });

  it('reads every old conversion', async () => {
    for (const [name, to, from, sign] of [
      ...conversions(['trunc', 'trunc_sat'], INTEGERS, FLOATS, SIGNS),
      ...conversions(['convert'], FLOATS, INTEGERS, SIGNS),
      ...conversions(['extend'], ['i64'], ['i32'], SIGNS),
      ['wrap', 'i32', 'i64', ''],
      ['demote', 'f32', 'f64', ''],
      ['promote', 'f64', 'f32', ''],
      ...[
        ['i32', 'f32'],
        ['f32', 'i32'],
        ['i64', 'f64'],
        ['f64', 'i64'],
      ].map((types) => ['reinterpret', ...types, '']),
    ]) {
      const old = name === 'trunc_sat' ? `trunc${sign}:sat/${from}` : `${name}${sign}/${from}`;
      const using = (word) => wat2wasm(`(func (param ${from}) (result ${to}) (${to}.${word} (local.get 0)))`);
      expect(await using(old), old).toEqual(await using(`${name}_${from}${sign}`));
    }
  });

  it('reads the other old mnemonics, but not in strings, names or comments', async () => {
    const text = (words) => `(module (memory 1) (table 1 ${words[0]}) (global (mut i32) (i32.const 0))
      (; " (; nested ;) ;) (data (i32.const 0) "get_local \\" anyfunc ;; (;") ;; "
      (func $get_local (export "grow_memory") (param i32)
        ${words[1]} 0 ${words[2]} 0 ${words[3]} 0 (${words[4]} 0 (${words[5]} 0))
        (drop (${words[6]} (${words[7]})))))`;
    const old = 'anyfunc get_local tee_local set_local set_global get_global grow_memory current_memory';
    const modern = 'funcref local.get local.tee local.set global.set global.get memory.grow memory.size';
    const bytes = await wat2wasm(text(old.split(' ')));
    expect(bytes).toEqual(await wat2wasm(text(modern.split(' '))));
    const { memory, exports } = new Instance(
      new Module(
        store,
        await wat2wasm(text(old.split(' ')).replace('(memory 1)', '(memory (export "m") 1)')),
      ),
    );
    expect(memory.readCString(0)).toBe('get_local " anyfunc ;; (;');
    expect(exports.get('grow_memory')).toBeDefined();
    expect(Buffer.from(bytes).includes('\x09get_local')).toBe(true);
  });

  it("gives the line and column in the user's own text", async () => {
    await expect(
      wat2wasm('(module\n  (func (export "é") (param i32) get_local 0 i32.bogus))'),
    ).rejects.toMatchObject({
      code: 'compile',
      message: expect.stringMatching(/^line 2, column 46: .*\n .*get_local 0 i32\.bogus\)\)\n {47}\^/),
    });
    await expect(wat2wasm('(func (result i32)\n f32.const 1)')).rejects.toThrow(
      /^line 2, column \d+: type mismatch/,
    );
  });

  it('works again after text that is too deep for it', async () => {
    const deep = `(func ${'(block '.repeat(100_000)}${')'.repeat(100_001)}`;
    await expect(wat2wasm(deep)).rejects.toMatchObject({ code: 'compile' });
    expect(WebAssembly.validate(await wat2wasm('(module)'))).toBe(true);
  });
});
