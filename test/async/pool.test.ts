import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPool } from 'gims/pool';
import { describe, expect, it } from 'vitest';
import { failure } from '../host/support.js';
import { thrownBy } from '../support/project.js';
import { bothBindings, CONTRACT, gate, guestWith, hostWith, never, rejectionOf } from './support.js';

const { load, sync } = await bothBindings(CONTRACT);
const guest = await guestWith();

const isClosed = async (plugin) =>
  (await (async () => plugin.exports.count(1))().catch((error) => error)).code === 'closed';

describe.each([
  ['synchronous', () => sync.loadSync(guest, hostWith())],
  ['asynchronous', () => load(guest, hostWith())],
])('a pool of %s plug-ins', (_, start) => {
  function poolWith(options) {
    const started = [];
    const pool = createPool(async () => {
      const plugin = await start();
      started.push(plugin);
      return plugin;
    }, options);
    return { pool, started, count: (to) => pool.use((plugin) => plugin.exports.count(to)) };
  }

  it('starts them on demand, up to its size, and gives each to one caller at a time', async () => {
    const { pool, started, count } = poolWith({ size: 2 });
    expect(started).toHaveLength(0);
    expect([await count(1), await count(2), started.length]).toEqual([1, 2, 1]);

    const inUse = new Set();
    const work = (to) => async (plugin) => {
      expect(inUse.has(plugin)).toBe(false);
      inUse.add(plugin);
      await sleep(1);
      inUse.delete(plugin);
      return plugin.exports.count(to);
    };
    const numbers = [1, 2, 3, 4, 5, 6];
    expect(await Promise.all(numbers.map((to) => pool.use(work(to))))).toEqual(numbers);
    expect(started).toHaveLength(2);
  });

  it('replaces one that is poisoned or closed, and keeps one whose caller threw', async () => {
    const { pool, started, count } = poolWith({ size: 1 });
    await expect(count('bad')).rejects.toMatchObject(failure('argument'));
    await expect(pool.use((plugin) => plugin.exports.crash())).rejects.toMatchObject(failure('trap'));
    expect(started).toHaveLength(1);
    await pool.use((plugin) => plugin.close());
    await count(1);
    started[2].close();
    expect([await count(4), started.length]).toEqual([4, 4]);
  });

  it('with `fresh`, closes each after one use', async () => {
    const { started, count } = poolWith({ size: 1, fresh: true });
    expect(await Promise.all([count(1), count(2)])).toEqual([1, 2]);
    expect(await Promise.all(started.map(isClosed))).toEqual([true, true]);
  });

  it('serves waiting callers in order, and refuses those past maxQueue', async () => {
    const { pool } = poolWith({ size: 1, maxQueue: 2 });
    const served = [];
    const callers = [0, 1, 2, 3].map((index) => pool.use(() => served.push(index)));
    await expect(callers.pop()).rejects.toMatchObject(failure('limit', 'maxQueue (2)'));
    await Promise.all(callers);
    expect(served).toEqual([0, 1, 2]);
  });

  it('rejects with the reason of an aborted signal, and closes the plug-in only if it was in use', async () => {
    const { pool, started, count } = poolWith({ size: 1 });
    const [running, waiting, working] = [new AbortController(), new AbortController(), gate()];
    const unreached = () => expect.unreachable();
    const first = rejectionOf(pool.use(working.import, { signal: running.signal }));
    const second = rejectionOf(pool.use(unreached, { signal: waiting.signal }));
    const third = count(3);
    await working.next();

    waiting.abort('left the queue');
    expect([await second, await isClosed(started[0])]).toEqual(['left the queue', false]);
    running.abort('gave up');
    expect([await first, await isClosed(started[0]), await third]).toEqual(['gave up', true, 3]);
    expect(await rejectionOf(pool.use(unreached, { signal: running.signal }))).toBe('gave up');
  });

  it('keeps the plug-in that was starting for a caller who aborted', async () => {
    const { pool, started, count } = poolWith({ size: 1 });
    const controller = new AbortController();
    const aborted = rejectionOf(pool.use(never, { signal: controller.signal }));
    controller.abort('early');
    expect([await aborted, await count(2), started.length]).toEqual(['early', 2, 1]);
  });

  it('leaves no listener on a signal', async () => {
    const { signal } = new AbortController();
    await poolWith({}).pool.use(() => {}, { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('when closed, lets accepted callers finish, refuses new ones and closes every plug-in', async () => {
    const { pool, started, count } = poolWith({ size: 2 });
    const accepted = Promise.all([count(1), count(2), count(3)]);
    const closing = pool.close();
    await expect(count(4)).rejects.toMatchObject(failure('closed', 'the pool'));
    await Promise.all([closing, pool.close()]);
    expect([await accepted, await Promise.all(started.map(isClosed))]).toEqual([
      [1, 2, 3],
      [true, true],
    ]);
  });
});

it('a failure to start goes to the caller that it was for, and the next caller tries again', async () => {
  const sources = [new Uint8Array(), guest];
  const pool = createPool(() => load(sources.shift(), hostWith()), { size: 1 });
  const [first, second] = [1, 2].map((to) => pool.use((plugin) => plugin.exports.count(to)));
  await expect(first).rejects.toMatchObject(failure('compile'));
  expect(await second).toBe(2);
});

it("a call that its caller did not wait for does not fail the next caller's", async () => {
  const ask = () => sleep(5).then(() => Promise.reject(new Error('late')));
  const pool = createPool(() => load(guest, hostWith({ ask })), { size: 1 });
  void pool.use((plugin) => void plugin.exports.relay(1).catch(() => {}));
  expect(await pool.use((plugin) => plugin.exports.count(2))).toBe(2);
});

it("a caller that has waited sees its own AsyncLocalStorage, and so do its plug-in's imports", async () => {
  const user = new AsyncLocalStorage();
  const pool = createPool(() => load(guest, hostWith({ ask: async () => user.getStore() })), { size: 1 });
  const work = async ({ exports }) => [user.getStore(), await exports.relay(0)].join();
  const callers = [10, 20, 30].map((id) => user.run(id, () => pool.use(work)));
  expect(await Promise.all(callers)).toEqual(['10,11', '20,21', '30,31']);
});

it('`start` sees the AsyncLocalStorage of the caller that it is for', async () => {
  const user = new AsyncLocalStorage();
  const startFor = (id) => sync.loadSync(guest, hostWith({ ask: () => id }));
  const pool = createPool(() => startFor(user.getStore()), { size: 1, fresh: true });
  const callers = [10, 20].map((id) => user.run(id, () => pool.use(({ exports }) => exports.relay(0))));
  expect(await Promise.all(callers)).toEqual([11, 21]);
});

it('an abort ends a call that waits for ever', async () => {
  const asked = gate();
  const pool = createPool(() => load(guest, hostWith({ ask: asked.import })));
  const controller = new AbortController();
  let call;
  const used = rejectionOf(
    pool.use(({ exports }) => (call = exports.relay(1)), { signal: controller.signal }),
  );
  await asked.next();
  controller.abort('enough');
  expect([await used, (await rejectionOf(call)).code]).toEqual(['enough', 'closed']);
});

describe('a mistake is an `argument` error', () => {
  const start = () => sync.loadSync(guest, hostWith());

  it.each([
    [[start()], 'start: expected a function'],
    [[start, { size: 0 }], 'size'],
    [[start, { maxQueue: -1 }], 'maxQueue'],
    [[start, { fresh: 1 }], 'fresh'],
    [[start, { max: 1 }], '"max"'],
  ])('in createPool (%#)', (args, message) => {
    expect(thrownBy(() => createPool(...args))).toMatchObject(failure('argument', message));
  });

  it.each([
    [start, [1], 'work: expected a function'],
    [start, [() => {}, new AbortController().signal], '{ signal }'],
    [start, [() => {}, { signal: new AbortController() }], 'an AbortSignal'],
    [() => start().exports, [() => {}], 'a plug-in from `load`'],
  ])('in use (%#)', async (starter, args, message) => {
    await expect(createPool(starter).use(...args)).rejects.toMatchObject(failure('argument', message));
  });

  it('if `start` gives one plug-in twice', async () => {
    const plugin = start();
    const pool = createPool(() => plugin);
    const callers = Promise.all([pool.use(() => sleep(1)), pool.use(() => {})]);
    await expect(callers).rejects.toMatchObject(failure('argument', 'the same plug-in twice'));
  });
});
