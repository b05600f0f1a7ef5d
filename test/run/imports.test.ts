import { expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';

const cwd = scratch({
  'shop.yaml': `name: shop
imports:
  price_list:
    unit_price: { params: { item: u32 }, result: u32 }
    log: { params: { item: u32 } }
exports:
  total: { params: { item: u32, count: u32 }, result: u32 }`,
  'shop.wat': `(module
    (import "price_list" "unit_price" (func $price (param i32) (result i32)))
    (import "price_list" "log" (func $log (param i32)))
    (func (export "total") (param i32 i32) (result i32)
      (call $log (local.get 0))
      (i32.mul (call $price (local.get 0)) (local.get 1))))`,
  'typed.mjs': `class Prices { #all = [5, 7]; unitPrice(item) { return this.#all[item]; } }
    export default { priceList: new Prices() };`,
  'raw.mjs': 'export default { price_list: { unit_price: () => 2, log() {} }, unused: 1 };',
  'throws.mjs': "export default { priceList: { unitPrice() { throw new Error('sold out'); } } };",
  'text.mjs': "export default { priceList: { unitPrice: () => 'free' } };",
  'number.mjs': 'export default { priceList: { unitPrice: 7 } };',
  'named.mjs': 'export const priceList = {};',
  'broken.mjs': 'export default {',
});

const total = (flags: string) => gims(`run shop.wat ${flags} --invoke total 1 3`.split(' '), { cwd });

it('--imports gives what it has, and stand-ins do the rest', () => {
  expect(total('--contract shop.yaml --imports typed.mjs')).toEqual({
    status: 0,
    stdout: '21\n',
    stderr: 'price_list.log(1)\n',
  });
});

it("without a contract, the names are the module's own", () => {
  expect(total('--imports raw.mjs')).toEqual({ status: 0, stdout: '6\n', stderr: '' });
});

it('an import with a result that is not given names the flag', () => {
  expect(total('--contract shop.yaml').stderr).toContain('give priceList.unitPrice with --imports FILE');
});

it.each([
  ['missing.mjs', 'cannot read missing.mjs'],
  ['broken.mjs', 'cannot load broken.mjs: Unexpected end of input'],
  ['named.mjs', 'named.mjs: expected a default export'],
  ['raw.mjs', '--imports has price_list.unit_price, which bindings call priceList.unitPrice'],
  ['number.mjs', 'imports.priceList.unitPrice: expected a function'],
  ['text.mjs', '"free"'],
  ['throws.mjs', 'sold out'],
])('--imports %s is an error without a stack', (file, message) => {
  const { status, stdout, stderr } = total(`--contract shop.yaml --imports ${file}`);
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
