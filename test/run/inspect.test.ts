import { describe, expect, it } from 'vitest';
import { wat2wasm } from 'gims';
import { gims, scratch } from '../support/project.js';

const FINGERPRINTS = ['0123456789abcdef0123', 'f'.repeat(20)];
const APP = `(module
  (import "wasi_snapshot_preview1" "proc_exit" (func (param i32)))
  (import "env" "table" (table 1 2 funcref))
  (memory (export "memory") 2 16)
  (global (export "count") (mut i64) (i64.const 0))
  (func (export "_start") (export "gims_shapes_${FINGERPRINTS.join('')}"))
  (func $split (export "split") (param f64) (result i32 f32) unreachable)
  (@custom "notes" "four"))`;

const app = await wat2wasm(APP);
const [nameSection] = WebAssembly.Module.customSections(new WebAssembly.Module(app), 'name');
const cwd = scratch({
  'app.wasm': app,
  'cut.wasm': app.subarray(0, 30),
  'bad.wat': '(module\n  (func i32.ad))',
  'odd.wat': String.raw`(module
    (import "wasi_unstable" "sched_yield" (func (result i32)))
    (func (export "") (export "a b") (export "\1b[2J\n") (export "\u{9b}\u{202e}")))`,
});
const inspect = (...args: string[]) => gims(['inspect', ...args], { cwd });

describe('gims inspect', () => {
  it('shows what a module needs and offers', () => {
    expect(inspect('app.wasm')).toEqual({
      status: 0,
      stderr: '',
      stdout: `app.wasm: ${app.length} bytes
WASI: wasi_snapshot_preview1 (command)
Contract fingerprints: 2 functions

Imports:
  wasi_snapshot_preview1.proc_exit  (i32) -> ()
  env.table                         table 1..2 of funcref

Exports:
  memory  memory 2..16
  count   global mut i64
  _start  () -> ()
  split   (f64) -> (i32, f32)

Memories:
  0  2 pages (128 KiB), at most 16 pages (1 MiB)

Custom sections:
  notes  4 bytes
  name   ${nameSection.byteLength} bytes
`,
    });
  });

  it('prints the same as JSON', () => {
    const memory = { kind: 'memory', min: 2, max: 16, shared: false, is64: false };
    const func = (params: string[], results: string[]) => ({ kind: 'function', params, results });
    expect(JSON.parse(inspect('--json', 'app.wasm').stdout)).toEqual({
      size: app.length,
      wasi: { version: 'wasi_snapshot_preview1', kind: 'command' },
      imports: [
        { module: 'wasi_snapshot_preview1', name: 'proc_exit', type: func(['i32'], []) },
        {
          module: 'env',
          name: 'table',
          type: { ...memory, kind: 'table', element: 'funcref', min: 1, max: 2 },
        },
      ],
      exports: [
        { name: 'memory', type: memory },
        { name: 'count', type: { kind: 'global', value: 'i64', mutable: true } },
        { name: '_start', type: func([], []) },
        { name: 'split', type: func(['f64'], ['i32', 'f32']) },
      ],
      resources: [],
      memories: [memory],
      customSections: [
        { name: 'notes', size: 4 },
        { name: 'name', size: nameSection.byteLength },
      ],
      fingerprints: FINGERPRINTS,
    });
  });

  it('keeps odd names from the terminal, and exact in JSON', () => {
    const [text, json] = [inspect('odd.wat').stdout, inspect('odd.wat', '--json').stdout];
    expect(text).toContain('WASI: wasi_unstable (reactor)');
    expect(text.match(/(?<=^ {2}).*?(?= +\(\) -> \(\))/gm)).toEqual([
      '""',
      '"a b"',
      String.raw`"\u{1b}[2J\u{a}"`,
      String.raw`\u{9b}\u{202e}`,
    ]);
    expect(json).toMatch(/^[\n -~]+$/);
    expect(JSON.parse(json).exports.map(({ name }) => name)).toEqual(['', 'a b', '\x1b[2J\n', '\x9b\u202e']);
  });

  it.each([
    [['none.wasm'], 1, 'cannot read none.wasm: no such file'],
    [['cut.wasm'], 1, 'it is cut short'],
    [['bad.wat'], 1, 'bad.wat:2:9'],
    [['app.wasm', '--jsn'], 2, 'jsn'],
  ])('refuses %j', (args, status, message) => {
    expect(inspect(...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
  });
});
