// What a module may cost before any of it runs.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Module, Store } from 'gims';
import * as go from 'gims/go';
import * as java from 'gims/java';
import { describe, expect, it, vi } from 'vitest';
import { DRIVERS } from '../styles/drivers.js';
import { assemble } from '../support/count-instructions.js';
import { runScript, scratch, thrownBy } from '../support/project.js';
import { HAS_WASM_3 } from '../support/wasm-features.js';
import { bindings, BINDINGS_PATH, guest, HOSTS } from './hosts.js';

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const IMPORTS = { host: { visit() {} } };
const repeated = (text: string, count: number) => `${text} `.repeat(count);
const limit = (text: string) => ({ code: 'limit', message: expect.stringContaining(text) });

describe('on a small heap', () => {
  /** The code and the message's length of what each API throws for the module that `source` makes. */
  const refusals = (source: string, files = {}) =>
    runScript(
      `import { readFileSync } from 'node:fs';
      import { Instance, Module, Store } from 'gims';
      import { loadSync } from '${pathToFileURL(BINDINGS_PATH)}';
      const bytes = ${source};
      const refusal = (load) => {
        try { load(); } catch ({ code, message }) { return { code, isShort: message.length < 50_000 }; }
      };
      console.log(JSON.stringify([
        refusal(() => loadSync(bytes, { host: { visit() {} } })),
        refusal(() => new Instance(new Module(new Store(), bytes))),
      ]));`,
      ['--max-old-space-size=128'],
      files,
    ).printed;
  const both = (code: string) => Array(2).fill({ code, isShort: true });
  const filledWith = (pattern: number[]) =>
    `Buffer.concat([Buffer.of(${HEADER}), Buffer.alloc(99_999_999, Buffer.of(${pattern}))])`;

  it.each(['func', 'tag'])(
    '50,000 imports of a %s with 1,000 parameters are a short link error',
    async (kind) => {
      const imports = Array.from({ length: 50_000 }, (_, i) => `(import "m" "${i}" (${kind} (type 0)))`);
      const bytes = await assemble(
        `(module (type (func (param ${repeated('i32', 1000)}))) ${imports.join('')})`,
      );
      expect(refusals("readFileSync('a.wasm')", { 'a.wasm': bytes })).toEqual(both('link'));
    },
  );

  it('a header and 100 MB of zeros are no module', () => {
    expect(refusals(filledWith([0]))).toEqual(both('compile'));
  });

  it('33 million valid sections are too many', () => {
    expect(refusals(filledWith([0, 1, 0]))).toEqual(both('limit'));
  });

  it('so are millions of parameters', async () => {
    const bytes = await assemble(
      `(module ${repeated(`(type (func (param ${repeated('i32', 1000)})))`, 2001)})`,
    );
    expect(refusals("readFileSync('a.wasm')", { 'a.wasm': bytes })).toEqual(both('limit'));
  });
});

it('a link error lists a hundred mismatches, and says that there are more', async () => {
  const imports = Array.from({ length: 101 }, (_, i) => `(import "m" "${i}" (func))`);
  const bytes = await guest('i32.const 0', imports.join(''));
  const lines = thrownBy(() => bindings.loadSync(bytes, IMPORTS)).message.split('\n');
  expect(lines.slice(100)).toEqual([expect.stringContaining('"m.99"'), '  - and more that are not listed']);
});

describe('maxModuleBytes', async () => {
  const bytes = await guest('i32.const 7');
  const file = join(scratch({ 'a.wasm': bytes }), 'a.wasm');
  const [enough, tooFew] = [{ maxModuleBytes: bytes.length }, { maxModuleBytes: bytes.length - 1 }];
  const refusal = limit(`maxModuleBytes (${bytes.length - 1})`);
  const serialized = new Module(new Store(), bytes).serialize();

  it.each([
    ['bytes', (limits) => bindings.load(bytes, IMPORTS, limits)],
    ['a file', (limits) => bindings.load(file, IMPORTS, limits)],
    ['a file, at once', (limits) => bindings.loadSync(file, IMPORTS, limits)],
    ['a response', (limits) => bindings.compile(new Response(bytes), limits)],
    ['what was compiled', async (limits) => bindings.load(await bindings.compile(bytes), IMPORTS, limits)],
    ['a Module', (limits) => new Module(new Store(limits), bytes)],
    ['a Module from a file', (limits) => Module.fromFile(new Store(limits), file)],
    ['a serialised Module', (limits) => Module.deserialize(new Store(limits), serialized)],
    ['the Java style', (limits) => new java.Instance(bytes, IMPORTS, limits)],
    [
      'the Go style',
      (limits) => go.Compile(bytes, limits)[0] ?? Promise.reject(go.Compile(bytes, limits)[1]),
    ],
  ])('bounds %s', async (_, load) => {
    expect(await load(enough)).toBeInstanceOf(Object);
    await expect((async () => load(tooFew))()).rejects.toMatchObject(refusal);
  });

  it('bounds text', async () => {
    await expect(Module.compile(new Store({ maxModuleBytes: 9 }), '(module  )')).rejects.toMatchObject(
      limit('(9)'),
    );
  });

  it('is 256 MiB by default, and a larger file is not read', () => {
    const huge = join(scratch({ 'huge.wasm': bytes }), 'huge.wasm');
    truncateSync(huge, 2 ** 33);
    expect(thrownBy(() => bindings.loadSync(huge, IMPORTS))).toMatchObject(limit(`(${2 ** 28})`));
  });

  it('ends a response that does not', async () => {
    let isCancelled = false;
    const endless = new ReadableStream({
      pull: (controller) => controller.enqueue(new Uint8Array(10)),
      cancel: () => void (isCancelled = true),
    });
    await expect(bindings.load(new Response(endless), IMPORTS, tooFew)).rejects.toMatchObject(refusal);
    expect(isCancelled).toBe(true);
  });

  it.runIf(process.platform === 'linux')('ends a file that does not', async () => {
    expect(thrownBy(() => bindings.loadSync('/dev/zero', IMPORTS, tooFew))).toMatchObject(refusal);
    await expect(bindings.load('/dev/zero', IMPORTS, tooFew)).rejects.toMatchObject(refusal);
  });
});

describe.each(HOSTS)('through %s, a function that would take gigabytes to compile', (_, start) => {
  const LOCALS = `(local ${repeated('i32', 49_000)})`;
  const FORK = '(block (br_if 0 (local.get $n)))';
  const VALUES = repeated('i32', 1000);
  const MANY = `(func $many (result ${VALUES}) unreachable) (table 1 funcref) (tag $large (param ${VALUES}))`;
  const FORKS = repeated(FORK, 1000);
  const inside = (opening: string) => `${repeated(opening, 49)} ${FORKS} ${repeated('unreachable end', 49)}`;
  const LABELS = [...Array(20).keys()].join(' ');

  it.each([
    { gas: 1e9 },
    { timeoutMs: 1e3 },
    { maxMemoryBytes: 1e9 },
    { maxValueBytes: 1e9 },
    { allowGc: false },
  ])('is refused under %o', async (limits) => {
    const bytes = await guest(`${LOCALS} ${repeated('(block)', 1000)} i32.const 0`);
    expect(thrownBy(() => start(bytes, limits))).toMatchObject(limit('to compile, by function 1'));
  });

  it.each([
    ['calls', `${LOCALS} ${repeated('call $visit', 1000)}`],
    ['a tall stack', `${repeated('i32.const 0', 49_000)} ${FORKS}`],
    ['a stack of results', `${repeated('call $many', 49)} ${FORKS}`],
    [
      'results of indirect calls',
      `${repeated(`(call_indirect (result ${VALUES}) (i32.const 0))`, 49)} ${FORKS}`,
    ],
    ['results of blocks', `${repeated(`(block (result ${VALUES}) unreachable)`, 49)} ${FORKS}`],
    ['values that were caught', inside('try catch $large')],
    ['parameters of else', inside(`call $many local.get $n if (param ${VALUES}) unreachable else`)],
    [
      'tables of branches',
      `${LOCALS} ${repeated('block', 20)} ${repeated(`(block (br_table ${LABELS} (local.get $n)))`, 20)} ${repeated('end', 20)}`,
    ],
    [
      'blocks, and dead code that takes more values than there are',
      `${LOCALS} ${FORKS} (block unreachable ${repeated('drop', 150_000)} ${FORKS})`,
    ],
  ])('is refused if it is made of %s', async (_, body) => {
    const bytes = await guest(`${body} unreachable`, MANY);
    expect(thrownBy(() => start(bytes, { gas: 1e9 })).code).toBe('limit');
  });

  it('is refused if its live values are its parameters', async () => {
    const bytes = await guest('i32.const 0', `(func (param ${VALUES}) ${repeated('(block)', 17_000)})`);
    expect(thrownBy(() => start(bytes, { gas: 1e9 })).code).toBe('limit');
  });

  it('is refused if each use of a global, which the rewriter changes, takes it over', async () => {
    const justUnder = `${LOCALS} ${repeated('(block)', 325)}`;
    const withUses = (count: number) =>
      guest(
        `${justUnder} ${repeated('global.get 0 global.set 0', count)} i32.const 0`,
        '(global (mut i32) (i32.const 0))',
      );
    const [few, many] = [await withUses(1), await withUses(2000)];
    expect(() => start(few, { gas: 1e9 })).not.toThrow();
    expect(thrownBy(() => start(many, { gas: 1e9 })).code).toBe('limit');
  });

  it('is loaded when no limit is set', async () => {
    const bytes = await guest('i32.const 7', `(func ${LOCALS} ${repeated('(block)', 400)})`);
    expect(start(bytes, {}).run()).toBe(7);
  });

  it('is not one that is merely long, or has many locals', async () => {
    const step = `(local.set $n (i32.add (local.get $n) (i32.const 1))) ${FORK}`;
    expect(start(await guest(`${repeated(step, 20_000)} local.get $n`), { gas: 1e9 }).run(0)).toBe(20_000);
    expect(start(await guest(`${LOCALS} ${repeated(FORK, 20)} i32.const 7`), { gas: 1e9 }).run(0)).toBe(7);
  });
});

describe('allowGc', async () => {
  const HOARDERS = [
    `(tag (param ${repeated('v128', 1000)}))`,
    '(tag (param i32 i32 i32 i32 i32))',
    ...(HAS_WASM_3
      ? [
          `(type $a (array (mut i64))) ${repeated('(global (ref $a) (array.new_default $a (i32.const 100000000)))', 2)}`,
          '(type (struct))',
          '(tag (param exnref))',
          '(tag (param (ref exn)))',
          '(table 1 exnref)',
          '(global (mut exnref) (ref.null exn))',
        ]
      : []),
  ];

  it.each(HOARDERS.map((fields) => [fields.slice(0, 40), fields]))('false refuses %s', async (_, fields) => {
    const bytes = await guest('i32.const 0', fields);
    for (const [, start] of HOSTS) {
      expect(thrownBy(() => start(bytes, { allowGc: false }))).toMatchObject(limit('allowGc is false'));
    }
    for (const [, compile] of DRIVERS) {
      expect(thrownBy(() => compile(bytes, { allowGc: false })(IMPORTS)).message).toContain(
        'allowGc is false',
      );
    }
  });

  it.each(HOSTS)("false leaves C++'s exceptions to %s, and true leaves all", async (_, start) => {
    const thrower = await guest(
      'try (result i32) (throw $e (i32.const 7)) catch $e end',
      '(tag $e (param i32)) (tag (param i32 i32 i32 i32))',
    );
    expect(start(thrower, { allowGc: false }).run()).toBe(7);
    expect(start(await guest('i32.const 7', HOARDERS[0]), { allowGc: true, gas: 9 }).run()).toBe(7);
  });

  it('is a boolean, and needs bytes to look at', async () => {
    expect(thrownBy(() => new Store({ allowGc: 0 as never })).message).toContain('expected true or false');
    const bare = new WebAssembly.Module(await guest('i32.const 0'));
    expect(thrownBy(() => bindings.loadSync(bare, IMPORTS, { allowGc: false })).code).toBe('argument');
  });
});

describe.each(HOSTS)('through %s, the engine is not even asked to validate', (_, start) => {
  it.each([
    [
      'a tall stack',
      () =>
        guest(
          `${repeated('call $many', 20_000)} unreachable`,
          `(func $many (result ${repeated('i32', 1000)}) unreachable)`,
        ),
    ],
    ['a billion locals', manyFunctionsOfManyLocals],
  ])('%s', async (_, make) => {
    const bytes = await make();
    const compile = vi.spyOn(WebAssembly, 'Module');
    try {
      expect(thrownBy(() => start(bytes, { gas: 1 }))).toMatchObject(limit('to compile'));
      expect(compile).not.toHaveBeenCalled();
    } finally {
      compile.mockRestore();
    }
  });
});

/** 30,000 functions of 49,152 locals, whose text would be gigabytes. */
function manyFunctionsOfManyLocals() {
  const number = (value: number) =>
    [value | 0x80, (value >> 7) | 0x80, value >> 14].map((byte) => byte & 0xff);
  const section = (id: number, count: number, entry: number[]) => {
    const entries = Array(count).fill(entry).flat();
    return [id, ...number(entries.length + 3), ...number(count), ...entries];
  };
  const body = [6, 1, ...number(49_152), 0x7f, 0x0b];
  return new Uint8Array([
    ...HEADER,
    ...section(1, 1, [0x60, 0, 0]),
    ...section(3, 30_000, [0]),
    ...section(10, 30_000, body),
  ]);
}

// The drivers of these two copy the limits before gims sees them.
describe.each(DRIVERS.filter(([style]) => !['java', 'wasmi'].includes(style)))(
  'limits in the %s API',
  async (_, compile) => {
    const spin = await guest(
      '(loop (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))) i32.const 0',
    );
    class Settings {
      get gas() {
        return 10;
      }
    }

    it('hold if they are inherited, and cannot be a promise or a map', () => {
      for (const limits of [new Settings(), Object.create({ gas: 10 })]) {
        expect(thrownBy(() => compile(spin, limits)(IMPORTS).call('run', 99)).message).toContain(
          '10 units of gas',
        );
        expect(thrownBy(() => bindings.loadSync(spin, IMPORTS, limits).exports.run(99)).code).toBe(
          'out-of-gas',
        );
      }
      for (const limits of [Promise.resolve({ gas: 10 }), new Map([['gas', 10]])]) {
        expect(thrownBy(() => compile(spin, limits)(IMPORTS)).message).toContain(
          'options: expected an object',
        );
        expect(thrownBy(() => bindings.loadSync(spin, IMPORTS, limits)).code).toBe('argument');
      }
    });
  },
);
