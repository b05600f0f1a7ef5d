import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { gimsGen, scratch } from '../support/project.js';
import { CASES, CONTRACT, EXTRA_CASES, EXTRAS_CONTRACT, MEMORY_CASES, SEED, sampleCalls } from './cases.js';
import type { Call, Cases } from './cases.js';

export interface Guest {
  /** The guest project to generate, if `build` starts from one. */
  readonly language?: string;
  /** Builds the guest, given that project's folder, and returns the module's path or bytes. */
  build(project: string): string | Uint8Array | Promise<string | Uint8Array>;
  /** Load options for each new instance. */
  options?(): object;
  /** Calls that a garbage-collected guest needs before its heap settles. */
  readonly warmUpCalls?: number;
  /** Bytes by which a runtime may grow its memory by chance, once its heap has settled. */
  readonly chanceGrowth?: number;
}

type Functions = Record<string, (...args: unknown[]) => unknown>;

interface Plugin {
  readonly exports: Functions;
  readonly memory: WebAssembly.Memory;
}

/** The `host` import module, which records what it is given and answers as told. */
export class Host {
  readonly functions: Functions = {};
  /** Runs inside each import call. */
  during = () => {};
  #answer: unknown;
  #received: [name: string, args: unknown[]][] = [];

  constructor(cases: Cases) {
    for (const name of Object.keys(cases)) {
      this.functions[name] = (...args) => {
        this.#received.push([name, args]);
        this.during();
        return this.#answer;
      };
    }
  }

  call(exports: Functions, name: string, { args, importResult }: Call) {
    this.#answer = importResult;
    this.#received = [];
    const result = exports[name]!(...args);
    return { received: this.#received, result };
  }

  check(exports: Functions, name: string, call: Call) {
    expect(this.call(exports, name, call)).toEqual({
      received: [[name, call.importArgs]],
      result: call.result,
    });
  }
}

/** Generates `contract` into a new folder. `project` is the guest's folder there. */
export function generateProject(contract: string, name: string, language = 'none') {
  const out = scratch();
  const { status, stderr } = gimsGen([contract, '--out', out, '--js', '--guest', language]);
  if (status !== 0) throw new Error(`gims-gen ${basename(contract)}\n${stderr}`);
  return { bindings: join(out, name, 'index.js'), project: join(out, name, 'guest', language) };
}

/** Builds the guest once, before the suite's tests, and returns a function that starts an instance. */
function prepare(guest: Guest, contract: string, name: string, cases: Cases) {
  let load: (host: Functions) => Promise<Plugin>;
  beforeAll(async () => {
    const { bindings, project } = generateProject(contract, name, guest.language);
    const generated = await import(pathToFileURL(bindings).href);
    const compiled = await generated.compile(await guest.build(project), guest.options?.());
    load = (host) => generated.load(compiled, { host }, guest.options?.());
  });
  return async () => {
    const host = new Host(cases);
    const plugin = await load(host.functions);
    return { host, plugin, check: (name: string, call: Call) => host.check(plugin.exports, name, call) };
  };
}

type Start = ReturnType<typeof prepare>;

function itComputes(start: Start, cases: Cases) {
  it.each(Object.keys(cases))('%s computes on its values, as export and as import', async (name) => {
    const { check } = await start();
    fc.assert(
      fc.property(cases[name]!, (call) => check(name, call)),
      // A failure may poison the instance, so shrinking would only report that.
      { seed: SEED, numRuns: 100, endOnFailure: true },
    );
  });
}

/** Fails if memory grows over 10,000 calls of a guest that has warmed up. */
export async function expectFlatMemory(
  guest: Guest,
  memory: WebAssembly.Memory,
  call: (index: number) => unknown,
) {
  const sizeAfter = async (calls: number) => {
    for (let index = 0; index < calls; index++) await call(index);
    return memory.buffer.byteLength;
  };
  const settled = await sizeAfter(guest.warmUpCalls ?? 500);
  expect((await sizeAfter(10_000)) - settled, 'growth of memory').toBeLessThanOrEqual(
    guest.chanceGrowth ?? 0,
  );
}

function itLeaksNothing(start: Start, cases: Cases, guest: Guest) {
  it.each(Object.keys(cases))('%s leaves memory flat over 10,000 calls', async (name) => {
    const { host, plugin, check } = await start();
    const samples = sampleCalls(cases[name]!, 25);
    await expectFlatMemory(guest, plugin.memory, (index) => {
      host.call(plugin.exports, name, samples[index % samples.length]!);
    });
    for (const call of samples) check(name, call);
  });
}

/** Declares the tests of contract.yaml; call it inside a `describe`. Returns a way to start more instances. */
export function conformanceSuite(guest: Guest) {
  const start = prepare(guest, CONTRACT, 'conformance', CASES);
  itComputes(start, CASES);
  itLeaksNothing(start, MEMORY_CASES, guest);

  it('keeps the top bit of unsigned integers', async () => {
    const { check } = await start();
    check('passU32', {
      args: [0x8000_0000],
      importArgs: [0xc000_0001],
      importResult: 0xaaaa_aaa9,
      result: 0xffff_fffe,
    });
    check('passU64', {
      args: [0x8000_0000_0000_0000n],
      importArgs: [0xc000_0000_0000_0001n],
      importResult: 0xaaaa_aaaa_aaaa_aaa9n,
      result: 0xffff_ffff_ffff_fffen,
    });
  });

  it('carries empty strings and lists', async () => {
    const { check } = await start();
    const empty = {
      passString: '',
      passBytes: new Uint8Array(),
      passPoints: [],
      passMixedList: [],
      passRows: [new Int16Array(), new Int16Array()],
      passMap: new Map(),
    };
    for (const [name, value] of Object.entries(empty)) {
      check(name, { args: [value], importArgs: [value], importResult: value, result: value });
    }
  });

  it('tells none, some(none) and some(some(0)) apart', async () => {
    const { check } = await start();
    const some = (val: unknown) => ({ tag: 'some', val });
    for (const [value, stepped] of [
      [{ tag: 'none' }, { tag: 'none' }],
      [some(undefined), some(undefined)],
      [some(0), some(1)],
    ]) {
      check('passNestedOption', {
        args: [value],
        importArgs: [stepped],
        importResult: value,
        result: stepped,
      });
    }
  });

  it('survives memory growing during an import', async () => {
    const { host, plugin, check } = await start();
    host.during = () => plugin.memory.grow(1);
    for (const [name, calls] of Object.entries(MEMORY_CASES)) {
      for (const call of sampleCalls(calls, 3)) check(name, call);
    }
  });

  it('survives memory growing during each allocation of one value', async () => {
    const { plugin, check } = await start();
    const before = plugin.memory.buffer.byteLength;
    const texts = (count: number, unit: string) =>
      Array.from({ length: count }, () => ({ tag: 'text', val: unit.repeat(200_000) }));
    const doubled = (items: { val: string }[]) => items.map(({ val }) => ({ tag: 'text', val: val + val }));
    const [sent, answer] = [texts(4, '1'), texts(16, 'é')];
    check('passMixedList', {
      args: [sent],
      importArgs: [doubled(sent)],
      importResult: answer,
      result: doubled(answer),
    });
    expect(plugin.memory.buffer.byteLength).toBeGreaterThan(before);
  });

  return start;
}

/** Declares the tests of extras.yaml; call it inside a `describe` of its own. */
export function extrasSuite(guest: Guest) {
  const start = prepare(guest, EXTRAS_CONTRACT, 'extras', EXTRA_CASES);
  itComputes(start, EXTRA_CASES);
  itLeaksNothing(start, EXTRA_CASES, guest);

  it('leaves out an optional export', async () => {
    expect((await start()).plugin.exports.absent).toBeUndefined();
  });

  it('sees the constants exactly', async () => {
    expect((await start()).plugin.exports.constants!()).toEqual([
      -(2n ** 63n),
      2n ** 64n - 1n,
      Math.fround(0.1),
      true,
      '🦀',
      '"é"\\n\n??/ {{x}} ${y} 🦀1',
    ]);
  });

  return start;
}
