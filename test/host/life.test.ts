import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, moduleOf } from './support.js';

const { compile, load, loadSync } = await bindingsOf(`
imports:
  env:
    ask: { result: u8 }
exports:
  count: { result: u32 }
  relay: { result: u32 }
  swallow: { result: u32 }
  crash: {}
  recurse: {}
  raise: {}
  spin: {}
  pester: {}
  grow: { params: { pages: u32 }, result: i32 }
`);

const BODY = `
  (import "env" "ask" (func $ask (result i32)))
  (memory (export "memory") 1)
  (tag $own)
  (global $count (mut i32) (i32.const 0))
  (func $count (export "count") (result i32)
    (global.set $count (i32.add (global.get $count) (i32.const 1)))
    (global.get $count))
  (func (export "relay") (result i32) (call $ask))
  (func (export "swallow") (result i32)
    (try (do (drop (call $ask))) (catch_all))
    (try (do (drop (call $ask))) (catch_all))
    (i32.const 1))
  (func $crash (export "crash") (unreachable))
  (func $recurse (export "recurse") (call $recurse))
  (func (export "raise") (throw $own))
  (func $spin (export "spin") (loop (br 0)))
  (func (export "pester") (loop (try (do (drop (call $ask))) (catch_all)) (br 0)))
  (func (export "grow") (param i32) (result i32) (memory.grow (local.get 0)))`;

const guest = await moduleOf(BODY);
const quiet = { env: { ask: () => 1 } };

describe.each([[{}], [{ gas: 1e9 }], [{ timeoutMs: 60_000 }]])('with the options %j', (options) => {
  const start = (ask: () => unknown = () => 1) => loadSync(guest, { env: { ask } }, options);

  it.each([
    ['crash', 'crash: the guest trapped: unreachable'],
    ['recurse', 'stack'],
    ['raise', 'it threw an exception'],
  ])('%s is a trap, which poisons', (name, message) => {
    const { exports } = start();
    const trap = thrownBy(exports[name]);
    expect(trap).toMatchObject(failure('trap', message));
    expect(thrownBy(exports.count)).toMatchObject({ ...failure('poisoned'), cause: trap });
  });

  it.each([[new Error('mine')], ['a string'], [undefined], [new WebAssembly.RuntimeError('not the guest')]])(
    "an import's %s reaches the caller as it is, even if the guest catches it",
    (error) => {
      for (const name of ['relay', 'swallow']) {
        let calls = 0;
        const { exports } = start(() => {
          calls++;
          throw error;
        });
        expect(thrownBy(exports[name])).toBe(error);
        expect(calls).toBe(1);
        expect(thrownBy(exports.count)).toMatchObject(failure('poisoned'));
      }
    },
  );

  it("an import's bad result is an argument error, which poisons", () => {
    const { exports } = start(() => Promise.resolve(1));
    expect(thrownBy(exports.relay)).toMatchObject(failure('argument', /^env\.ask: result: .* got a promise/));
    expect(thrownBy(exports.count)).toMatchObject(failure('poisoned'));
  });

  it('an import cannot call back in, and the plug-in lives if it catches that', () => {
    let refusal;
    const plugin = start(() => {
      refusal = thrownBy(plugin.exports.count);
      return 7;
    });
    expect(plugin.exports.relay()).toBe(7);
    expect(refusal).toMatchObject(failure('reentry'));
    expect(plugin.exports.count()).toBe(1);

    const careless = start(() => careless.exports.count());
    expect(thrownBy(careless.exports.relay)).toMatchObject(failure('reentry'));
    expect(thrownBy(careless.exports.count)).toMatchObject(failure('poisoned'));
  });

  it('an import may call another plug-in', () => {
    const other = start();
    expect(start(other.exports.count).exports.relay()).toBe(1);
  });

  it('close() can be called twice, and from an import', () => {
    const plugin = start();
    plugin.close();
    plugin[Symbol.dispose]();
    expect(thrownBy(plugin.exports.count)).toMatchObject(failure('closed'));
    expect(thrownBy(() => plugin.memory)).toMatchObject(failure('closed'));

    let calls = 0;
    const closing = start(() => (closing.close(), ++calls));
    expect(thrownBy(closing.exports.swallow)).toMatchObject(failure('closed'));
    expect(calls).toBe(1);
  });

  it('instances of one compiled module share nothing', async () => {
    const compiled = await compile(guest, options);
    const [first, second] = [await load(compiled, quiet), loadSync(compiled, quiet)];
    expect([first.exports.count(), first.exports.count(), second.exports.count()]).toEqual([1, 2, 1]);
    expect(first.memory).not.toBe(second.memory);
    thrownBy(first.exports.crash);
    expect(second.exports.count()).toBe(2);
  });
});

it('an import is called with its module as `this`', () => {
  class Env {
    #answer = 42;
    ask() {
      return this.#answer;
    }
  }
  expect(loadSync(guest, { env: new Env() }).exports.relay()).toBe(42);
});

it('a module of imports can be a proxy that answers to every name', () => {
  expect(loadSync(guest, { env: new Proxy({}, { get: () => () => 5 }) }).exports.relay()).toBe(5);
});

describe('start-up', () => {
  it('runs the start function and then _initialize, once', async () => {
    const module = await moduleOf(BODY, '(func $up (export "_initialize") (drop (call $count))) (start $up)');
    expect((await load(module, quiet)).exports.count()).toBe(3);
  });

  it.each(['(start $crash)', '(export "_initialize" (func $crash))'])(
    'reports a trap in %s',
    async (field) => {
      await expect(load(await moduleOf(BODY, field), quiet)).rejects.toMatchObject(
        failure('trap', 'start-up'),
      );
    },
  );

  it.each(['(start $spin)', '(export "_initialize" (func $spin))'])('bounds %s', async (field) => {
    const module = await moduleOf(BODY, field);
    await expect(load(module, quiet, { gas: 1000 })).rejects.toMatchObject(failure('out-of-gas'));
    expect(thrownBy(() => loadSync(module, quiet, { timeoutMs: 10 }))).toMatchObject(failure('timeout'));
  });
});

describe('limits', () => {
  it('gas is for each call, and gasUsed is the last one’s', () => {
    const plugin = loadSync(guest, quiet, { gas: 20 });
    plugin.exports.count();
    const { gasUsed } = plugin;
    expect(gasUsed).toBeGreaterThan(0);
    for (let call = 0; call < 100; call++) plugin.exports.count();
    expect(plugin.gasUsed).toBe(gasUsed);
    expect(thrownBy(plugin.exports.spin)).toMatchObject(failure('out-of-gas', 'spin: '));
    expect(plugin.gasUsed).toBe(20);
    expect(thrownBy(plugin.exports.count)).toMatchObject(failure('poisoned'));
  });

  it.each(['spin', 'pester'])('timeoutMs stops %s', (name) => {
    const { exports } = loadSync(guest, quiet, { timeoutMs: 20 });
    expect(thrownBy(exports[name])).toMatchObject(failure('timeout'));
    expect(thrownBy(exports.count)).toMatchObject(failure('poisoned'));
  });

  it('maxMemoryBytes fails growth, and refuses a larger start', async () => {
    const { exports } = loadSync(guest, quiet, { maxMemoryBytes: 2 << 16 });
    expect([exports.grow(2), exports.grow(1), exports.grow(1)]).toEqual([-1, 1, -1]);
    await expect(compile(guest, { maxMemoryBytes: 100 })).rejects.toMatchObject(failure('limit'));
  });

  it('those given to compile apply at load, unless load gives others', async () => {
    const compiled = await compile(guest, { gas: 1 });
    expect(thrownBy(loadSync(compiled, quiet, { gas: undefined }).exports.count)).toMatchObject(
      failure('out-of-gas'),
    );
    expect(loadSync(compiled, quiet, { gas: 100 }).exports.count()).toBe(1);
  });

  it.each([
    [{ gass: 1 }, 'unknown option "gass"'],
    [{ gas: -1 }, 'gas: expected a whole number'],
    [{ timeoutMs: '5' }, 'timeoutMs: expected a whole number'],
    [{ wasi: true }, 'wasi: expected `new Wasi()`'],
    [5, 'options: expected an object'],
  ])('%j is refused', async (options, message) => {
    await expect(load(guest, quiet, options)).rejects.toMatchObject(failure('argument', message));
  });
});
