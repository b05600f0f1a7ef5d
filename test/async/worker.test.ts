// What only a worker does. test/stacks/ has how bundlers and loaders find it.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { failure, generateSample, moduleOf } from '../host/support.js';
import { runScript, scratch } from '../support/project.js';
import { bothBindings, CONTRACT, guestWith, hostWith } from './support.js';

const { load, folder } = await bothBindings(CONTRACT);
const guest = await guestWith();

it('an idle worker does not keep the process alive, and a busy one does', () => {
  const { printed } = runScript(
    `import { load } from ${JSON.stringify(pathToFileURL(join(folder, 'async.js')))};
    const host = { ask() {}, tell() {}, fetch() {}, text() {} };
    const [idle, busy] = await Promise.all([0, 1].map(() => load('guest.wasm', { host }, { worker: true })));
    busy.exports.count(200_000_000).then(console.log);`,
    [],
    { 'guest.wasm': guest },
  );
  expect(printed).toBe(200_000_000);
});

it('a guest that is stuck in one instruction gets `timeout` from the loading thread', async () => {
  const bindings = await generateSample('exports: { fill: {} }', { async: true });
  const { load } = await import(pathToFileURL(join(bindings, 'async.js')).href);
  const filler = await moduleOf(`(memory 32000)
    (func (export "fill") (memory.fill (i32.const 0) (i32.const 1) (i32.const 2_000_000_000)))`);
  const plugin = await load(filler, {}, { worker: true, timeoutMs: 100 });
  await expect(plugin.exports.fill()).rejects.toMatchObject(failure('timeout'));
  // The worker's own answer would have counted the bytes.
  expect(plugin.gasUsed).toBe(0);
});

it('the worker is handed the module that has been rewritten for its limits', async () => {
  const plugin = await load(guest, hostWith(), { worker: true, gas: 1000 });
  await expect(plugin.exports.spin()).rejects.toMatchObject(failure('out-of-gas'));
});

describe('`workerUrl`', () => {
  it('is named when the worker is missing, and finds one that has moved', async () => {
    const [copy, elsewhere] = [scratch(), join(scratch(), 'moved.mjs')];
    cpSync(folder, copy, { recursive: true });
    cpSync(join(copy, 'worker.mjs'), elsewhere);
    rmSync(join(copy, 'worker.mjs'));
    const { load } = await import(pathToFileURL(join(copy, 'async.js')).href);
    await expect(load(guest, hostWith(), { worker: true })).rejects.toMatchObject(
      failure('argument', /cannot start the worker.*`workerUrl`/),
    );
    for (const workerUrl of [elsewhere, pathToFileURL(elsewhere)]) {
      const plugin = await load(guest, hostWith(), { worker: true, workerUrl });
      expect(await plugin.exports.relay(2)).toBe(5);
      plugin.close();
    }
  });

  it("refuses another contract's worker", async () => {
    const workerUrl = join(await generateSample('exports: { other: {} }', { async: true }), 'worker.mjs');
    await expect(load(guest, hostWith(), { worker: true, workerUrl })).rejects.toMatchObject(
      failure('argument', 'not generated together with these bindings'),
    );
  });
});
