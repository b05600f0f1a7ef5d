import { describe, expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';

/** Opens the file `f` until it cannot, and gives the count. */
const GUEST = `(module
  (import "wasi_snapshot_preview1" "path_open"
    (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
  (memory (export "memory") 1)
  (data (i32.const 8) "f")
  (func (export "count") (result i32) (local $count i32)
    (loop $again
      (if (call $open (i32.const 3) (i32.const 0) (i32.const 8) (i32.const 1) (i32.const 0)
                      (i64.const 2) (i64.const 0) (i32.const 0) (i32.const 0))
        (then (return (local.get $count))))
      (local.set $count (i32.add (local.get $count) (i32.const 1)))
      (br $again))
    unreachable))`;

const cwd = scratch({ 'open.wat': GUEST, f: '' });
const count = (...flags: string[]) =>
  gims(['run', 'open.wat', '--dir', '.', '--invoke', 'count', ...flags], { cwd });

describe('gims run --max-open-files', () => {
  it('is 256 unless given, and counts the streams and directories', () => {
    expect([count().stdout, count('--max-open-files', '600').stdout]).toEqual(['252\n', '596\n']);
  });

  it.each(['3', 'many'])('refuses %s', (value) => {
    expect(count('--max-open-files', value)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--max-open-files: expected a whole number from 4 to'),
    });
  });
});
