// What is refused before anything runs, and in which words.
import { components } from 'gims/components';
import { beforeAll, describe, expect, it } from 'vitest';
import { bindingsOf, failure, moduleOf } from '../../host/support.js';
import { assemble } from '../../support/count-instructions.js';
import { HAS_WASM_3 } from '../../support/wasm-features.js';
import { componentOf, HEAP, RUN } from './support.js';

let load: (source: Uint8Array, imports: object, options?: object) => Promise<unknown>;
beforeAll(async () => {
  ({ load } = await bindingsOf('exports: {}'));
});

const refusalOf = async (fields: string, options = {}) =>
  load(await componentOf(fields), {}, { components, ...options }).catch((error) => error);

const MAIN = `(core module $Main (func (export "run") (result i32) (i32.const 1)))
  (core instance $main (instantiate $Main))`;
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join(' ');

describe('the option', () => {
  it('is named, with the line to add, when it is missing', async () => {
    const line = "import { components } from 'gims/components'";
    await expect(load(await componentOf(), {})).rejects.toMatchObject(failure('compile', line));
  });

  it('still takes core modules, and must be the real thing', async () => {
    await expect(load(await moduleOf(), {}, { components })).resolves.toHaveProperty('exports');
    await expect(load(await moduleOf(), {}, { components: true })).rejects.toMatchObject(
      failure('argument', "components: expected `components`, from 'gims/components'"),
    );
  });
});

it.each([
  ['components that call each other', `${MAIN} ${RUN} (core func (canon lower (func 0)))`],
  [
    'several components that each deal with the host',
    `(component $C ${MAIN} ${RUN}) (instance $a (instantiate $C)) (instance $b (instantiate $C))
     (export "a" (func $a "run")) (export "b" (func $b "run"))`,
  ],
  ['asynchronous ABI (the type stream)', '(type (stream u8))'],
  ['asynchronous ABI (the type error-context)', '(type (list error-context))'],
  ['asynchronous ABI (a built-in for tasks', '(core func (canon task.return))'],
  [
    'asynchronous ABI (the canon option async)',
    '(import "f" (func $f async)) (core func (canon lower (func $f) async))',
  ],
  ['a list of fixed length', '(type (list u8 4))'],
  ['describes a core module by its type', '(import "m" (core module))'],
  ['describes another by its type', '(import "c" (component))'],
  ['values or a start function', '(import "v" (value u32))'],
  ['exports one of its imports', '(import "f" (func $f)) (export "g" (func $f))'],
  ['an interface inside the interface "a"', '(import "a" (instance (export "b" (instance))))'],
  [
    'more than one memory',
    `${HEAP} (core instance $other (instantiate $Heap)) (import "f" (func $f (param "text" string)))
     (core func (canon lower (func $f) (memory $memory)))
     (core func (canon lower (func $f) (memory (core memory $other "memory"))))`,
  ],
])('gims does not run a component with: %s', async (words, fields) => {
  const error = await refusalOf(fields);
  expect(error).toMatchObject(failure('compile', words));
  expect(error.message).toMatch(/^gims cannot run a component that /);
});

it.each(['utf16', 'latin1+utf16'])('an import of strings in %s is refused by name', async (encoding) => {
  const error = await refusalOf(`${HEAP} (import "f" (func $f (param "text" string)))
    (core func (canon lower (func $f) (memory $memory) string-encoding=${encoding}))`);
  expect(error).toMatchObject(failure('link', `"$root.f" has string-encoding=${encoding}`));
});

describe('linking does not mend', () => {
  const NEIGHBOUR = `(core module $Neighbour (type (func)) (func (export "f")) (memory (export "memory") 1 3)
    (global (export "g") (mut i32) (i32.const 0)) (table 1 funcref) (data "") (elem func))
    (core instance $neighbour (instantiate $Neighbour))`;
  const withNeighbour = (fields: string) =>
    refusalOf(
      `${NEIGHBOUR} (core module $M ${fields}) (core instance (instantiate $M (with "" (instance $neighbour))))`,
    );

  it.each([
    '(func (call 1))',
    '(func (drop (i32.load (i32.const 0))))',
    '(func (drop (global.get 0)))',
    '(func (elem.drop 0))',
    '(func $f (drop (ref.func $f)))',
    '(func (export "a") (export "a"))',
    '(import "" "g" (global $g (mut i32))) (global i32 (i32.add (global.get $g) (i32.const 1)))',
    '(global i32 (i32.add (i64.const 1) (i32.const 1)))',
    '(global i32 (i32.div_u (i32.const 1) (i32.const 1)))',
  ])('an invalid module: %s', async (fields) => {
    expect(await withNeighbour(fields)).toMatchObject(
      failure('compile', "in the component's core module at byte"),
    );
  });

  it.each([
    ['(import "" "f" (func (param i32)))', '".f" as (i32) -> (), but is given () -> ()'],
    ['(import "" "g" (global i32))', 'as global i32, but is given global mut i32'],
    ['(import "" "memory" (memory 1 2))', 'as memory 1..2, but is given memory 1..3'],
    ['(import "" "hidden" (func))', 'but is given nothing'],
  ])('an import of another type: %s', async (fields, words) => {
    expect(await withNeighbour(fields)).toMatchObject(failure('compile', words));
  });

  it.runIf(HAS_WASM_3).each(['(type (sub (func)))', '(rec (type (func)) (type (struct)))'])(
    'an import that only looks the same: %s',
    async (type) => {
      const error = await withNeighbour(`${type} (import "" "f" (func (type 0)))`);
      expect(error).toMatchObject(failure('compile', 'passes types of the GC proposal'));
    },
  );
});

it.each([
  ['a lifted function is () -> i32, but must be () -> i64', `${MAIN} ${RUN.replace('u32', 'u64')}`],
  ['a canon entry needs a memory', `${MAIN} ${RUN.replace('u32', 'string')}`],
  [
    'a canon entry needs a realloc',
    `${HEAP} (import "f" (func $f (result string))) (core func (canon lower (func $f) (memory $memory)))`,
  ],
  [
    'a post-return is () -> i32',
    `${MAIN} (func (result u32) (canon lift (core func $main "run") (post-return (core func $main "run"))))`,
  ],
  ['a destructor is () -> i32', `${MAIN} (type (resource (rep i32) (dtor (core func $main "run"))))`],
  [
    "resource.new is of another component's resource",
    '(import "r" (type $r (sub resource))) (core func (canon resource.new $r))',
  ],
  ['what is given for "f" is not of its type', `${MAIN} ${RUN} (export "f" (func 0) (func (result s32)))`],
  ['nothing is given for "f"', '(component $C (import "f" (func))) (instance (instantiate $C))'],
  [
    'there is no outer component 0',
    '(component $C (alias outer 1 0 (component))) (instance (instantiate $C))',
  ],
  ['"cabi_realloc" is not a valid name', `${MAIN} ${RUN.replace('export "run"', 'export "cabi_realloc"')}`],
  ['is not a valid name', `(import "a${'-1'.repeat(400)}!" (func))`],
  ['the name "A-B" is used twice', '(type (enum "a-b" "A-B"))'],
  [
    'a result holds a borrow',
    '(import "r" (type $r (sub resource))) (type (func (result (option (borrow $r)))))',
  ],
])('an invalid component says: %s', async (words, fields) => {
  const error = await refusalOf(fields);
  expect(error).toMatchObject(failure('compile', words));
  expect(error.message).toMatch(/^not a valid component: .*, at byte \d+$/);
});

describe('a small file that describes much', () => {
  const chain = (count: number, link: (before: string) => string) =>
    times(count, (index) => link(`$x${index}`).replace('$new', `$x${index + 1}`));
  const doubling = (innermost: string) => `(component $x0 ${innermost})
    ${chain(30, (before) => `(component $new (instance (instantiate ${before})) (instance (instantiate ${before})))`)}
    (instance (instantiate $x30))`;

  it.each([
    ['more than 10000 instances', doubling('')],
    ['bytes of definitions', doubling(times(2000, () => '(type u8)'))],
    [
      'instantiated again',
      doubling(`(core module $M (data "${'a'.repeat(50_000)}")) (core instance (instantiate $M))`),
    ],
    [
      'more than 1048576 bytes of core modules',
      `(core module $M ${'(tag)'.repeat(1000)}) ${'(core instance (instantiate $M))'.repeat(600)}`,
    ],
    [
      'more than 1000000 items',
      `(core module $M (func) (elem func ${'0 '.repeat(2000)})) ${'(core instance (instantiate $M))'.repeat(500)}`,
    ],
    ['more than 1000 core modules', times(1001, () => '(core module)')],
    [
      'more than 32 levels of nesting',
      `(component $x0) ${chain(33, (before) => `(component $new (instance (instantiate ${before})))`)} (instance (instantiate $x33))`,
    ],
    [
      'bytes of definitions',
      `(type $x0 (instance)) ${chain(30, (before) => `(type $new (instance (export "a" (instance (type ${before}))) (export "b" (instance (type ${before})))))`)}`,
    ],
    ['more than 100 levels deep', `(type $x0 u8) ${chain(100, (before) => `(type $new (list ${before}))`)}`],
    [
      'more than 1000000 parts',
      `(type $x0 u8) ${chain(30, (before) => `(type $new (tuple ${before} ${before}))`)}`,
    ],
    ['a name of more than 1000 characters', `(import "${'a'.repeat(1001)}" (func))`],
  ])('is refused for: %s', async (words, fields) => {
    expect(await refusalOf(fields)).toMatchObject(failure('limit', words));
  });

  it('is refused under limits if even a module that is never instantiated is costly to validate', async () => {
    const costly = `(core module (func (local ${'i32 '.repeat(20_000)}) ${'(if (i32.const 0) (then))'.repeat(1000)}))`;
    expect(await refusalOf(costly, { gas: 1 })).toMatchObject(failure('limit', 'too many locals'));
  });
});

describe('a valid module with a newer feature', () => {
  const FEATURES = [
    ['extended constant expressions', 22, '(global i32 (i32.add (i32.const 1) (i32.const 2)))'],
    ['GC or typed references', 22, '(type (struct))'],
    ['GC or typed references', 22, '(func (param (ref func)))'],
    ['GC or typed references', 22, '(type (func)) (func (param (ref null 0)))'],
    ['multiple memories', 22, '(memory 1) (memory 1)'],
    ['relaxed SIMD', 22, '(func (param v128) (drop (i32x4.relaxed_trunc_f32x4_s (local.get 0))))'],
    ['memory64', 24, '(memory i64 1)'],
    ['try_table or exnref', 24, '(func (try_table))'],
    ['try_table or exnref', 24, '(func (param exnref))'],
  ] as const;

  it.each(FEATURES)('loads, or is said to use %s, which Node %d has: %s', async (name, node, fields) => {
    const bytes = await assemble(`(module ${fields})`);
    const outcome = await load(bytes, {}).then(
      () => 'loaded',
      ({ code, message }) => `${code}: ${message}`,
    );
    const refusal = `compile: the module uses ${name}, which this engine lacks; Node ${node} has it`;
    expect(outcome).toBe(WebAssembly.validate(bytes) ? 'loaded' : refusal);
  });

  it.skipIf(WebAssembly.validate(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 5, 5, 2, 0, 0, 0, 0)))(
    'is what a component with two memories becomes',
    async () => {
      const error = await refusalOf(`${HEAP} (core instance (instantiate $Heap))`);
      expect(error).toMatchObject(failure('compile', 'uses multiple memories'));
    },
  );
});
