// A component's allocator is asked once for each string, so a short one waits on the host until its size is known.
import { expect, it } from 'vitest';
import { pair } from '../../host/support.js';
import { loaderOf } from './support.js';

const load = await loaderOf('import trace: func(); export encode: func(text: string) -> list<u8>;');

/** Its allocator calls `trace`, and traps if it is asked to grow a block. */
const ENCODER = `
  (import "trace" (func $trace))
  (core func $trace (canon lower (func $trace)))
  (core module $Main
    (import "host" "trace" (func $trace))
    (memory (export "memory") 1)
    (func (export "allocate") (param $old i32) (param i32 i32 i32) (result i32)
      (if (local.get $old) (then unreachable))
      (call $trace)
      (i32.const 1025))
    ${pair('encode')})
  (core instance $main (instantiate $Main (with "host" (instance (export "trace" (func $trace))))))
  (func (export "encode") (param "text" string) (result (list u8))
    (canon lift (core func $main "encode") (memory (core memory $main "memory")) (realloc (core func $main "allocate"))))`;

const ASCII = Array.from({ length: 70 }, (_, index) => String.fromCharCode(127 - index)).join('');

it('writes text of each length, with a wider character at any place, while another plug-in is given text', async () => {
  const other = await load(ENCODER, { root: { trace() {} } });
  const trace = () => void other.exports.encode('-'.repeat(64));
  const { exports } = await load(ENCODER, { root: { trace } });
  for (let length = 0; length <= ASCII.length; length++) {
    const plain = ASCII.slice(0, length);
    const texts = [plain, ...[...plain].map((char) => plain.replace(char, 'é'))];
    expect(texts.map(exports.encode)).toEqual(texts.map((text) => new TextEncoder().encode(text)));
  }
});
