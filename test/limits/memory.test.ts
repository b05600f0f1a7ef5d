import { describe, expect, it } from 'vitest';
import { Instance, Module, Store } from 'gims';
import { assemble } from '../support/count-instructions.js';
import { thrownBy } from '../support/project.js';
import { HAS_WASM_3 } from '../support/wasm-features.js';
import { bindings, guest, HOSTS } from './hosts.js';

const PAGE = 65_536;
const ENTRIES_PER_PAGE = 2048;
const GROW = '(memory.grow (local.get $n))';
const GROW_TABLE = '(table.grow (ref.null func) (local.get $n))';

describe.each(HOSTS)('maxMemoryBytes through %s', (_, start) => {
  it.each([{}, { gas: 100 }, { timeoutMs: 60_000 }])(
    'makes growth past it return -1, with %o',
    async (other) => {
      const { run } = start(await guest(GROW, '(memory 1)'), { maxMemoryBytes: 5 * PAGE - 1, ...other });
      expect([4, -1, 2, 2, 1, 1, 0].map((pages) => run(pages))).toEqual([-1, -1, 1, -1, 3, -1, 4]);
    },
  );

  it("leaves the module's own maximum in force", async () => {
    const { run } = start(await guest(GROW, '(memory 1 2)'), { maxMemoryBytes: 9 * PAGE });
    expect([2, 1].map((pages) => run(pages))).toEqual([-1, 1]);
  });

  it('is named by a trap that follows its refusal, and by no other', async () => {
    const bytes = await guest(`(drop ${GROW}) unreachable`, '(memory 1)');
    const trapAfterGrowing = (pages: number) =>
      thrownBy(() => start(bytes, { maxMemoryBytes: 2 * PAGE }).run(pages));
    expect(trapAfterGrowing(2)).toMatchObject({
      code: 'trap',
      message: expect.stringMatching(/run.*unreachable, after maxMemoryBytes \(131072\) had refused/),
    });
    expect(trapAfterGrowing(1).message).toMatch(/unreachable$/);
  });

  it('is still named after a smaller growth that it allowed', async () => {
    const bytes = await guest(`(drop ${GROW}) (drop (memory.grow (i32.const 1))) unreachable`, '(memory 1)');
    const { run } = start(bytes, { maxMemoryBytes: 2 * PAGE });
    expect(thrownBy(() => run(9)).message).toContain('maxMemoryBytes');
  });

  it('leaves memory only what the tables do not take', async () => {
    const bytes = await guest(GROW, `(memory 1) (table ${2 * ENTRIES_PER_PAGE} funcref)`);
    const { run } = start(bytes, { maxMemoryBytes: 4 * PAGE });
    expect([2, 1].map((pages) => run(pages))).toEqual([-1, 1]);
  });

  it('bounds a start function', async () => {
    const fields = '(memory 1) (func $start (drop (memory.grow (i32.const 9)))) (start $start)';
    expect(start(await guest(GROW, fields), { maxMemoryBytes: 2 * PAGE }).run(0)).toBe(1);
  });

  it('counts tables together with memory, once they pass a page', async () => {
    const bytes = await guest(GROW_TABLE, '(memory 1) (table 0 funcref)');
    const full = start(bytes, { maxMemoryBytes: PAGE });
    expect([ENTRIES_PER_PAGE, 1].map((entries) => full.run(entries))).toEqual([0, -1]);
    const roomy = start(bytes, { maxMemoryBytes: 3 * PAGE });
    expect([2 ** 31 - 1, 2 * ENTRIES_PER_PAGE, 1].map((entries) => roomy.run(entries))).toEqual([-1, 0, -1]);
    expect(roomy.gasUsed()).toBe(0);
  });

  it('charges gas for the entries that it allows', async () => {
    const { run, gasUsed } = start(await guest(GROW_TABLE, '(table 0 funcref)'), {
      gas: 103,
      maxMemoryBytes: 0,
    });
    expect([run(1e6), gasUsed(), run(100), gasUsed()]).toEqual([-1, 3, 0, 103]);
    expect(thrownBy(() => run(101)).code).toBe('out-of-gas');
  });

  it.each([
    ['(memory 3)', 3 * PAGE],
    ['(memory 65536)', 2 ** 32],
    ['(table 2048 funcref) (table 2049 externref)', 2 * PAGE + 32],
    ...(HAS_WASM_3 ? [['(memory 2) (memory i64 1)', 3 * PAGE] as const] : []),
  ])('refuses to start with %s', async (fields, size) => {
    const bytes = await guest('(i32.const 0)', fields);
    expect(thrownBy(() => start(bytes, { maxMemoryBytes: 2 * PAGE }))).toMatchObject({
      code: 'limit',
      message: `the module starts with ${size} bytes of memory, but maxMemoryBytes is ${2 * PAGE}`,
    });
  });

  if (HAS_WASM_3) {
    it('adds up several memories, and takes 64-bit amounts', async () => {
      const body = '(i32.wrap_i64 (memory.grow 1 (i64.extend_i32_s (local.get $n))))';
      const { run } = start(await guest(body, '(memory 2) (memory i64 1)'), { maxMemoryBytes: 4 * PAGE });
      expect([-1, 2, 1, 1].map((pages) => run(pages))).toEqual([-1, -1, 1, -1]);
    });
  }
});

describe('maxMemoryBytes', () => {
  it.each([
    ['traps', 'unreachable', 'trap', /^echo, in cabi_realloc: the guest trapped.*maxMemoryBytes/],
    ['gives a block that it does not have', '(i32.const 64)', 'guest-value', /^echo: .*maxMemoryBytes/],
  ])('is named, with the export, when the allocator %s', async (_, ending, code, message) => {
    const bytes = await guest(
      '(i32.const 0)',
      `(memory (export "memory") 1)
      (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (drop (memory.grow (i32.const 9))) ${ending})
      (func (export "echo") (param i32 i32) (result i32) (i32.const 0))`,
    );
    const { exports } = bindings.loadSync(bytes, { host: { visit() {} } }, { maxMemoryBytes: PAGE });
    const error = thrownBy(() => exports.echo('x'.repeat(PAGE)));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(thrownBy(() => exports.echo(''))).toMatchObject({ code: 'poisoned', cause: error });
  });

  it('is not named for a refusal in an earlier call', async () => {
    const bytes = await guest(`(if (i32.eqz (local.get $n)) (then unreachable)) ${GROW}`, '(memory 1)');
    const { run } = HOSTS[0][1](bytes, { maxMemoryBytes: PAGE });
    expect(run(1)).toBe(-1);
    expect(thrownBy(() => run(0)).message).toMatch(/unreachable$/);
  });

  it('is for each instance of a store', async () => {
    const bytes = await assemble(
      `(module (memory 1) (func (export "run") (param $n i32) (result i32) ${GROW}))`,
    );
    const module = new Module(new Store({ maxMemoryBytes: 2 * PAGE }), bytes);
    for (const { exports } of [new Instance(module), new Instance(module)]) {
      expect([1, 1].map((pages) => exports.getFunction('run').call(pages))).toEqual([1, -1]);
    }
  });
});

describe('maxValueBytes', () => {
  it('bounds what a guest hands to the host', async () => {
    const bytes = await guest(
      '(i32.const 0)',
      String.raw`(memory (export "memory") 1) (data (i32.const 0) "\00\01\00\00\00\80\00\00")
      (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (i32.const 64))
      (func (export "echo") (param i32 i32) (result i32) (i32.const 0))`,
    );
    const echo = (maxValueBytes: number) =>
      bindings.loadSync(bytes, { host: { visit() {} } }, { maxValueBytes }).exports.echo('');
    expect(echo(1 << 20)).toHaveLength(0x8000);
    expect(thrownBy(() => echo(0x7fff)).code).toBe('limit');
  });
});
