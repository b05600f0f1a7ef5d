// Components written by hand, whose core instances must behave as if each had been instantiated by itself.
import { components } from 'gims/components';
import { createPool } from 'gims/pool';
import { beforeAll, describe, expect, it } from 'vitest';
import { failure } from '../../host/support.js';
import { thrownBy } from '../../support/project.js';
import { featureModules, HAS_WASM_3 } from '../../support/wasm-features.js';
import { componentOf, generateWorld, HEAP, importFrom, loaderOf, RUN } from './support.js';

let load: Awaited<ReturnType<typeof loaderOf>>;
beforeAll(async () => {
  load = await loaderOf('export run: func() -> u32;');
});

const run = async (fields: string, options = {}) => (await load(fields + RUN, {}, options)).exports.run();

/** Moves everything of the next module to another index, where an item of another type stood. */
const PADDING = `
  (core module $Padding
    ${'(type (func (param f64 f64 f64))) (global f32 (f32.const 1)) (tag (param f32)) (elem externref) (data "")'.repeat(70)}
    ${'(table 0 externref) (func (param f32) unreachable)'.repeat(70)}
    ${HAS_WASM_3 ? '(memory 0) (memory 0)' : ''})
  (core instance (instantiate $Padding))`;

describe('core instances', () => {
  it.each(featureModules)('keep to their own items in a module with $name', async ({ text, result }) => {
    const main = `${text.replace('(module', '(core module $Main')} (core instance $main (instantiate $Main))`;
    expect([await run(PADDING + main), await run(PADDING + main, { gas: 1e6 })]).toEqual([result, result]);
  });

  it('of one module each have their own state', async () => {
    const fields = `
      (core module $Counter (global $count (mut i32) (i32.const 0)) (table 1 funcref) (elem $e func $step)
        (func $step (result i32) (global.set $count (i32.add (global.get $count) (i32.const 1))) (global.get $count))
        (func $start (table.init $e (i32.const 0) (i32.const 0) (i32.const 1)) (elem.drop $e)) (start $start)
        (func (export "next") (result i32) (call_indirect (result i32) (i32.const 0))))
      (core instance $a (instantiate $Counter)) (core instance $b (instantiate $Counter))
      (core module $Main (import "a" "next" (func $a (result i32))) (import "b" "next" (func $b (result i32)))
        (func (export "run") (result i32) (drop (call $a)) (i32.add (i32.mul (call $a) (i32.const 10)) (call $b))))
      (core instance $main (instantiate $Main (with "a" (instance $a)) (with "b" (instance $b))))`;
    expect(await run(fields)).toBe(21);
  });

  it('start in order, each after its own segments and before those of the next', async () => {
    const writer = (digit: number) => `
      (core module $W${digit} (import "" "memory" (memory 1)) (import "" "table" (table 1 funcref))
        (import "" "note" (func $note)) (start $note)
        (func $digit (result i32) (i32.const ${digit + 1})) (elem (i32.const 0) $digit) (data (i32.const 0) "\\0${digit}"))
      (core instance (instantiate $W${digit} (with "" (instance $main))))`;
    const fields = `
      (core module $Main (memory (export "memory") 1) (table (export "table") 1 funcref)
        (global $digits (mut i32) (i32.const 0))
        (func $add (param i32) (global.set $digits (i32.add (i32.mul (global.get $digits) (i32.const 10)) (local.get 0))))
        (func (export "note") (call $add (i32.load8_u (i32.const 0))) (call $add (call_indirect (result i32) (i32.const 0))))
        (func (export "run") (result i32) (global.get $digits)))
      (core instance $main (instantiate $Main)) ${writer(1)} ${writer(3)} ${writer(5)}`;
    expect(await run(fields)).toBe(123456);
  });

  it('compute their constants from imported globals, on any engine', async () => {
    const fields = `
      (core module $Bases (global (export "base") i32 (i32.const 0x7fffffff)) (global (export "wide") i64 (i64.const -3))
        (func $seven (result i32) (i32.const 7)) (global (export "seven") funcref (ref.func $seven)))
      (core instance $bases (instantiate $Bases))
      (core module $Main (import "" "base" (global $base i32)) (import "" "wide" (global $wide i64))
        (import "" "seven" (global $seven funcref)) (memory 1) (table 3 funcref)
        (global $large i64 (i64.mul (i64.sub (i64.const 1) (global.get $wide)) (i64.const 0x100000000)))
        (data (i32.add (i32.add (global.get $base) (global.get $base)) (i32.const 12)) "\\20")
        (elem (i32.sub (global.get $base) (i32.const 0x7ffffffd)) funcref (global.get $seven))
        (func (export "run") (result i32)
          (i32.mul (i32.wrap_i64 (i64.shr_u (global.get $large) (i64.const 32))) (i32.const 100))
          (i32.load8_u (i32.const 10)) i32.add (call_indirect (result i32) (i32.const 2)) i32.add))
      (core instance $main (instantiate $Main (with "" (instance $bases))))`;
    expect(await run(fields)).toBe(439);
  });

  it('take references to functions that only an export declared', async () => {
    const fields = `
      (core module $Main (func $f (export "f")) (func (export "run") (result i32) (ref.is_null (ref.func $f))))
      (core instance $main (instantiate $Main))`;
    expect(await run(fields)).toBe(0);
  });

  it("keep their functions' names", async () => {
    const plugin = await load(`${PADDING}
      (core module $Main (func $culprit (export "run") (result i32) unreachable))
      (core instance $main (instantiate $Main)) ${RUN}`);
    expect((thrownBy(plugin.exports.run).cause as Error).stack).toContain('culprit');
  });
});

describe('the limits', () => {
  const spinning = (turns: number) => `
    (core module $Spin (func $spin (export "run") (result i32) (local i32)
      (loop (br_if 0 (i32.lt_u (local.tee 0 (i32.add (local.get 0) (i32.const 1))) (i32.const ${turns})))) (local.get 0))
      (func $start (drop (call $spin))) (start $start))
    (core instance $main (instantiate $Spin))`;

  it('count the start-up of all instances together', async () => {
    const once = (await load(spinning(1000) + RUN, {}, { gas: 1e6 })).gasUsed;
    const twice = `${spinning(1000)} (core instance (instantiate $Spin))`;
    expect(await run(spinning(1000), { gas: once })).toBe(1000);
    await expect(run(twice, { gas: 2 * once - 1 })).rejects.toMatchObject(failure('out-of-gas', 'start-up'));
    expect(await run(twice, { gas: 2 * once })).toBe(1000);
  });

  it('end a start function at the deadline', async () => {
    const endless = `(core module $M (func $f (loop (br 0))) (start $f)) (core instance (instantiate $M))`;
    await expect(run(endless + spinning(1), { timeoutMs: 20 })).rejects.toMatchObject(failure('timeout'));
  });

  it('add up the tables and memories of all instances', async () => {
    const fields = (count: number) => `
      (core module $Table (table 4096 funcref)) ${'(core instance (instantiate $Table))'.repeat(count)}
      (core module $Main (memory 1) (func (export "run") (result i32) (i32.add (memory.grow (i32.const 1)) (i32.const 1))))
      (core instance $main (instantiate $Main))`;
    const limits = { maxMemoryBytes: 5 << 16 };
    expect([await run(fields(1), limits), await run(fields(2), limits)]).toEqual([2, 0]);
    await expect(run(fields(3), limits)).rejects.toMatchObject(failure('limit', 'maxMemoryBytes'));
  });
});

describe('the options of each canon entry', () => {
  const WORLD = `import name: func() -> string;
    export places: func(text: string) -> tuple<u32, u32, u32>; export cleaned: func() -> u32;`;
  const FIELDS = `${HEAP}
    (import "name" (func $name (result string)))
    (core func $nameLow (canon lower (func $name) (memory $memory) (realloc $low)))
    (core func $nameHigh (canon lower (func $name) (memory $memory) (realloc $high)))
    (core module $Main (import "" "memory" (memory 1))
      (import "" "low" (func $low (param i32))) (import "" "high" (func $high (param i32)))
      (global $cleaned (mut i32) (i32.const 0))
      (func $start (call $high (i32.const 0))) (start $start)
      (func (export "places") (param i32 i32) (result i32)
        (i32.store (i32.const 16) (local.get 0)) (call $high (i32.const 20)) (call $low (i32.const 24)) (i32.const 16))
      (func (export "take") (param i32 i32))
      (func (export "clean") (param i32) (global.set $cleaned (local.get 0)))
      (func (export "cleaned") (result i32) (global.get $cleaned)))
    (core instance $main (instantiate $Main
      (with "" (instance (export "memory" (memory $memory)) (export "low" (func $nameLow)) (export "high" (func $nameHigh))))))
    (func (export "take") (param "text" string)
      (canon lift (core func $main "take") (memory $memory) (realloc $high) string-encoding=utf16))
    (func (export "places") (param "text" string) (result (tuple u32 u32 u32))
      (canon lift (core func $main "places") (memory $memory) (realloc $low) (post-return (core func $main "clean"))))
    (func (export "cleaned") (result u32) (canon lift (core func $main "cleaned")))`;
  const EXPECTED = [[1024, 32776, 1032], [1040, 32784, 1048], 16];

  let folder: string;
  let bytes: Uint8Array;
  beforeAll(async () => {
    [folder, bytes] = [await generateWorld(WORLD, '', { async: true }), await componentOf(FIELDS)];
  });

  it('say which allocator and clean-up run, even in a start function', async () => {
    const { exports } = (await importFrom(folder)).loadSync(
      bytes,
      { root: { name: () => 'Ada' } },
      { components },
    );
    expect([exports.places('a'), exports.places('b'), exports.cleaned()]).toEqual(EXPECTED);
  });

  it.each([undefined, true])('hold while an import waits, in a pool, with worker: %s', async (worker) => {
    const { compile, load } = await importFrom(folder, 'async');
    const compiled = await compile(bytes, { components, worker, gas: 1e6 });
    const pool = createPool(() => load(compiled, { root: { name: async () => 'Ada' } }), { size: 1 });
    const places = (text: string) => pool.use(({ exports }) => exports.places(text));
    const results = [
      await places('a'),
      await places('b'),
      await pool.use(({ exports }) => exports.cleaned()),
    ];
    await pool.close();
    expect(results).toEqual(EXPECTED);
  });

  it('are refused by name for the exports that bindings cannot serve', async () => {
    const loadBoth = await loaderOf(`${WORLD} export take: func(text: string);`);
    const { message } = await loadBoth(bytes, { root: { name: () => '' } }).catch((error) => error);
    expect(message.split('\n  - ')).toEqual([
      'cannot link the module:',
      '"take" has string-encoding=utf16, but gims passes only utf8',
      '"places" and "take" have different allocators, but gims uses one for all exports',
    ]);
  });
});

describe('a resource that the contract does not have', () => {
  const FIELDS = `
    (core module $Sum (global $sum (export "sum") (mut i32) (i32.const 0))
      (func (export "add") (param i32) (global.set $sum (i32.add (global.get $sum) (local.get 0)))))
    (core instance $sum (instantiate $Sum))
    (type $R (resource (rep i32) (dtor (core func $sum "add"))))
    (core func $new (canon resource.new $R)) (core func $rep (canon resource.rep $R)) (core func $drop (canon resource.drop $R))
    (core module $Main (import "sum" "sum" (global $sum (mut i32)))
      (import "" "new" (func $new (param i32) (result i32))) (import "" "rep" (func $rep (param i32) (result i32)))
      (import "" "drop" (func $drop (param i32)))
      (func (export "run") (result i32)
        (call $drop (call $new (i32.const 20))) (i32.add (call $rep (call $new (i32.const 3))) (global.get $sum))))
    (core instance $main (instantiate $Main (with "sum" (instance $sum))
      (with "" (instance (export "new" (func $new)) (export "rep" (func $rep)) (export "drop" (func $drop))))))
    ${RUN}`;

  it.each(['', '(instance $more (export "r" (type $R))) (export "test:sample/more" (instance $more))'])(
    'works inside the guest, under maxHandles %s',
    async (exported) => {
      const { exports } = await load(FIELDS + exported, {}, { maxHandles: 2 });
      expect([exports.run(), exports.run()]).toEqual([23, 43]);
      expect(thrownBy(exports.run)).toMatchObject(failure('limit', 'maxHandles'));
    },
  );

  it.each([undefined, true])('works under asynchronous bindings, with worker: %s', async (worker) => {
    const bindings = await importFrom(
      await generateWorld('export run: func() -> u32;', '', { async: true }),
      'async',
    );
    const plugin = await bindings.load(await componentOf(FIELDS), {}, { components, worker });
    expect(await plugin.exports.run()).toBe(23);
    await plugin.close();
  });
});

it('a component of stubs that trap may fill the imports of the one that runs', async () => {
  const { exports } = await load(`
    (component $Stubs (core module $M (memory (export "memory") 0) (func (export "f") (result i32) unreachable))
      (core instance $m (instantiate $M))
      (func (export "f") (result string) (canon lift (core func $m "f") (memory (core memory $m "memory")))))
    (component $Real (import "f" (func $f (result string))) ${HEAP}
      (core func $f (canon lower (func $f) (memory $memory) (realloc $low)))
      (core module $Main (import "" "f" (func $f (param i32))) (global $called (mut i32) (i32.const 0))
        (func (export "run") (result i32)
          (if (global.get $called) (then (call $f (i32.const 0)))) (global.set $called (i32.const 1)) (i32.const 5)))
      (core instance $main (instantiate $Main (with "" (instance (export "f" (func $f)))))) ${RUN})
    (instance $stubs (instantiate $Stubs))
    (instance $real (instantiate $Real (with "f" (func $stubs "f"))))
    (export "run" (func $real "run"))`);
  expect(exports.run()).toBe(5);
  expect(thrownBy(exports.run)).toMatchObject(failure('trap', 'unreachable'));
});
