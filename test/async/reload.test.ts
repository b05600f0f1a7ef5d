import { join } from 'node:path';
import { createPool } from 'gims/pool';
import { watchPlugin } from 'gims/reload';
import { expect, it, onTestFinished } from 'vitest';
import { failure } from '../host/support.js';
import { eventually } from '../reload/support.js';
import { scratch } from '../support/project.js';
import { bothBindings, CONTRACT, gate, guestWith, hostWith, rejectionOf } from './support.js';

const { load } = await bothBindings(CONTRACT);
const file = join(scratch({ 'plugin.wasm': await guestWith() }), 'plugin.wasm');

async function watch(wrap = (start) => start()) {
  const asked = gate();
  const watcher = await watchPlugin(file, (bytes) =>
    wrap(() => load(bytes, hostWith({ ask: asked.import }))),
  );
  onTestFinished(() => watcher.close());
  return { watcher, asked };
}

it('a swap lets the running and queued calls finish, and then closes the old plug-in', async () => {
  const { watcher, asked } = await watch();
  const old = watcher.current;
  const calls = Promise.all([old.exports.relay(1).then(old.exports.count), old.exports.count(2)]);
  const { resolve } = await asked.next();

  expect([await watcher.reload(), watcher.current === old]).toEqual([true, false]);
  expect(await watcher.current.exports.count(3)).toBe(3);
  resolve(10);
  expect(await calls).toEqual([11, 2]);
  await eventually(() => old.exports.count(1).catch(({ code }) => code)).toBe('closed');
});

it("a swap lets an old pool's callers finish", async () => {
  const { watcher, asked } = await watch((start) => createPool(start, { size: 1 }));
  const old = watcher.current;
  const callers = Promise.all([
    old.use(({ exports }) => exports.relay(1)),
    old.use(({ exports }) => exports.count(2)),
  ]);
  const { resolve } = await asked.next();

  await watcher.reload();
  await expect(old.use(() => {})).rejects.toMatchObject(failure('closed'));
  resolve(10);
  expect(await callers).toEqual([11, 2]);
});

it('closing the watcher ends a call that an old plug-in is still in', async () => {
  const { watcher, asked } = await watch();
  const call = rejectionOf(watcher.current.exports.relay(1));
  await asked.next();
  await watcher.reload();
  watcher.close();
  expect(await call).toMatchObject(failure('closed'));
});
