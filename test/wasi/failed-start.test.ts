// A host that gets no instance has nothing to close, so a failed start must release the directories itself.
import { readdirSync } from 'node:fs';
import { Wasi } from 'gims/wasi';
import { describe, expect, it, vi } from 'vitest';
import { bindingsOf, moduleOf } from '../host/support.js';
import { DRIVERS } from '../styles/drivers.js';
import { scratch } from '../support/project.js';

const { load, loadSync } = await bindingsOf('imports: { host: { visit: {} } }\nexports: { run: {} }');

const STARTERS = [
  ['load', (bytes, imports, wasi) => load(bytes, imports, { wasi, gas: 1000 })],
  ['loadSync', (bytes, imports, wasi) => loadSync(bytes, imports, { wasi, gas: 1000 })],
  ...DRIVERS.map(([style, compile]) => [
    `the ${style} API`,
    (bytes, imports, wasi) => compile(bytes, { gas: 1000 })(imports, wasi),
  ]),
];

const openCount = () => readdirSync('/dev/fd').length;

describe.each(STARTERS)('through %s, no directory stays open after', (_, start) => {
  it.each([
    ['a start function traps', '(func $start call $visit unreachable) (start $start)', 'unreachable'],
    ['_initialize runs out of gas', '(func (export "_initialize") call $visit (loop br 0))', 'units of gas'],
    ['_initialize exits', '(func (export "_initialize") call $visit (call $exit (i32.const 3)))', 'code 3'],
  ])('%s', async (_, fields, reason) => {
    const bytes = await moduleOf(
      '(import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))',
      '(import "host" "visit" (func $visit)) (memory (export "memory") 1) (func (export "run"))',
      fields,
    );
    const wasi = new Wasi({ directories: [{ host: scratch() }] });
    const before = openCount();
    const visit = vi.fn(openCount);
    await expect((async () => start(bytes, { host: { visit } }, wasi))()).rejects.toThrow(reason);
    expect(visit).toHaveReturnedWith(before + 1);
    expect(openCount()).toBe(before);
  });
});
