import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, HEAP, moduleOf } from './support.js';

const ONE_SLOT = ['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'char', 'cstring', 'Mode', 'Perms'];
const TWO_SLOTS = {
  text: 'string',
  bytes: 'bytes',
  words: 'list<u32>',
  longs: 'list<i64>',
  users: 'list<User>',
  table: 'map<string, u8>',
  couple: 'tuple<u8, u8>',
  maybe: 'option<u8>',
  outcome: 'result<u8, u8>',
  shape: 'Shape',
  inherited: 'Inherited',
  sized: 'tuple<Sized, u8>',
};
const SIGNATURES = [
  ...ONE_SLOT.map((type) => [type.toLowerCase(), type, 'i32']),
  ...Object.entries(TWO_SLOTS).map(([name, type]) => [name, type, 'i32 i32']),
  ['i64', 'i64', 'i64'],
  ['u64', 'u64', 'i64'],
  ['f64', 'f64', 'f64'],
];

const { loadSync } = await bindingsOf(`
types:
  Mode: { enum: [solid, pulse] }
  Perms: { flags: [read, write] }
  Shape: { variant: { circle: u8, dot: null } }
  User: { record: { name: string, tags: list<string> } }
  Sized: { record: { length: u32 } }
  Inherited: { record: { to_string: option<u8> } }
exports:
  next: { global: i32, mutable: true }
  calls: { global: i32, mutable: true }
${SIGNATURES.map(([name, type]) => `  ${name}: { params: { value: "${type}" } }`).join('\n')}`);

const guest = await moduleOf(
  HEAP,
  '(global $calls (export "calls") (mut i32) (i32.const 0))',
  ...SIGNATURES.map(
    ([name, , core]) =>
      `(func (export "${name}") (param ${core}) (global.set $calls (i32.add (global.get $calls) (i32.const 1))))`,
  ),
);

function detached() {
  const bytes = new Uint8Array(4);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  return bytes;
}

const ada = { name: 'Ada', tags: ['a'] };

describe('a bad argument', () => {
  it.each([
    ['bool', 1, 'value: expected a boolean, got 1'],
    ['i8', 128, 'value: expected i8 (an integer from -128 to 127), got 128'],
    ['i8', -129, 'got -129'],
    ['u8', -1, 'from 0 to 255'],
    ['u8', 256, 'got 256'],
    ['i16', 32768, 'from -32768 to 32767'],
    ['u16', 65536, 'from 0 to 65535'],
    ['i32', 2 ** 31, 'got 2147483648'],
    ['i32', 1.5, 'got 1.5'],
    ['i32', NaN, 'got NaN'],
    ['i32', '1', 'got "1"'],
    ['i32', 1n, 'got 1n'],
    ['i32', undefined, 'got undefined'],
    ['u32', -1, 'from 0 to 4294967295'],
    ['u32', 2 ** 32, 'got 4294967296'],
    ['i64', 2n ** 63n, 'to 9223372036854775807'],
    ['i64', 2 ** 53, 'a bigint or safe integer'],
    ['u64', -1n, 'got -1n'],
    ['u64', -1, 'got -1'],
    ['u64', 2n ** 64n, 'to 18446744073709551615'],
    ['f64', 1n, 'expected a number'],
    ['char', '', 'expected one character'],
    ['char', 'ab', 'expected one character'],
    ['char', '\ud800', 'lone surrogate at index 0'],
    ['char', '\udc00', 'lone surrogate at index 0'],
    ['char', '\udfff', 'lone surrogate at index 0'],
    ['text', 'ab\udc00', 'lone surrogate at index 2'],
    ['text', null, 'expected a string, got null'],
    ['cstring', 'a\0b', 'a string without NUL'],
    ['mode', 'Solid', 'expected one of "solid", "pulse", got "Solid"'],
    ['mode', 0, 'got 0'],
    ['perms', ['read'], 'expected an object of booleans'],
    ['perms', { write: 1 }, 'value.write: expected a boolean'],
    ['bytes', new Int8Array(1), 'expected an array or Uint8Array, got an instance of Int8Array'],
    ['bytes', [1, 256], 'value[1]: expected u8'],
    ['bytes', detached(), 'detached'],
    ['words', 'text', 'expected an array or Uint32Array'],
    ['longs', [1n, 0.5], 'value[1]: expected i64'],
    ['users', [ada, ada, ada, { name: 'x', tags: [7] }], 'value[3].tags[0]: expected a string, got 7'],
    ['users', [ada, null], 'value[1]: expected an object, got null'],
    ['users', ['Ada'], 'value[0]: expected an object, got "Ada"'],
    ['users', [['Ada', []]], 'value[0]: expected an object, got an array'],
    ['inherited', 7, 'value: expected an object, got 7'],
    ['sized', ['abc', 1], 'value[0]: expected an object, got "abc"'],
    ['users', new Array(1), 'value[0]: expected an object, got undefined'],
    ['users', [{ tags: [] }], 'value[0].name: expected a string, got undefined'],
    ['table', { a: 1 }, 'expected a Map, got an object'],
    ['table', new Map([['a', 300]]), 'value.get("a"): expected u8'],
    ['table', new Map([[1, 1]]), 'value.keys(): expected a string'],
    ['couple', [1, 2, 3], 'expected an array of length 2, got an array of length 3'],
    ['maybe', 'x', 'value: expected u8'],
    ['outcome', { tag: 'fine' }, 'value.tag: expected one of "ok", "err"'],
    ['outcome', { tag: 'err' }, 'value.val: expected u8'],
    ['shape', 'dot', 'expected an object with a tag'],
    ['shape', null, 'expected an object with a tag, got null'],
    ['mode', '\u001b[2J', '"\\u{1b}[2J"'],
  ])('to %s is refused before any guest code runs (%#)', (name, value, message) => {
    const { exports } = loadSync(guest);
    expect(thrownBy(() => exports[name](value))).toMatchObject(failure('argument', message));
    expect([exports.calls.value, exports.next.value]).toEqual([0, 1024]);
    exports.bool(true);
    expect(exports.calls.value).toBe(1);
  });

  it('names the function and the parameter', () => {
    const { message } = thrownBy(() => loadSync(guest).exports.users([{ name: 1 }]));
    expect(message).toBe('users: value[0].name: expected a string, got 1');
  });
});

it.each([
  ['i64', Number.MIN_SAFE_INTEGER],
  ['u64', 2n ** 64n - 1n],
  ['i32', -0],
  ['char', '😀'],
  ['perms', {}],
  ['bytes', [0, 255]],
  ['bytes', Buffer.from('hi')],
  ['bytes', runInNewContext('new Uint8Array(2)')],
  ['longs', [1, 2n]],
  ['table', runInNewContext('new Map([["a", 1]])')],
  ['maybe', null],
  ['inherited', {}],
])('%s accepts a looser or foreign form (%#)', (name, value) => {
  const { exports } = loadSync(guest);
  exports[name](value);
  expect(exports.calls.value).toBe(1);
});
