import { build } from 'esbuild';
import fc from 'fast-check';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Limits } from 'gims';
import { launchChromium } from '../support/browser.js';
import { assemble, countNaively, naiveCounter } from '../support/count-instructions.js';
import { ROOT } from '../support/project.js';
import { randomProgram } from '../support/random-program.js';
import { describeWith } from '../support/toolchains.js';
import { featureModules } from '../support/wasm-features.js';
import { BINDINGS_PATH, guest, SPIN, waitingGuest } from './hosts.js';

/** Runs in the page and in a worker alike. */
const SCRIPT = `
  import { Func, FunctionType, ImportObject, Instance, Module, Store } from 'gims';
  import { load } from ${JSON.stringify(BINDINGS_PATH)};

  const hosts = {
    async bindings(bytes, limits, n) {
      const plugin = await load(bytes, { host: { visit() {} } }, limits);
      return { result: plugin.exports.run(n), gas: plugin.gasUsed };
    },
    async store(bytes, limits, ...args) {
      const store = new Store(limits);
      const visit = new Func(store, new FunctionType([], []), () => {});
      const imports = new ImportObject().register('host', { visit });
      const { exports } = new Instance(await Module.compile(store, bytes), imports);
      return { result: exports.getFunction('run').call(...args), gas: store.gasUsed };
    },
  };
  self.run = ([host, bytes, ...rest]) =>
    hosts[host](new Uint8Array(bytes), ...rest).catch(({ code, message }) => ({ code, message }));
  if (!self.document) self.onmessage = ({ data }) => self.run(data).then((outcome) => postMessage(outcome));`;

const HOSTS = ['bindings', 'store'];

describeWith(['chromium'], 'limits in a browser', () => {
  let browser: Browser;
  let page: Page;
  let script: string;

  const onPage = (host: string, bytes: Uint8Array, limits: Limits, ...args: number[]) =>
    page.evaluate((request) => globalThis.run(request), [host, [...bytes], limits, ...args]);

  const inWorker = (host: string, bytes: Uint8Array, limits: Limits, n: number) =>
    page.evaluate(
      ({ script, request }) => {
        const worker = new Worker(URL.createObjectURL(new Blob([script])));
        worker.postMessage(request);
        return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      },
      { script, request: [host, [...bytes], limits, n] },
    );

  beforeAll(async () => {
    const stdin = { contents: SCRIPT, resolveDir: ROOT };
    script = (await build({ stdin, bundle: true, write: false })).outputFiles[0].text;
    browser = await launchChromium();
    page = await browser.newPage();
    await page.addScriptTag({ content: script });
  });
  afterAll(() => browser?.close());

  it.each(HOSTS)('stop a spinning guest that tries to catch the stop (%s)', async (host) => {
    const bytes = await guest('try call $spin catch_all end i32.const 0', SPIN);
    expect(await onPage(host, bytes, { timeoutMs: 20 }, 0)).toMatchObject({ code: 'timeout' });
    expect(await onPage(host, bytes, { gas: 1000 }, 0)).toMatchObject({ code: 'out-of-gas' });
  });

  it.each(HOSTS)('end an endless memory.atomic.wait in a worker (%s)', async (host) => {
    const bytes = await waitingGuest(32);
    expect(await inWorker(host, bytes, { timeoutMs: 20 }, -1)).toMatchObject({ code: 'timeout' });
    expect(await inWorker(host, bytes, { timeoutMs: 60_000 }, 5)).toMatchObject({ result: 2 });
    // A page's own thread may not wait at all.
    expect(await onPage(host, bytes, { timeoutMs: 60_000 }, -1)).toMatchObject({ code: 'trap' });
  });

  it.each(HOSTS)('bound memory (%s)', async (host) => {
    const bytes = await guest('(memory.grow (local.get $n))', '(memory 1)');
    const limits = { maxMemoryBytes: 2 << 16 };
    expect(await onPage(host, bytes, limits, 1)).toMatchObject({ result: 1 });
    expect(await onPage(host, bytes, limits, 2)).toMatchObject({ result: -1 });
  });

  it('count the gas that a naive counter finds in Node', async () => {
    const programs = fc.sample(randomProgram('try'), { seed: 1, numRuns: 20 });
    const features = featureModules.filter(({ name }) => name !== 'atomics').map(({ text }) => text);
    for (const text of [...programs, ...features]) {
      const bytes = await assemble(text);
      const { imports, take } = naiveCounter();
      const naive = await WebAssembly.instantiate(await countNaively(bytes), {
        ...imports,
        host: { visit() {} },
      });
      (naive.instance.exports.run as () => void)();
      const gas = take();
      expect(await onPage('store', bytes, { gas })).toMatchObject({ gas });
      expect(await onPage('store', bytes, { timeoutMs: 60_000 })).toMatchObject({ gas });
    }
  });
});
