import { describe, expect, it } from 'vitest';
import { assemble } from '../../test/support/count-instructions.js';
import { featureModules } from '../../test/support/wasm-features.js';
import { flatten, leb } from './encode.js';
import { readModule } from './reader.js';
import { formatExtern } from './types.js';

describe('readModule', () => {
  it.each([
    [
      '(func (param i32 i64 f32 f64 v128) (result funcref externref))',
      '(i32, i64, f32, f64, v128) -> (funcref, externref)',
    ],
    [
      '(func (param anyref nullref nullfuncref (ref i31)) (result exnref))',
      '(anyref, nullref, nullfuncref, (ref i31)) -> exnref',
    ],
    ['(func (param (ref null $array) (ref $struct)))', '((ref null 1), (ref 0)) -> ()'],
    ['(global (mut f64))', 'global mut f64'],
    ['(memory 1 2 shared)', 'shared memory 1..2'],
    ['(memory i64 1 0x1000000000)', '64-bit memory 1..68719476736'],
    ['(table 300 externref)', 'table 300.. of externref'],
    ['(tag (param i32))', 'tag (i32) -> ()'],
  ])('reads the type of %s', async (extern, text) => {
    const bytes = await assemble(`(module
      (rec (type $struct (sub (struct (field (mut i16))))) (type $array (array (ref $struct))))
      (import "\\u{feff}é" "" ${extern}))`);
    const [{ module, name, type }] = readModule(bytes).imports;
    expect([module, name, formatExtern(type)]).toEqual(['\ufeffé', '', text]);
  });

  it.each(featureModules)('agrees with the engine on $name', async ({ text }) => {
    const bytes = await assemble(text);
    expect(readModule(bytes).exports.map(({ name, type }) => ({ name, kind: type.kind }))).toEqual(
      WebAssembly.Module.exports(new WebAssembly.Module(bytes)),
    );
  });

  it('looks at no byte of 30 MB of code', async () => {
    const small = await assemble('(module (func (export "run") (result i32) unreachable))');
    const code = readModule(small).sections.find(({ id }) => id === 10)!;
    const head = flatten([[...small.subarray(0, code.header)], 10, leb(30e6)]);
    const bytes = new Uint8Array(head.length + 30e6);
    bytes.set(head);
    let furthest = 0;
    const watched = new Proxy(bytes, {
      get(target, key: never) {
        furthest = Math.max(furthest, Number(key) || 0);
        return key === 'subarray' ? target.subarray.bind(target) : target[key];
      },
    });
    expect(formatExtern(readModule(watched).exports[0].type)).toBe('() -> i32');
    expect(furthest).toBe(head.length - 1);
  });
});
