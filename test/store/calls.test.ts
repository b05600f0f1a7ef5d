import { Func, FunctionType, ImportObject, Instance, Module, Store, Trap, Value } from 'gims';
import { describe, expect, it, vi } from 'vitest';
import { thrownBy } from '../support/project.js';
import { ADD_ONE, instantiate, SAMPLE } from './modules.js';

const store = new Store();
const sample = () => new Instance(new Module(store, SAMPLE)).exports;
const BINARY = new FunctionType(['i32', 'i32'], ['i32']);

describe('calls to a guest', () => {
  it.each([
    ['i32', -(2 ** 31), -(2 ** 31)],
    ['i32', 2 ** 32 - 1, -1],
    ['i32', Value.I32(5), 5],
    ['i64', -(2n ** 63n), -(2n ** 63n)],
    ['i64', 2n ** 64n - 1n, -1n],
    ['i64', Number.MAX_SAFE_INTEGER, 2n ** 53n - 1n],
    ['f32', 0.1, Math.fround(0.1)],
    ['f32', 3.4028234663852886e38, 3.4028234663852886e38],
    ['f32', -Infinity, -Infinity],
    ['f32', NaN, NaN],
    ['f64', -0, -0],
  ])('passes an %s of %s', (name, given, returned) => {
    expect(sample().getFunction(name).call(given)).toBe(returned);
  });

  it.each([
    ['i32', [2 ** 32, -(2 ** 31) - 1, 1.5, NaN, 1n, '1', true, null, undefined, {}, Value.I64(1)]],
    ['i64', [2n ** 64n, -(2n ** 63n) - 1n, 2 ** 53, 0.5, '1', Value.I32(1)]],
    ['f32', [1e39, 1n, '1', Value.F64(1)]],
    ['f64', [1n, '1', null]],
  ])('never wraps or converts a bad %s', (name, values) => {
    const { call } = sample().getFunction(name);
    for (const value of values) {
      const error = thrownBy(() => call(value));
      expect(error.code).toBe('argument');
      expect(error.message).toContain(`argument 1 of "${name}": expected an ${name}`);
    }
  });

  it.each([0, 1, 2, 3, 4, 5, 20])('checks and forwards %i arguments, in both directions', async (count) => {
    const args = Array.from({ length: count }, (_, index) => index + 1);
    const type = `(param ${'i32 '.repeat(count)}) (result i32)`;
    const host = vi.fn(() => 9);
    const { exports } = await instantiate(
      `(import "env" "host" (func ${type}))
       (func (export "run") ${type} ${args.map((n) => `local.get ${n - 1}`).join(' ')} call 0)`,
      { host },
    );
    const { call } = exports.getFunction('run');
    expect(call(...args)).toBe(9);
    expect(() => call(...args, 0)).toThrow(
      new RegExp(`"run" takes ${count} arguments?, but was given ${count + 1}`),
    );
    for (const n of args) expect(() => call(...args.with(n - 1, 0.5))).toThrow(`argument ${n} of "run"`);
    expect(host.mock.calls).toEqual([args]);
  });

  it('returns nothing, or an array of several results', () => {
    expect(sample().getFunction('bump').call()).toBeUndefined();
    expect(sample().getFunction('swap').call(1, 2n)).toEqual([2n, 1]);
  });

  it('narrows a function after one check of its signature', () => {
    const sum = sample().getFunction('sum');
    expect(sum.typed(['i32', 'i32'], ['i32'])(5, 37)).toBe(42);
    expect(() => sum.typed(['i32'], ['i64'])).toThrow(
      '"sum" has the type (i32, i32) -> i32, not (i32) -> i64',
    );
  });

  it('stays callable after a trap or a stack overflow', async () => {
    const { exports } = await instantiate(`
      (func (export "fail") unreachable) (func $deep (export "deep") call $deep)
      (func (export "one") (result i32) i32.const 1)`);
    for (const name of ['fail', 'deep']) {
      expect(thrownBy(() => exports.getFunction(name).call())).toMatchObject({ code: 'trap' });
      expect(exports.getFunction('one').call()).toBe(1);
    }
  });

  it('explains a signature that JavaScript cannot call', async () => {
    const { exports } = await instantiate('(func (export "wide") (result v128) v128.const i64x2 0 0)');
    expect(() => exports.getFunction('wide').call()).toThrow('only another module can pass or receive');
  });
});

describe('calls to the host', () => {
  const addOne = (sum) =>
    new Instance(new Module(store, ADD_ONE), new ImportObject().register('env', { sum })).exports.getFunction(
      'add1',
    );

  it('takes a closure, which the host can call too', () => {
    const sum = new Func(store, BINARY, (a, b) => a + b);
    expect(addOne(sum).call(42)).toBe(43);
    expect(sum.call(1, 2)).toBe(3);
  });

  it('calls a plain function with its namespace as `this`', async () => {
    const env = {
      other: () => 4,
      host() {
        return this.other();
      },
    };
    const { exports } = await instantiate('(func (export "f") (import "env" "host") (result i32))', env);
    expect(exports.getFunction('f').call()).toBe(4);
  });

  it('gives a function with an environment its data and the memory of each caller', async () => {
    const seen: string[] = [];
    const read = Func.withEnv(store, new FunctionType([], []), seen, ({ data, memory }) => {
      data.push(memory.readCString(0));
    });
    const text = (rest) => `(func (export "f") (import "env" "read")) ${rest}`;
    for (const word of ['one', 'two']) {
      const guest = await instantiate(text(`(memory (export "m") 1) (data (i32.const 0) "${word}")`), {
        read,
      });
      guest.exports.getFunction('f').call();
    }
    expect(seen).toEqual(['one', 'two']);
    const bare = await instantiate(text(''), { read });
    expect(() => bare.exports.getFunction('f').call()).toThrow('the calling instance has no memory');
  });

  it('checks what the host returns', async () => {
    expect(() => addOne(() => 2 ** 40).call(1)).toThrow(
      'the result of the import "env.sum": expected an i32',
    );
    expect(() => addOne(async () => 1).call(1)).toThrow('got a promise');
    let results: unknown = [1, 2n];
    const { exports } = await instantiate('(func (export "f") (import "env" "two") (result i32 i64))', {
      two: () => results,
    });
    expect(exports.getFunction('f').call()).toEqual([1, 2n]);
    results = [1];
    expect(() => exports.getFunction('f').call()).toThrow('expected an array of 2 values');
  });

  it('carries any host value as an externref', async () => {
    const { exports } = await instantiate(
      '(func (export "same") (param externref) (result externref) local.get 0)',
    );
    for (const value of [new Map(), 'text', null, undefined, 1n]) {
      expect(exports.getFunction('same').call(value)).toBe(value);
      expect(exports.getFunction('same').call(Value.ExternRef(value))).toBe(value);
    }
  });

  it.each([new Trap('stop'), new TypeError('mine'), new RangeError('mine'), undefined])(
    'hands the caller the very %s that was thrown',
    (error) => {
      const { call } = addOne(() => {
        throw error;
      });
      expect(thrownBy(() => call(1))).toBe(error);
    },
  );

  it('lets an import call back, and recover from a failure there', async () => {
    const instance = await instantiate(
      `(func (export "outer") (import "env" "outer") (result i32)) (func (export "inner") (import "env" "inner"))
       (func (export "two") (result i32) i32.const 2)`,
      {
        inner() {
          throw new Trap('inner');
        },
        outer() {
          expect(() => instance.exports.getFunction('inner').call()).toThrow('inner');
          return instance.exports.getFunction('two').call();
        },
      },
    );
    expect(instance.exports.getFunction('outer').call()).toBe(2);
  });
});

describe('limits of a store', () => {
  const COUNTER = `(func (export "count") (param i32)
    (loop (br_if 0 (local.tee 0 (i32.sub (local.get 0) (i32.const 1))))))`;

  it('refuses a misspelt or bad limit', () => {
    expect(() => new Store({ gass: 1 })).toThrow('unknown option "gass"');
    expect(() => new Store({ gas: -1 })).toThrow('gas: expected a whole number');
  });

  it('gives each call its own gas, and reports what it used', async () => {
    const limited = new Store({ gas: 1000 });
    const { call } = (await instantiate(COUNTER, {}, limited)).exports.getFunction('count');
    call(100);
    const used = limited.gasUsed;
    expect(thrownBy(() => call(1000)).code).toBe('out-of-gas');
    call(101);
    expect(limited.gasUsed - used).toBe(5);
  });

  it('bounds a start function', async () => {
    const starting = instantiate('(func $spin (loop (br 0))) (start $spin)', {}, new Store({ gas: 1000 }));
    await expect(starting).rejects.toMatchObject({ code: 'out-of-gas' });
  });

  it('charges other instances and calls back to the outermost call', async () => {
    const limited = new Store({ gas: 1000 });
    const count = (await instantiate(COUNTER, {}, limited)).exports.getFunction('count');
    for (const env of [{ count }, { count: (times) => count.call(times) }]) {
      const { exports } = await instantiate(
        `(import "env" "count" (func (param i32)))
         (func (export "twice") (param i32) (call 0 (local.get 0)) (call 0 (local.get 0)))`,
        env,
        limited,
      );
      exports.getFunction('twice').call(90);
      expect(thrownBy(() => exports.getFunction('twice').call(150)).code).toBe('out-of-gas');
    }
  });

  it("keeps a function under its own store's limits when another store imports it", async () => {
    const count = (await instantiate(COUNTER, {}, new Store({ gas: 1000 }))).exports.getFunction('count');
    const { exports } = await instantiate('(func (export "f") (import "env" "count") (param i32))', {
      count,
    });
    for (let round = 0; round < 3; round++) exports.getFunction('f').call(150);
    expect(thrownBy(() => exports.getFunction('f').call(1000)).code).toBe('out-of-gas');
  });

  it('bounds what the host grows and reads', () => {
    const { memory } = new Instance(
      new Module(new Store({ maxMemoryBytes: 2 << 16, maxValueBytes: 5 }), SAMPLE),
    );
    expect(memory.grow(1)).toBe(1);
    expect(thrownBy(() => memory.grow(1)).code).toBe('limit');
    expect(memory.readString(16, 5)).toBe('Hello');
    expect(thrownBy(() => memory.readCString(16)).code).toBe('limit');
    expect(thrownBy(() => new Module(new Store({ maxMemoryBytes: 100 }), SAMPLE)).code).toBe('limit');
  });
});
