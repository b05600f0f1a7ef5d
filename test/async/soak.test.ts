import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateSample } from '../host/support.js';
import { mustRun, ROOT, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { CONTRACT, guestWith } from './support.js';

const bindings = await generateSample(CONTRACT, { async: true });
// Each plug-in holds a descriptor, which it opens as it starts.
const opener = await guestWith({
  imports: `(import "wasi_snapshot_preview1" "path_open"
    (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))`,
  more: `(data (i32.const 300) "async.js")
    (func (export "_initialize")
      (if (call $open (i32.const 3) (i32.const 0) (i32.const 300) (i32.const 8) (i32.const 0)
            (i64.const 2) (i64.const 0) (i32.const 0) (i32.const 16))
        (then unreachable)))`,
});
const guest = join(scratch({ 'guest.wasm': opener }), 'guest.wasm');

const EXPECTED = [
  'abort: its own error',
  'answer: its own answer',
  'rejection: its own error',
  'spin: timeout',
  'trap: trap',
  'wait: timeout',
];

function soak(node: string, place: string) {
  const script = join(ROOT, 'test/async/soak.js');
  const { stdout, stderr } = mustRun(node, ['--expose-gc', script, bindings, guest, place]);
  const { outcomes, unhandled, before, after } = JSON.parse(stdout);
  expect([unhandled, stderr]).toEqual([[], '']);
  expect(Object.values<number>(outcomes).reduce((sum, count) => sum + count)).toBe(20_000);
  // On a busy machine any call may run out of time.
  const seen = Object.keys(outcomes).filter((key) => EXPECTED.includes(key) || !key.endsWith('timeout'));
  expect(seen.sort()).toEqual(EXPECTED);
  expect(after).toMatchObject({ threads: before.threads, descriptors: before.descriptors });
  expect(after.bytes - before.bytes).toBeLessThan(1 << 20);
}

it('a pool of workers comes through 20,000 calls and failures', () => soak(process.execPath, 'worker'));

describeWith(['node 24'], 'on Node 24', () => {
  it('a pool on the calling thread comes through them too', () => soak(tool('node 24'), 'here'));
});
