import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { Wasi } from 'gims/wasi';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { buildTypeScript, checkTypes } from '../conformance/guests/typescript.js';
import { mustRun, ROOT, thrownBy } from '../support/project.js';
import { expectTally, followGuide } from './guide.js';
import { expectSearch, searchProject } from './search.js';

describe('the guide', () => {
  it('has a guest that checks, builds and counts, and a test that needs no WebAssembly', async () => {
    const { project, bindings, blocks } = await followGuide('typescript');
    writeFileSync(join(project, 'src/index.ts'), blocks('ts')[0]!);
    checkTypes(project);
    await expectTally(bindings, buildTypeScript(project), { wasi: new Wasi() });

    writeFileSync(
      join(project, 'add.test.ts'),
      blocks('ts').find((code) => code.includes('vitest'))!,
    );
    writeFileSync(join(project, 'vitest.config.js'), 'export default {};');
    const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
    const { stdout } = mustRun(process.execPath, [vitest, 'run'], { cwd: project, env: { NO_COLOR: '1' } });
    expect(stdout).toContain('1 passed');
  });

  it('has a guest of resources', async () => {
    const { project, bindings } = await searchProject('typescript', 'ts', 'src/index.ts');
    checkTypes(project);
    await expectSearch(bindings, buildTypeScript(project), { wasi: new Wasi() });
  });
});

const CONTRACT = `
name: scripted
types:
  Item: { record: { count: u8, id: u64 } }
imports:
  host:
    Token: { resource: { constructor: {}, methods: { ping: {}, then: {} } } }
    take: { params: { items: list<Item> } }
    spend: { params: { first: Token, second: option<Token> } }
    hear: { params: { value: 'result<i8, u64>' } }
    ask: { result: u32 }
exports:
  evaluate: { params: { code: string }, result: string }
  lend: { params: { token: borrow<Token>, code: string } }
  make: { result: Token }
  send: {}
  act: { params: { name: string }, result: u32 }
  parse: { params: { text: string }, result: string }
  decode: { params: { chunks: list<bytes>, fatal: bool }, result: string }
`;

const FILES = {
  'src/index.ts': `
import { host, type Token } from '#gims';
import * as byPath from '../gims/index.js';
import { half } from 'halves';
import { divide } from 'sums';
import { parse as parseYaml } from 'yaml';
import { Refusal, refuse } from './refusals.js';

const atStart = { random: Math.random(), now: Date.now(), asked: byPath.host.ask(), half: half(2) };
Object.assign(globalThis, { host, atStart });

export const evaluate = async (code: string) => JSON.stringify((await (0, eval)(code)) ?? null);

export function lend(token: Token, code: string) {
  Object.assign(globalThis, { token });
  (0, eval)(code);
}

const ACTS: Record<string, () => unknown> = {
  throw: () => refuse('ño'),
  subclass() {
    throw new Refusal('no');
  },
  read: () => [
    'é'.repeat(2),
    (ACTS.absent as any).deeper,
  ],
  package: () => divide(1, 0),
  value() {
    throw { code: 7 };
  },
  async await() {
    await null;
    return (await Promise.all([1, Promise.resolve(2)])).length + (await import('./refusals.js')).FORTY;
  },
  async reject() {
    await null;
    refuse('later');
  },
  forget() {
    void (async () => refuse('unheard'))();
    return 1;
  },
  hang: () => new Promise(() => {}),
  negative: () => -1,
  argument: () => host.take([{ count: 1, id: 1n }, { count: 256, id: 2n }]),
};

export const act = (name: string) => ACTS[name]();
export const make = () => new host.Token();
export const send = () => host.hear({ tag: 'ok', val: -1 });
export const parse = (text: string) => JSON.stringify(parseYaml(text));

export function decode(chunks: Uint8Array[], fatal: boolean) {
  const decoder = new TextDecoder('utf-8', { fatal });
  try {
    return chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join('') + decoder.decode();
  } catch (error) {
    return (error as Error).name;
  }
}
`,
  'src/refusals.ts': `export const FORTY = 40;

export class Refusal extends Error {
  override name = 'Refusal';
}

export function refuse(reason: string): never {
  throw new RangeError(reason);
}
`,
  'node_modules/halves/package.json': '{ "name": "halves", "type": "module", "sideEffects": false }',
  'node_modules/halves/index.js': "export * from './unused.js';\nexport const half = (n) => n / 2;",
  'node_modules/halves/unused.js': "export const unused = new Set(['never imported']);",
  'node_modules/sums/package.json': '{ "name": "sums", "main": "index.js" }',
  'node_modules/sums/index.js': `exports.divide = (a, b) => {
  if (process.env.NODE_ENV === 'production' && b === 0) throw new Error('by zero');
  return a / b;
};`,
};

/** The place of the line of src/index.ts that holds `code`. */
const placeOf = (code: string) =>
  `src/index.ts:${FILES['src/index.ts'].split('\n').findIndex((line) => line.includes(code)) + 1}`;

describe('a TypeScript guest', () => {
  let module: string;
  let start;
  beforeAll(async () => {
    const { project, bindings } = await guestProject(contractFile(CONTRACT), 'typescript');
    for (const [path, text] of Object.entries(FILES)) {
      mkdirSync(dirname(join(project, path)), { recursive: true });
      writeFileSync(join(project, path), text);
    }
    module = buildTypeScript(project);
    const compiled = await bindings.compile(module, { gas: 1e9, maxMemoryBytes: 16 << 20 });
    start = async (wasi = new Wasi()) => {
      class Token {
        ping() {}
        then() {}
      }
      const host = { Token, take() {}, spend() {}, hear() {}, ask: () => 7 };
      const plugin = await bindings.load(compiled, { host }, { wasi });
      const evaluate = (code: string) => JSON.parse(plugin.exports.evaluate(code));
      return { ...plugin.exports, evaluate, Token };
    };
  });

  it('is a core module that needs three functions of WASI, and names no folder of this machine', () => {
    const bytes = readFileSync(module);
    const imports = WebAssembly.Module.imports(new WebAssembly.Module(bytes));
    expect(
      imports.filter((each) => each.module !== 'host').map((each) => `${each.module} ${each.name}`),
    ).toEqual(['fd_write', 'clock_time_get', 'random_get'].map((name) => `wasi_snapshot_preview1 ${name}`));
    expect(bytes.includes(ROOT)).toBe(false);
  });

  it('leaves out the parts of a package that it does not import', () => {
    expect(['by zero', 'never imported'].map((text) => readFileSync(module).includes(text))).toEqual([
      true,
      false,
    ]);
  });

  it('runs a package from npm', async () => {
    const text = 'a: &x [1, 2.5, "é"]\nb: { c: *x, d: ~ }\ne: |\n  two\n  lines\n';
    expect(JSON.parse((await start()).parse(text))).toEqual(parse(text));
  });

  it('has the globals that its guide lists, and not those that it rules out', async () => {
    const page = readFileSync(join(ROOT, 'docs/guests/typescript.md'), 'utf8');
    const [table, absent] = /## Globals\n[^]*?\n(\|[^]*?)\n\nThere is no ([^]*?)\n\n/.exec(page)!.slice(1);
    const namesIn = (text: string) => [...text.matchAll(/`([\w.]+)`/g)].map(([, name]) => name);
    const present = table!.split('\n').flatMap((row) => namesIn(row.split('|')[1]!));
    const { evaluate } = await start();
    const exists = (name: string) => evaluate(`typeof ${name}`) !== 'undefined';
    expect([present.length, namesIn(absent!).length]).not.toContain(0);
    expect([...present, ...namesIn(absent!)].filter(exists)).toEqual(present);
  });

  it('logs to standard output and standard error', async () => {
    const written = { stdout: '', stderr: '' };
    const into = (stream: string) => (chunk: Uint8Array) => void (written[stream] += Buffer.from(chunk));
    const { evaluate } = await start(new Wasi({ stdout: into('stdout'), stderr: into('stderr') }));
    evaluate(`
      const ring = { 'a b': [1n, 'é', new Map([[1, new Set([null])]]), -0], bytes: Uint8Array.of(1) };
      ring.ring = ring;
      console.log('%s is %d%%', 'Ada', '36', ring);
      console.info('100%');
      console.error(new TypeError('oh'));
      console.assert(false, 'so');`);
    expect(written.stdout).toBe(
      'Ada is 36% { "a b": [ 1n, "é", Map { 1 => Set { null } }, -0 ], bytes: Uint8Array [ 1 ], ring: [Circular] }\n100%\n',
    );
    expect(written.stderr).toMatch(
      new RegExp(`^TypeError: oh\n {4}at .*${placeOf('const evaluate')}[^]*\nAssertion failed: so\n$`),
    );
  });

  it('reads the clock as it starts and at each call, and not as it was built', async () => {
    const before = Date.now();
    const { evaluate } = await start();
    const [started, first, elapsed] = evaluate('[atStart.now, Date.now(), performance.now()]');
    await new Promise((resolve) => setTimeout(resolve, 20));
    const [second, later] = evaluate('[+new Date(), performance.now()]');
    // WASI's clock and Node's may round differently.
    const times = [before - 2, started, first, second - 1, Date.now() + 2];
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect([elapsed >= 0, later > elapsed, elapsed <= Date.now() - before + 2]).toEqual([true, true, true]);
  });

  it('has other random numbers in each instance, even at its top level', async () => {
    const draw = '[atStart.random, ...Array.from({ length: 999 }, Math.random)]';
    const numbers = [...(await start()).evaluate(draw), ...(await start()).evaluate(draw)];
    expect(new Set(numbers).size).toBe(2000);
    expect(new Set(numbers.map((number) => Math.floor(number * 10)))).toEqual(
      new Set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    );
    expect((await start()).evaluate('crypto.randomUUID()')).toMatch(
      /^\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$/,
    );
  });

  it('returns an object that has a method called `then` as it is', async () => {
    const { make, Token } = await start();
    expect(make()).toBeInstanceOf(Token);
  });

  it('runs without gims, and keeps the sign of a narrow value in a wide slot, as jco needs', async () => {
    const calls: unknown[][] = [];
    const functions = new Proxy(
      {},
      {
        get:
          (_, name) =>
          (...args) => (calls.push([name, ...args]), 0),
      },
    );
    const imports = { host: functions, wasi_snapshot_preview1: functions };
    const { exports } = (await WebAssembly.instantiate(readFileSync(module), imports)).instance;
    exports._initialize();
    exports.send();
    expect(calls.at(-1)).toEqual(['hear', 0, -1n]);
  });

  it('may call an import at its top level', async () => {
    expect((await start()).evaluate('atStart.asked')).toBe(7);
  });

  it('decodes any bytes, in any chunks, as Node does', async () => {
    const { decode, evaluate } = await start();
    const byte = fc.constantFrom(
      0,
      0x41,
      0x80,
      0x8f,
      0x90,
      0xa0,
      0xbb,
      0xbf,
      0xc1,
      0xc2,
      0xe0,
      0xed,
      0xef,
      0xf0,
      0xf4,
      0xf5,
    );
    const piece = fc.oneof(fc.array(byte), fc.constantFrom([0xef, 0xbb, 0xbf], [0xf0, 0x9f], [0xa6, 0x80]));
    const agrees = fc.property(fc.array(piece, { maxLength: 4 }), fc.boolean(), (chunks, fatal) => {
      const inNode = () => new TextDecoder('utf-8', { fatal }).decode(Uint8Array.from(chunks.flat()));
      const isRefused = fatal && new TextDecoder().decode(Uint8Array.from(chunks.flat())).includes('\ufffd');
      expect(decode(chunks, fatal)).toBe(isRefused ? thrownBy(inNode).name : inNode());
    });
    fc.assert(agrees, { seed: 16, numRuns: 500 });

    const encode = `(() => {
      const target = new Uint8Array(6);
      return [[...new TextEncoder().encode('é🦀\\ud800')], new TextEncoder().encodeInto('aé🦀', target), [...target]];
    })()`;
    expect(evaluate(encode)).toEqual((0, eval)(encode));
  });

  it('runs the callbacks of promises in the order that Node does', async () => {
    const script = `(() => {
      const order = [];
      const note = (what) => (value) => order.push([what, value]);
      const thenable = { then: (resolve, reject) => (resolve(1), reject(2), resolve(3)) };
      Promise.resolve(thenable).then(note('thenable'));
      Promise.reject(4).then(note('skipped')).catch(note('caught')).finally(note('finally'));
      queueMicrotask(note('task'));
      new Promise((resolve) => resolve(Promise.resolve(5))).then(note('nested'));
      new Promise(() => { throw 6; }).catch(note('thrown'));
      Promise.any([Promise.reject(7), 8]).then(note('any'));
      Promise.race([new Promise(() => {}), 9]).then(note('race'));
      const circular = Promise.resolve().then(() => circular);
      const last = Promise.allSettled([circular.catch((error) => error.name), Promise.reject(10)]);
      return last.then((settled) => JSON.stringify([order, settled]));
    })()`;
    const { evaluate, act } = await start();
    expect(evaluate(script)).toBe(await (0, eval)(script));
    expect(act('await')).toBe(42);
  });

  it.each([
    ['throw', 'src/refusals.ts:8: RangeError: ño'],
    ['subclass', `${placeOf('new Refusal')}: Refusal: no`],
    ['read', `${placeOf('.deeper')}: TypeError: cannot read property 'deeper' of undefined`],
    ['package', `${placeOf('divide(1, 0)')}: Error: by zero`],
    ['value', 'uncaught { code: 7 }'],
    ['reject', 'src/refusals.ts:8: RangeError: later'],
    ['forget', 'src/refusals.ts:8: RangeError: unheard'],
    ['hang', 'Error: act returned a promise that nothing is left to settle'],
    ['negative', 'act: result: expected u32 (an integer from 0 to 4294967295), got -1'],
    [
      'argument',
      `${placeOf('count: 256')}: host.take: items[1].count: expected u8 (an integer from 0 to 255), got 256`,
    ],
  ])('says why and where it failed: %s', async (name, reason) => {
    const { act } = await start();
    expect(thrownBy(() => act(name))).toMatchObject({
      code: 'trap',
      message: `act: the guest trapped: ${reason}`,
    });
  });

  it.each([
    [
      'const t = new host.Token(); host.spend(t); t.ping()',
      'Token.ping: self: the Token was disposed of or handed over',
    ],
    [
      'const t = new host.Token(); host.spend(t, t)',
      'second: the Token is handed over, so it cannot be passed twice',
    ],
    ['host.spend(token)', 'first: the Token is only borrowed'],
    ['host.spend({ ping() {} })', "first: expected the host's Token, got an object"],
  ])('throws for %s', async (code, reason) => {
    const { lend, Token } = await start();
    expect(thrownBy(() => lend(new Token(), code)).message).toContain(reason);
  });

  it('loses nothing by a call that throws, or by disposing of an object twice or while it is borrowed', async () => {
    const { lend, evaluate, Token } = await start();
    const code = `
      const owned = new host.Token();
      try { host.spend(owned, token); } catch {}
      token[Symbol.dispose]();
      token.ping();
      owned.ping();
      owned[Symbol.dispose]();
      owned[Symbol.dispose]();`;
    lend(new Token(), code);
    expect(evaluate('try { token.ping() } catch (error) { error.message }')).toContain(
      'its borrow has ended',
    );
  });

  it.each([
    ['for (;;);', 'out-of-gas', 'gas'],
    ['new Uint8Array(1e8)', 'trap', 'out of memory, after maxMemoryBytes'],
    ['(function deeper() { deeper(); })()', 'trap', 'stack'],
  ])('is stopped in %s', async (script, code, words) => {
    const { evaluate } = await start();
    expect(thrownBy(() => evaluate(script))).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});
