import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, HEAP, moduleOf, pair } from './support.js';

// Each export hands back its numbers as another type, so a test can make the guest say anything.
const FROM_PAIR = {
  text: 'string',
  words: 'list<u32>',
  texts: 'list<string>',
  lists: 'list<bytes>',
  maybe: 'option<u8>',
};
const FROM_WORD = {
  letter: 'char',
  mode: 'Mode',
  perms: 'Perms',
  c_text: 'cstring',
  far: 'tuple<u32, u32>',
  truth: 'bool',
  byte: 'u8',
  short: 'i16',
  word: 'u32',
};

const { loadSync } = await bindingsOf(`
types:
  Mode: { enum: [solid, pulse] }
  Perms: { flags: [read, write] }
imports:
  env:
    hear: { params: { text: string } }
exports:
  tell: { params: { pointer: u32, length: u32 } }
  long: { params: { bits: i64 }, result: u64 }
${Object.entries(FROM_PAIR)
  .map(([name, type]) => `  ${name}: { params: { a: u32, b: u32 }, result: "${type}" }`)
  .join('\n')}
${Object.entries(FROM_WORD)
  .map(([name, type]) => `  ${name}: { params: { a: u32 }, result: "${type}" }`)
  .join('\n')}`);

const guest = await moduleOf(
  '(import "env" "hear" (func $hear (param i32 i32)))',
  HEAP,
  '(func (export "tell") (param i32 i32) (call $hear (local.get 0) (local.get 1)))',
  '(func (export "long") (param i64) (result i64) (local.get 0))',
  ...Object.keys(FROM_PAIR).map(pair),
  ...Object.keys(FROM_WORD).map((name) => `(func (export "${name}") (param i32) (result i32) (local.get 0))`),
);

function start(options = {}) {
  const heard: string[] = [];
  const plugin = loadSync(guest, { env: { hear: (text: string) => heard.push(text) } }, options);
  return { heard, exports: plugin.exports, bytes: new Uint8Array(plugin.memory.buffer) };
}

describe('a bad value from the guest poisons the plug-in', () => {
  it.each([
    ['text', [65530, 7], '7 bytes at 65530, beyond its memory of 65536 bytes'],
    ['text', [2 ** 32 - 1, 2], 'beyond its memory'],
    ['text', [1, 2 ** 32 - 1], 'beyond its memory'],
    ['text', [65537, 0], 'beyond its memory'],
    ['tell', [65536, 1], 'beyond its memory'],
    ['words', [2, 1], 'not aligned to 4 bytes'],
    ['words', [4, 2 ** 30], '4294967296 bytes at 4'],
    ['far', [65532], 'beyond its memory'],
    ['far', [6], 'not aligned'],
    ['maybe', [2, 0], 'the tag 2, which is no case of option'],
    ['mode', [2], 'the tag 2, which is no case of Mode'],
    ['mode', [2 ** 32 - 1], 'the tag 4294967295'],
    ['letter', [0xd800], 'not a Unicode scalar value'],
    ['letter', [0xdc00], 'not a Unicode scalar value'],
    ['letter', [0xdfff], 'not a Unicode scalar value'],
    ['letter', [0x110000], 'not a Unicode scalar value'],
    ['letter', [2 ** 31], 'not a Unicode scalar value'],
    ['cText', [65536], 'beyond its memory'],
  ])('%s(%j)', (name, args, message) => {
    const { exports, heard } = start();
    expect(thrownBy(() => exports[name](...args))).toMatchObject(failure('guest-value', message));
    expect(thrownBy(() => exports.word(1))).toMatchObject(failure('poisoned', message));
    expect(heard).toEqual([]);
  });

  it('a C string without an end', () => {
    const { exports, bytes } = start();
    bytes.fill(65, 65000);
    expect(thrownBy(() => exports.cText(65000))).toMatchObject(failure('guest-value', 'has no end'));
  });
});

it('takes narrow and unsigned integers from their bits', () => {
  const { exports } = start();
  expect(exports.word(2 ** 32 - 1)).toBe(2 ** 32 - 1);
  expect(exports.long(-1n)).toBe(2n ** 64n - 1n);
  expect(exports.byte(0x1ff)).toBe(255);
  expect(exports.short(0x18000)).toBe(-32768);
  expect(exports.truth(2)).toBe(true);
  expect(exports.perms(0xfe)).toEqual({ read: false, write: true });
});

it('takes the chars on either side of the surrogates, and the last', () => {
  const { exports } = start();
  const chars = [0xd7ff, 0xe000, 0x10ffff].map((code) => exports.letter(code));
  expect(chars).toEqual(['\ud7ff', '\ue000', '\u{10ffff}']);
});

it('reads up to the last byte of memory, and empty values at its end', () => {
  const { exports, bytes } = start();
  bytes[65535] = 122;
  expect([exports.text(65535, 1), exports.text(65536, 0), exports.words(65536, 0)]).toEqual([
    'z',
    '',
    new Uint32Array(),
  ]);
});

it('hands out copies', () => {
  const { exports, bytes } = start();
  bytes[2048] = 7;
  const words = exports.words(2048, 1);
  bytes[2048] = 8;
  expect(words).toEqual(Uint32Array.of(7));
  expect(words.buffer.byteLength).toBe(4);
});

describe('maxValueBytes', () => {
  it('counts each value afresh', () => {
    const { exports } = start({ maxValueBytes: 1000 });
    for (let call = 0; call < 3; call++) expect(exports.text(2048, 1000)).toHaveLength(1000);
    expect(thrownBy(() => exports.text(2048, 1001))).toMatchObject(failure('limit', 'maxValueBytes (1000)'));
    expect(thrownBy(() => exports.word(1))).toMatchObject(failure('poisoned'));
  });

  it("bounds an import's arguments", () => {
    const { exports, heard } = start({ maxValueBytes: 10 });
    expect(thrownBy(() => exports.tell(2048, 11))).toMatchObject(failure('limit'));
    expect(heard).toEqual([]);
  });

  it.each(['texts', 'lists'])('by default stops %s that all point at one block', (name) => {
    const plugin = loadSync(guest, { env: { hear() {} } });
    plugin.memory.grow(16);
    const words = new Uint32Array(plugin.memory.buffer, 1024, 600);
    for (let index = 0; index < words.length; index += 2) words.set([65536, 1 << 20], index);
    expect(plugin.exports[name](1024, 3)).toHaveLength(3);
    expect(thrownBy(() => plugin.exports[name](1024, 300))).toMatchObject(failure('limit', '(268435456)'));
  });
});
