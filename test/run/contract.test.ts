import { describe, expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';

const CONTRACT = `
name: echo
types:
  Mode: { enum: [solid, pulse] }
  Perms: { flags: [read, write] }
  Shape: { variant: { circle: f32, dot: null } }
  Item:
    record:
      item_id: u64
      letter: char
      note: option<string>
      data: bytes
      mode: Mode
      perms: Perms
      shapes: list<Shape>
      by_name: map<string, i8>
      by_number: map<i64, bool>
      outcome: result<tuple<f64, f64>, string>
      nested: option<option<u8>>
imports:
  env:
    log: { params: { text: string, level: u8 } }
    ask: { result: i32 }
    base: { global: u64, mutable: true }
exports:
  echo_items: { params: { items: list<Item> }, result: list<Item> }
  echo_text: { params: { text: string }, result: string }
  echo_mode: { params: { mode: Mode }, result: Mode }
  add_base: { params: { value: u64 }, result: u64 }
  tell: { params: { text: string } }
  ask: { result: i32 }
  quit: {}
  spin: {}
  extra: { optional: true }
`;

const GUEST = `(module
  (import "env" "log" (func $log (param i32 i32 i32)))
  (import "env" "ask" (func $ask (result i32)))
  (import "env" "base" (global $base (mut i64)))
  (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
  (memory (export "memory") 1)
  (global $free (mut i32) (i32.const 8))
  (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32)
    (global.get $free)
    (global.set $free (i32.and (i32.add (global.get $free) (i32.add (local.get 3) (i32.const 7))) (i32.const -8))))
  (func (export "echo_items") (export "echo_text") (param i32 i32) (result i32)
    (i32.store (i32.const 0) (local.get 0))
    (i32.store (i32.const 4) (local.get 1))
    (i32.const 0))
  (func (export "echo_mode") (param i32) (result i32) (local.get 0))
  (func (export "add_base") (param i64) (result i64) (i64.add (global.get $base) (local.get 0)))
  (func (export "tell") (param i32 i32) (call $log (local.get 0) (local.get 1) (i32.const 3)))
  (func (export "ask") (result i32) (call $ask))
  (func (export "quit") (call $exit (i32.const 5)))
  (func (export "spin") (loop (br 0))))`;

const cwd = scratch({
  'echo.yaml': CONTRACT,
  'echo.wat': GUEST,
  'bad.yaml': 'name: bad\nexports:\n  f: { result: strng }\n',
  'sum.wit': 'package demo:sum;\nworld sum { export sum: func(a: u32, b: u32) -> u32; }\n',
  'shop.wit': `package demo:shop;
    interface net-prices { total: func() -> u32; unit-price: func() -> u32; name: func() -> u32; }
    world shop { export net-prices; export gross: interface { total: func() -> u32; } export name: func() -> u32; }`,
  'shop.wat': `(module
    (func (export "demo:shop/net-prices#total") (result i32) (i32.const 1))
    (func (export "demo:shop/net-prices#unit-price") (result i32) (i32.const 2))
    (func (export "demo:shop/net-prices#name") (result i32) (i32.const 3))
    (func (export "gross#total") (result i32) (i32.const 4))
    (func (export "name") (result i32) (i32.const 5)))`,
  'sum.wat':
    '(module (func (export "sum") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1))))',
});
const run = (...args: string[]) => gims(['run', ...args], { cwd });
const invoke = (...args: string[]) => run('echo.wat', '--contract', 'echo.yaml', '--invoke', ...args);

const ITEM =
  '{"itemId":18446744073709551615,"letter":"🦀","note":null,"data":[0,255],"mode":"pulse",' +
  '"perms":{"read":false,"write":true},"shapes":[{"tag":"circle","val":0.1},{"tag":"dot"}],' +
  '"byName":{"2":-128,"1":1,"__proto__":0},"byNumber":[[-9007199254740993,true]],' +
  '"outcome":{"tag":"ok","val":[-0,"NaN"]},"nested":{"tag":"some","val":null}}';
const changed = (from: string, to: string) => `[${ITEM.replace(from, to)}]`;

describe('gims run --contract', () => {
  it('reads back exactly what it prints, for every kind of type', () => {
    expect(invoke('echo_items', `[${ITEM}]`)).toEqual({ status: 0, stdout: `[${ITEM}]\n`, stderr: '' });
  });

  it("takes shorter forms, and the contract's own names", () => {
    const short = ITEM.replace('"itemId":18446744073709551615', '"item_id":"0xffffffffffffffff"')
      .replace('"note":null,', '')
      .replace('{"read":false,"write":true}', '["write"]')
      .replace('{"tag":"dot"}', '"dot"');
    expect(invoke('echoItems', `[${short}]`).stdout).toBe(`[${ITEM}]\n`);
  });

  it.each([
    [['echo_text', 'Wörld, 1'], '"Wörld, 1"'],
    [['echo_text', '007'], '"007"'],
    [['echo_text', '--', '--help'], '"--help"'],
    [['echo_text', String.raw`"\u001b[2J\u009b"`], String.raw`"\u001b[2J\u009b"`],
    [['echo_mode', 'pulse'], '"pulse"'],
    [['add_base', '0xffffffffffffffff'], '18446744073709551615'],
  ])('%j prints %s', (args, json) => {
    expect(invoke(...args)).toEqual({ status: 0, stdout: `${json}\n`, stderr: '' });
  });

  it('shows calls of imports on standard error', () => {
    expect(invoke('tell', 'hello')).toEqual({ status: 0, stdout: '', stderr: 'env.log("hello", 3)\n' });
  });

  it('supplies WASI', () => expect(invoke('quit')).toEqual({ status: 5, stdout: '', stderr: '' }));

  it('takes WIT', () => {
    expect(run('sum.wat', '--contract', 'sum.wit', '--invoke', 'sum', '4294967294', '1').stdout).toBe(
      '4294967295\n',
    );
  });

  describe('with exported interfaces', () => {
    const inShop = (name: string) => run('shop.wat', '--contract', 'shop.wit', '--invoke', name);

    it.each([
      ['net-prices.total', 1],
      ['unit-price', 2],
      ['netPrices.name', 3],
      ['gross#total', 4],
      ['name', 5],
    ])('calls %s', (name, result) => {
      expect(inShop(name)).toEqual({ status: 0, stdout: `${result}\n`, stderr: '' });
    });

    it('does not choose between two functions of one name', () => {
      const stderr = expect.stringContaining('name one of "net-prices.total", "gross.total"');
      expect(inShop('total')).toEqual({ status: 1, stdout: '', stderr });
    });
  });

  it.each([
    ['items[0].data[1]: expected a whole number from 0 to 255', ['echo_items', changed('255]', '256]')]],
    ['items[0]: Item has no "leter"; did you mean `letter`', ['echo_items', changed('letter', 'leter')]],
    ['items[0].mode: expected a string (Mode), got nothing', ['echo_items', changed('"mode":"pulse",', '')]],
    ['items: expected list<Item> as JSON', ['echo_items', '[{']],
    ['value: expected a whole number from 0 to', ['add_base', '-1']],
    ['echo_text(text: string) takes 1 argument, got 2', ['echo_text', 'two', 'words']],
    ['the contract exports no function "tel"', ['tel']],
    ['leaves out the optional function "extra"', ['extra']],
    ['the guest called env.ask(), and only a host program', ['ask']],
    ['more than its 1000 units of gas', ['spin', '--gas', '1000']],
  ])('says: %s', (message, args) => {
    expect(invoke(...args)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });

  it.each([
    ['--contract bad.yaml --invoke f', 1, 'bad.yaml:3:16'],
    ['--contract echo.yaml --invoke spin', 1, 'cannot link the module'],
    ['--contract echo.yaml', 2, '--contract needs --invoke'],
  ])('refuses sum.wat %s', (flags, status, message) => {
    expect(run('sum.wat', ...flags.split(' '))).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
