import { describe, expect, it, vi } from 'vitest';
import { Func, FunctionType, ImportObject, Instance, Module, Store } from 'gims';
import { assemble } from '../support/count-instructions.js';
import { thrownBy } from '../support/project.js';
import { HAS_WASM_3 } from '../support/wasm-features.js';
import { bindings, guest, HOSTS, SPIN } from './hosts.js';

/** 5 units a turn, and 2 more. */
const COUNTDOWN = '(loop (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))) (local.get $n)';

describe.each(HOSTS)('gas through %s', (_, start) => {
  it('is one unit an instruction, and a fresh budget for each call', async () => {
    const { run, gasUsed } = start(await guest(COUNTDOWN), { gas: 502 });
    for (const turns of [100, 1, 100]) {
      run(turns);
      expect(gasUsed()).toBe(5 * turns + 2);
    }
    expect(thrownBy(() => run(101))).toMatchObject({
      code: 'out-of-gas',
      message: expect.stringContaining('502 units of gas'),
    });
    expect(gasUsed()).toBe(502);
  });

  it('is exact beyond 32 bits, and takes the largest safe integer', async () => {
    const fill = '(memory.fill (i32.const 0) (i32.const 0) (i32.const 0x10000))';
    const { run, gasUsed } = start(await guest(COUNTDOWN.replace('(loop', `(loop ${fill}`), '(memory 1)'), {
      gas: Number.MAX_SAFE_INTEGER,
    });
    run(70_000);
    expect(gasUsed()).toBe(70_000 * (5 + 4 + 0x10000) + 2);
  });

  it('is paid before a bulk operation starts', async () => {
    const fill = '(memory.fill (i32.const 0) (i32.const 1) (local.get $n)) (i32.const 0)';
    const bytes = await guest(fill, '(memory 1)');
    expect(start(bytes, { gas: 1005 }).run(1000)).toBe(0);
    // Had it started, this length would trap.
    expect(thrownBy(() => start(bytes, { gas: 1005 }).run(-1)).code).toBe('out-of-gas');
  });

  it('counts the start function', async () => {
    const bytes = await guest('(i32.const 0)', '(func $start nop nop nop) (start $start)');
    expect(start(bytes, { gas: 3 }).gasUsed()).toBe(3);
    expect(thrownBy(() => start(bytes, { gas: 2 })).code).toBe('out-of-gas');
  });

  it.each([
    ['a spinning start function', '(i32.const 0)', `${SPIN} (start $spin)`],
    ['a loop by br_table', '(loop (br_table 0 0 (local.get $n))) (i32.const 0)', ''],
    ['tail calls', '(return_call $run (local.get $n))', ''],
    [
      'indirect tail calls',
      '(return_call_indirect (param i32) (result i32) (local.get $n) (i32.const 0))',
      '(table funcref (elem $run))',
    ],
    [
      'a tree of calls',
      '(call $tree (i32.const 34)) (i32.const 0)',
      `(func $tree (param i32) (br_if 0 (i32.eqz (local.get 0)))
        (call $tree (i32.sub (local.get 0) (i32.const 1))) (call $tree (i32.sub (local.get 0) (i32.const 1))))`,
    ],
    ['a loop of exceptions', 'loop try throw $e catch $e br 1 end end i32.const 0', '(tag $e)'],
    ['a spinning handler', 'try throw $e catch_all call $spin end i32.const 0', `(tag $e) ${SPIN}`],
  ])('stops %s', async (_, body, fields) => {
    const bytes = await guest(body, fields);
    expect(thrownBy(() => start(bytes, { gas: 10_000 }).run()).code).toBe('out-of-gas');
  });

  const handlers = ['try call $spin catch_all call $visit end'];
  if (HAS_WASM_3) handlers.push('block try_table (catch_all 0) call $spin end end call $visit');
  it.each(handlers)('cannot be caught by %s', async (handler) => {
    const bytes = await guest(`${handler} i32.const 0`, SPIN);
    const visit = vi.fn();
    expect(thrownBy(start(bytes, { gas: 1000 }, visit).run).code).toBe('out-of-gas');
    expect(thrownBy(start(bytes, { timeoutMs: 5 }, visit).run).code).toBe('timeout');
    expect(visit).not.toHaveBeenCalled();
  });

  it.each([
    ['the index that the counter will have', '(global.set 0 (i64.const 99))'],
    ['the local that will hold it', '(local.set 1 (i64.const 99))'],
    ['a function that will be added', '(drop (call 2 (i64.const -99) (i32.const 0)))'],
    ['the table that will be added', '(drop (table.get 0 (i32.const 0)))'],
  ])('refuses a module that uses %s', async (_, code) => {
    const bytes = await guest(`${code} (i32.const 0)`);
    expect(thrownBy(() => start(bytes, { gas: 10 }))).toMatchObject({
      code: 'compile',
      message: expect.stringContaining('not a valid WebAssembly module'),
    });
  });

  it("keeps the counter apart from the guest's globals, and from its imports", async () => {
    const own = `(global.set 0 (i64.const 0x7fffffffffff)) ${COUNTDOWN}`;
    const { run } = start(await guest(own, '(global (mut i64) (i64.const 0))'), { gas: 100 });
    expect(thrownBy(() => run(1000)).code).toBe('out-of-gas');
    const bytes = await guest('(i32.const 0)', '(import "gims:meter" "gas" (global (mut i64)))');
    expect(thrownBy(() => start(bytes, { gas: 100 })).code).toBe('link');
  });

  it.each([{ gas: 1000 }, { timeoutMs: 60_000 }, { maxMemoryBytes: 0 }])(
    "leaves a trap's stack its function names under %o",
    async (limits) => {
      const bytes = await guest(
        '(call $outer) (i32.const 0)',
        '(func $inner unreachable) (func $outer (call $inner))',
      );
      const { code, cause } = thrownBy(start(bytes, limits).run);
      expect(code).toBe('trap');
      expect((cause as Error).stack).toMatch(/at \$?inner .*\n.*at \$?outer .*\n.*at \$?run /);
    },
  );

  it('reports after a trap in a timed loop what version 0.1.0 did', async () => {
    const bytes = await guest(`(if (local.get $n) (then nop nop nop))
      (loop (if (i32.div_u (i32.const 9) (local.tee $n (i32.sub (local.get $n) (i32.const 1)))) (then (br 1))))
      (i32.const 0)`);
    const counts = [1, 2, 9].map((turns) => {
      const { run, gasUsed } = start(bytes, { timeoutMs: 60_000 });
      expect(thrownBy(() => run(turns))).toMatchObject({ code: 'trap' });
      return gasUsed();
    });
    expect(counts).toEqual([0, 11, 67]);
  });

  it('shows where it ran out', async () => {
    const { cause } = thrownBy(start(await guest('(call $spin) (i32.const 0)', SPIN), { gas: 1000 }).run);
    expect((cause as Error).stack).toMatch(/at \$?spin .*\n.*at \$?run /);
  });

  it('is not counted, and nothing is rewritten, with no limits', async () => {
    const bytes = await guest('(call $visit) (i32.const 0)');
    // A stack frame names its module by a hash of the bytes, and its place by an offset in them.
    const frames: (string | undefined)[] = [];
    const visit = () => void frames.push(/wasm:\/\/.*/.exec(new Error().stack!)?.[0]);
    const raw = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { visit } });
    (raw.exports.run as () => void)();
    for (const limits of [{}, { maxValueBytes: 1 }]) {
      const { run, gasUsed } = start(bytes, limits, visit);
      run();
      expect(gasUsed()).toBe(0);
    }
    start(bytes, { gas: 10 }, visit).run();
    expect(frames.map((frame) => frame === frames[0])).toEqual([true, true, true, false]);
  });

  it.each([{ gas: -1 }, { gas: 0.5 }, { gas: '5' }, { timeoutMs: NaN }, { timeout: 5 }])(
    'refuses the option %o',
    async (limits) => {
      const bytes = await guest('(i32.const 0)');
      expect(thrownBy(() => start(bytes, limits as never)).code).toBe('argument');
    },
  );
});

describe.each(HOSTS)('once an import has thrown, through %s', (_, start) => {
  const failure = new Error('from the host');

  it.each([{}, { gas: 1000 }, { timeoutMs: 60_000 }])('no other runs, under %o', async (limits) => {
    const bytes = await guest('try call $visit catch_all end try call $visit catch_all end i32.const 0');
    const visit = vi.fn(() => {
      throw failure;
    });
    expect(thrownBy(start(bytes, limits, visit).run)).toBe(failure);
    expect(visit).toHaveBeenCalledTimes(1);
  });

  it.each([{ gas: 100_000 }, { timeoutMs: 20 }])('%o still holds', async (limits) => {
    const bytes = await guest('try call $visit catch_all end call $spin i32.const 0', SPIN);
    const { run, gasUsed } = start(bytes, limits, () => {
      throw failure;
    });
    expect(thrownBy(run)).toBe(failure);
    expect(gasUsed()).toBeLessThan(2 ** 33);
  });
});

describe('gas in generated bindings', () => {
  const imports = { host: { visit() {} } };
  const echoing = (allocator: string, cleanUp: string, initializer = '') =>
    guest(
      '(i32.const 0)',
      `(memory (export "memory") 1) ${SPIN}
      (func (export "_initialize") ${initializer})
      (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) ${allocator} (i32.const 64))
      (func (export "cabi_post_echo") (param i32) ${cleanUp})
      (func (export "echo") (param i32 i32) (result i32)
        (i32.store (i32.const 0) (local.get 0)) (i32.store (i32.const 4) (local.get 1)) (i32.const 0))`,
    );

  it('counts the allocator and the clean-up as part of a call', async () => {
    const plugin = await bindings.load(await echoing('nop nop', 'nop'), imports, { gas: 100 });
    expect(plugin.exports.echo('hello')).toBe('hello');
    expect(plugin.gasUsed).toBe(3 + 7 + 1);
  });

  it('stops either, and poisons the plug-in', async () => {
    for (const bytes of [await echoing('call $spin', ''), await echoing('', 'call $spin')]) {
      const { exports } = await bindings.load(bytes, imports, { gas: 100 });
      expect(thrownBy(() => exports.echo('hello')).code).toBe('out-of-gas');
      expect(thrownBy(() => exports.run(0)).code).toBe('poisoned');
    }
  });

  it('stops _initialize', async () => {
    const loading = bindings.load(await echoing('', '', 'call $spin'), imports, { gas: 100 });
    await expect(loading).rejects.toMatchObject({ code: 'out-of-gas' });
  });

  it('gives each instance of a compiled module its own limits', async () => {
    const compiled = await bindings.compile(await guest(COUNTDOWN), { gas: 7 });
    const [small, large] = [undefined, { gas: 12 }].map((limits) =>
      bindings.loadSync(compiled, imports, limits),
    );
    large.exports.run(2);
    small.exports.run(1);
    expect([small.gasUsed, large.gasUsed]).toEqual([7, 12]);
    expect(thrownBy(() => small.exports.run(2)).code).toBe('out-of-gas');
  });

  it("rewrites the bytes that were checked, whatever becomes of the host's buffer", async () => {
    const bytes = await guest(COUNTDOWN);
    const compiled = await bindings.compile(bytes);
    bytes.fill(0);
    expect(bindings.loadSync(compiled, imports, { gas: 7 }).exports.run(1)).toBe(0);
  });

  it('refuses a module whose bytes it cannot see', async () => {
    const module = new WebAssembly.Module(await guest(COUNTDOWN));
    expect(thrownBy(() => bindings.loadSync(module, imports, { gas: 1 })).code).toBe('argument');
  });
});

describe('gas in a store', () => {
  const instantiate = (store: Store, bytes: Uint8Array, visit: Func) => {
    const imports = new ImportObject();
    imports.register('host', { visit });
    return new Instance(new Module(store, bytes), imports).exports.getFunction('run');
  };

  it('is one budget for a call that crosses instances', async () => {
    const store = new Store({ gas: 100 });
    const callee = new Module(store, await assemble('(module (func (export "work") nop nop nop))'));
    const work = new Instance(callee).exports.getFunction('work');
    const run = instantiate(store, await guest(COUNTDOWN.replace('(loop', '(loop call $visit')), work);
    run.call(10);
    expect(store.gasUsed).toBe(10 * (5 + 1 + 3) + 2);
    expect(thrownBy(() => run.call(11)).code).toBe('out-of-gas');
    expect(run.call(10)).toBe(0);
  });

  it('stops large functions that return one after another, at the first that overdraws', async () => {
    const bytes = await assemble(`(module (global $returns (export "returns") (mut i32) (i32.const 0))
      (func $run (export "run") (param $n i32)
        (if (local.get $n) (then (call $run (i32.sub (local.get $n) (i32.const 1)))))
        ${'nop '.repeat(10_000)}
        (global.set $returns (i32.add (global.get $returns) (i32.const 1)))))`);
    const { exports } = new Instance(new Module(new Store({ gas: 55_000 }), bytes));
    expect(thrownBy(() => exports.getFunction('run').call(100)).code).toBe('out-of-gas');
    expect(exports.getGlobal('returns').value).toBe(5);
  });

  it('refuses a module that imports the counter, before it sees what the host supplies', async () => {
    const bytes = await assemble('(module (import "gims:meter" "gas" (global (mut i64))))');
    expect(thrownBy(() => new Module(new Store({ gas: 100 }), bytes))).toMatchObject({
      code: 'link',
      message: expect.stringContaining('"gims:meter", which is reserved'),
    });
  });

  it.each([
    ['with code', '(func (export "gims:meter/swap") (param f64) (result f64) (f64.const 0))'],
    ['of an import', '(export "gims:meter/start" (func $visit))'],
  ])("refuses an export %s that could pass for the meter's", async (_, fields) => {
    const bytes = await guest('(i32.const 0)', fields);
    expect(thrownBy(() => bindings.loadSync(bytes, { host: { visit() {} } }, { gas: 100 }))).toMatchObject({
      code: 'link',
      message: expect.stringContaining('"gims:meter", which is reserved'),
    });
  });

  it('is not renewed for an import that calls back, even if it catches the error', async () => {
    const store = new Store({ gas: 1000 });
    const codes: unknown[] = [];
    // The second call back would need only a few units.
    const callBack = () => void codes.push(thrownBy(() => run.call(codes.length + 1)).code);
    const body = `block block block (br_table 0 1 2 (local.get $n))
      end call $visit call $visit br 1 end call $spin end i32.const 0`;
    const bytes = await guest(body, SPIN);
    const run = instantiate(store, bytes, new Func(store, new FunctionType([], []), callBack));
    expect(thrownBy(() => run.call(0)).code).toBe('out-of-gas');
    expect(codes).toEqual(['out-of-gas', 'out-of-gas']);
  });
});
