import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { GimsError } from 'gims';
import { describe, expect, it } from 'vitest';
import { failure, HEAP, moduleOf } from '../host/support.js';
import { thrownBy } from '../support/project.js';
import {
  bothBindings,
  CAN_SUSPEND,
  CONTRACT,
  gate,
  guestWith,
  hostWith,
  PLACES,
  rejectionOf,
} from './support.js';

const { load, compile, sync } = await bothBindings(CONTRACT);
const guest = await guestWith();

describe.each(PLACES)('$place', ({ worker }) => {
  const start = (functions = {}, options = {}, bytes = guest) =>
    load(bytes, hostWith(functions), { worker, ...options });

  describe('an import', () => {
    it('may give its value, a promise or any thenable', async () => {
      const answers = [10, sleep(5, 20), { then: (resolve) => resolve(30) }];
      const { exports } = await start({ ask: (index) => answers[index] });
      expect([await exports.relay(0), await exports.relay(1), await exports.relay(2)]).toEqual([11, 21, 31]);
    });

    it('is waited for although it has no result', async () => {
      const heard = [];
      const { exports } = await start({ tell: async (news) => heard.push(await sleep(5, news)) });
      expect([await exports.announce(7), heard]).toEqual([undefined, [7]]);
    });

    it.each([
      [
        'throws',
        (error) => () => {
          throw error;
        },
      ],
      ['rejects', (error) => () => Promise.reject(error)],
    ])('that %s fails the call with that very value, and poisons the plug-in', async (_, failing) => {
      for (const thrown of [new (class Mine extends Error {})('no'), { notAnError: () => {} }, undefined]) {
        const { exports } = await start({ ask: failing(thrown) });
        expect(await rejectionOf(exports.relay(1))).toBe(thrown);
        const poisoned = await rejectionOf(exports.count(1));
        expect([poisoned.code, poisoned.cause === thrown]).toEqual(['poisoned', true]);
      }
    });

    it('has its answer checked once it has come', async () => {
      const { exports } = await start({ ask: async () => 'ten' });
      await expect(exports.relay(1)).rejects.toMatchObject(
        failure('argument', 'host.ask: result: expected u32'),
      );
    });

    it('gets `reentry` from its own plug-in before its first await', async () => {
      const plugin = await start({
        ask: async () => ((await rejectionOf(plugin.exports.count(1))).code === 'reentry' ? 1 : 0),
      });
      expect(await plugin.exports.relay(0)).toBe(2);
    });

    it('has a later call of its own plug-in queued behind the running one', async () => {
      let inner;
      const ask = async () => {
        await null;
        inner = plugin.exports.count(3);
        return 0;
      };
      const plugin = await start({ ask });
      expect([await plugin.exports.relay(0), await inner]).toEqual([1, 3]);
    });

    it('that then waits for that call ends in `timeout`', async () => {
      const plugin = await start(
        { ask: () => sleep(1).then(() => plugin.exports.count(3)) },
        { timeoutMs: 200 },
      );
      await expect(plugin.exports.relay(0)).rejects.toMatchObject(failure('timeout'));
    });

    it('may call another plug-in', async () => {
      const inner = await start();
      const outer = await start({ ask: inner.exports.relay });
      expect(await outer.exports.relay(5)).toBe(12);
    });

    it('can be waited for during `_initialize` and a clean-up', async () => {
      const heard = [];
      const more = `(func (export "_initialize") (call $tell (i32.const 1)))
        (func (export "cabi_post_count") (param i32) (call $tell (local.get 0)))`;
      const tell = async (news) => heard.push(await sleep(1, news));
      const { exports } = await start({ tell }, {}, await guestWith({ more }));
      expect([[...heard], await exports.count(5), heard]).toEqual([[1], 5, [1, 5]]);
    });

    it.each([
      ['its start function', { more: '(func $start (call $tell (i32.const 1))) (start $start)' }],
      ['cabi_realloc', { heap: HEAP.replace('(local $at i32)', '$& (call $tell (i32.const 1))') }],
    ])('that the guest calls from %s can answer at once, and wait only in a worker', async (where, parts) => {
      const bytes = await guestWith(parts);
      const echo = async (tell) => (await start({ tell }, { timeoutMs: 60_000 }, bytes)).exports.echo([1]);
      expect(await echo(() => {})).toEqual(Uint8Array.of(1));
      const waiting = echo(async () => {});
      if (worker) expect(await waiting).toEqual(Uint8Array.of(1));
      else
        await expect(waiting).rejects.toMatchObject(
          failure('argument', new RegExp(`host.tell.*${where}.*worker: true`)),
        );
    });
  });

  describe('calls', () => {
    it('run one at a time, in order', async () => {
      const asked = gate();
      const { exports } = await start({ ask: asked.import });
      const ended = [];
      const calls = [exports.relay(1), exports.count(2), exports.relay(3)];
      calls.forEach((call, index) => call.then(() => ended.push(index)));
      const first = await asked.next();
      await sleep(10);
      expect(ended).toEqual([]);
      first.resolve(100);
      (await asked.next()).resolve(300);
      expect([await Promise.all(calls), ended]).toEqual([
        [101, 2, 301],
        [0, 1, 2],
      ]);
    });

    it("show each import its own caller's AsyncLocalStorage, also after a wait in the queue", async () => {
      const user = new AsyncLocalStorage();
      const { exports } = await start({ ask: async () => user.getStore() });
      const calls = [10, 20, 30].map((id) => user.run(id, () => exports.relay(0)));
      expect(await Promise.all(calls)).toEqual([11, 21, 31]);
    });

    it('have their arguments checked and copied when their turn comes', async () => {
      const asked = gate();
      const { exports } = await start({ ask: asked.import });
      const [early, late] = [[1], ['bad']];
      const calls = [exports.echo(early), exports.relay(0), exports.echo(late)];
      early[0] = late[0] = 2;
      (await asked.next()).resolve(0);
      expect(await Promise.all(calls)).toEqual([Uint8Array.of(1), 1, Uint8Array.of(2)]);
    });

    it('reject, and never throw, for a bad argument, which leaves the plug-in usable', async () => {
      const { exports } = await start();
      const refused = exports.echoPoints([{ x: 1 }, { x: '2' }]);
      await expect(refused).rejects.toMatchObject(
        failure('argument', 'echoPoints: points[1].x: expected a number'),
      );
      await expect(exports.relay(Promise.reject(new Error('dropped')))).rejects.toMatchObject(
        failure('argument', 'a promise'),
      );
      expect([await exports.relay(1), exports.absent]).toEqual([3, undefined]);
    });

    it('take what synchronous ones take: getters, proxies, extra members and views', async () => {
      class Point {
        cycle = this;
        method = () => {};
        get x() {
          return -0;
        }
      }
      const { exports } = await start();
      const points = new Proxy([new Point(), { x: NaN, label: null }], {});
      expect(await exports.echoPoints(points)).toEqual([
        { x: -0, label: undefined },
        { x: NaN, label: undefined },
      ]);
      const shared = new Uint8Array(new SharedArrayBuffer(4)).fill(9);
      const echoed = exports.echo(shared);
      shared.fill(0);
      expect(await echoed).toEqual(Uint8Array.of(9, 9, 9, 9));
      expect(await exports.echo(Buffer.from('abc').subarray(1))).toEqual(Uint8Array.of(98, 99));
    });

    it.each([0, 2 ** 18 - 40, 2 ** 18, 5_000_003])('carry %i bytes each way', async (length) => {
      const data = Buffer.alloc(length, 'a pattern of 23 letters');
      const text = `\ufeff${'\u0001é🦀'.repeat(length / 8)}`;
      const { exports } = await start({ fetch: async () => data, text: async () => text });
      expect([data.equals(await exports.download('')), data.equals(await exports.echo(data))]).toEqual([
        true,
        true,
      ]);
      expect((await exports.readText()) === text).toBe(true);
    });

    it('of many plug-ins wait at once, and share nothing', async () => {
      const asked = gate();
      const compiled = await compile(guest, { worker, timeoutMs: 60_000 });
      const numbers = Array.from({ length: worker ? 4 : 300 }, (_, index) => index);
      const plugins = await Promise.all(numbers.map(() => load(compiled, hostWith({ fetch: asked.import }))));
      const calls = plugins.map(({ exports }, index) => exports.download(String(index)));
      const waiting = await Promise.all(numbers.map(asked.next));
      for (const { args, resolve } of waiting.reverse()) resolve(Buffer.from(args[0]));
      expect((await Promise.all(calls)).map((bytes) => Number(Buffer.from(bytes)))).toEqual(numbers);
      expect(plugins[0].memory === undefined).toBe(worker);
    });
  });

  describe('beside synchronous bindings', () => {
    const boom = new Error('boom');
    const ask = (question) => {
      if (question === 13) throw boom;
      return question;
    };
    const outcome = ({ name, code, message, cause }) => ({ name, code, message, cause: cause?.constructor });

    it.each([
      ['crash', [], { gas: 1e6 }],
      ['spin', [], { gas: 1e6 }],
      ['relay', [13], { gas: 1e6 }],
      ['askForEver', [], { gas: 1000, timeoutMs: 60_000 }],
      ['echo', [new Uint8Array(1 << 20)], { maxMemoryBytes: 1 << 17 }],
      ['echo', [new Uint8Array(1000)], { maxValueBytes: 100 }],
    ])('%s fails with the same error and gas (%#)', async (name, args, limits) => {
      const expected = sync.loadSync(guest, hostWith({ ask }), limits);
      const error = thrownBy(() => expected.exports[name](...args));
      const plugin = await start({ ask: async (question) => ask(question) }, limits);
      const actual = await rejectionOf(plugin.exports[name](...args));
      expect([outcome(actual), plugin.gasUsed]).toEqual([outcome(error), expected.gasUsed]);
      expect(actual === boom || actual instanceof GimsError).toBe(true);
    });

    it("a trap keeps the guest's frames", async () => {
      const { cause } = await rejectionOf((await start()).exports.crash());
      expect(cause.stack).toMatch(/unreachable\n +at .*wasm/);
    });

    it.each([{ gas: 1e10 }, { timeoutMs: 60_000 }])(
      'each call uses the same gas under %j',
      async (limits) => {
        const expected = sync.loadSync(guest, hostWith({ ask }), limits);
        const plugin = await start({ ask: async (question) => question }, limits);
        const calls = [
          ['count', 50_000_000],
          ['relay', 1],
          ['echo', [1, 2]],
        ];
        const used = calls.map(([name, value]) => plugin.exports[name](value).then(() => plugin.gasUsed));
        expect(await Promise.all(used)).toEqual(
          calls.map(([name, value]) => (expected.exports[name](value), expected.gasUsed)),
        );
      },
    );

    it('a module that does not fit is the same `link` error', async () => {
      const stranger = await moduleOf('(import "host" "other" (func))');
      const { message } = thrownBy(() => sync.loadSync(stranger, hostWith()));
      await expect(start({}, {}, stranger)).rejects.toMatchObject({ code: 'link', message });
      await expect(start({ ask: 1 })).rejects.toMatchObject(failure('link', 'imports.host.ask'));
    });

    it('what either `compile` gave, and a bare module, will do', async () => {
      for (const source of [await sync.compile(guest), new WebAssembly.Module(guest)]) {
        expect(await (await start({}, {}, source)).exports.relay(2)).toBe(5);
      }
    });
  });
});

describe('where a guest runs', () => {
  it('is the calling thread, unless the engine cannot suspend', async () => {
    expect((await load(guest, hostWith())).memory !== undefined).toBe(CAN_SUSPEND);
    const forbidden = load(guest, hostWith(), { worker: false });
    if (CAN_SUSPEND) await forbidden;
    else await expect(forbidden).rejects.toMatchObject(failure('argument', /worker: false.*Node 24/));
  });

  it.each([
    [{ worker: 'yes' }, 'worker: expected true or false'],
    [{ workerUrl: 1 }, 'workerUrl: expected a URL or a path'],
    [{ workers: true }, /unknown option "workers".*worker, workerUrl/],
  ])('is not chosen by %j', async (options, message) => {
    await expect(load(guest, hostWith(), options)).rejects.toMatchObject(failure('argument', message));
  });
});

describe('a contract with globals and memories', async () => {
  const bindings = await bothBindings(`
imports: { env: { base: { global: i32 }, heap: { memory: { min: 1 } }, ask: { result: i64 } } }
exports: { total: { global: i64, mutable: true }, run: {} }`);
  const bytes = await moduleOf(`(import "env" "base" (global i32)) (import "env" "heap" (memory 1))
    (import "env" "ask" (func $ask (result i64))) (global $total (export "total") (mut i64) (i64.const 0))
    (func (export "run") (global.set $total (call $ask)))`);
  const env = { base: 1, heap: new WebAssembly.Memory({ initial: 1 }), ask: async () => 5n };

  it('is refused a worker, by their names', async () => {
    await expect(bindings.load(bytes, { env }, { worker: true })).rejects.toMatchObject(
      failure('argument', 'the global "base", the memory "heap", the global "total"'),
    );
  });

  if (CAN_SUSPEND) {
    it('runs on the calling thread', async () => {
      const { exports } = await bindings.load(bytes, { env });
      await exports.run();
      expect(exports.total.value).toBe(5n);
    });
  }
});
