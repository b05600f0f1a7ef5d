// What ends an asynchronous call from outside: its deadline, and `close`.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { failure } from '../host/support.js';
import { bothBindings, CONTRACT, gate, guestWith, hostWith, never, PLACES, rejectionOf } from './support.js';

const { load } = await bothBindings(CONTRACT);
const guest = await guestWith();

describe.each(PLACES)('$place', ({ worker }) => {
  const start = (functions = {}, options = {}, bytes = guest) =>
    load(bytes, hostWith(functions), { worker, ...options });

  describe('timeoutMs', () => {
    it.each(['resolve', 'reject'])(
      'ends a wait, and what the import later does (%s) is dropped',
      async (verb) => {
        const asked = gate();
        const { exports } = await start({ ask: asked.import }, { timeoutMs: 300 });
        const [running, queued] = [rejectionOf(exports.relay(1)), rejectionOf(exports.count(1))];
        expect(await running).toMatchObject(failure('timeout', 'relay: the guest ran for more than 300 ms'));
        (await asked.next())[verb](5);
        expect(await queued).toMatchObject(failure('poisoned'));
        expect((await rejectionOf(exports.count(1))).cause).toBe(await running);
      },
    );

    it('ends a guest that catches the error and spins, and one that waits during start-up', async () => {
      const { exports } = await start({ ask: never }, { timeoutMs: 200 });
      await expect(exports.askAndCatch()).rejects.toMatchObject(failure('timeout'));
      const more = '(func (export "_initialize") (call $tell (i32.const 1)))';
      await expect(
        start({ tell: never }, { timeoutMs: 50 }, await guestWith({ more })),
      ).rejects.toMatchObject(failure('timeout', 'start-up'));
    });

    it('ends a guest that catches every error while it computes', async () => {
      const { exports } = await start({ ask: () => 0 }, { timeoutMs: 50 });
      await expect(exports.askAndCatch()).rejects.toMatchObject(failure('timeout'));
    });

    it('does not count the time in the queue', async () => {
      const { exports } = await start({ ask: (ms) => sleep(ms, ms) }, { timeoutMs: 2000 });
      const calls = Array.from({ length: 11 }, () => exports.relay(200));
      expect(await Promise.all(calls)).toEqual(calls.map(() => 201));
    });

    // Only a timer can end these calls before their minute is up.
    it.each([
      ['computes', 'spin', {}],
      ['calls an import that answers at once', 'askForEver', { ask: () => 0 }],
      ['calls an import whose promise is settled', 'askForEver', { ask: async () => 0 }],
      ['catches what should have ended it', 'askAndCatch', { ask: never }],
    ])('lets timers run while a guest %s', async (_, name, functions) => {
      const plugin = await start(functions, { timeoutMs: 60_000 });
      sleep(20).then(() => plugin.close());
      await expect(plugin.exports[name]()).rejects.toMatchObject(failure('closed'));
    });

    it('lets timers run while an import works after a settled promise', async () => {
      let asked = 0;
      const ask = async () => {
        await null;
        for (const began = performance.now(); performance.now() < began + 2;);
        return asked++;
      };
      const plugin = await start({ ask }, { timeoutMs: 60_000 });
      const call = plugin.exports.askForEver();
      while (asked === 0) await sleep(1);
      plugin.close();
      await expect(call).rejects.toMatchObject(failure('closed'));
      expect(asked).toBeLessThan(100);
    });

    it('lets timers run between short calls that follow each other', async () => {
      const { exports } = await start({}, { timeoutMs: 60_000 });
      let hasFired = false;
      sleep(1).then(() => (hasFired = true));
      for (let calls = 0; calls < 20_000 && !hasFired; calls++) await exports.count(100_000);
      expect(hasFired).toBe(true);
    });
  });

  describe('close', () => {
    it.each([{}, { gas: 1e15 }])(
      'ends a guest that asks again after every error, under %o',
      async (limits) => {
        const asked = gate();
        const plugin = await start({ ask: asked.import }, limits);
        const call = rejectionOf(plugin.exports.retry());
        await asked.next();
        plugin.close();
        expect(await call).toMatchObject(failure('closed'));
      },
    );

    it('rejects the running call, the queued ones and later ones', async () => {
      const asked = gate();
      const plugin = await start({ ask: asked.import });
      const calls = [plugin.exports.relay(1), plugin.exports.count(1), plugin.exports.count('bad')].map(
        rejectionOf,
      );
      const { reject } = await asked.next();
      plugin.close();
      plugin.close();
      reject(new Error('dropped'));
      for (const error of await Promise.all([...calls, rejectionOf(plugin.exports.count(1))])) {
        expect(error).toMatchObject(failure('closed'));
      }
    });

    it.each([() => 1, never])('may be called by an import', async (answer) => {
      const plugin = await start({ ask: () => (plugin.close(), answer()) });
      await expect(plugin.exports.relay(1)).rejects.toMatchObject(failure('closed'));
    });
  });
});
