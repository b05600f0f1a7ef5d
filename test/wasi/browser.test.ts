import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { wat2wasm } from 'gims';
import { launchChromium } from '../support/browser.js';
import { ROOT } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';
import { buildC } from './build.js';

const PAGE_SCRIPT = `
  import { ImportObject, Instance, Module, Store } from 'gims';
  import { exitCodeOf, OutputCapture, Wasi } from 'gims/wasi';

  globalThis.run = (bytes, options, limits) => {
    const stdout = new OutputCapture();
    try {
      const imports = new ImportObject().extend(new Wasi({ stdout, ...options }));
      const instance = new Instance(new Module(new Store(limits), new Uint8Array(bytes)), imports);
      return [exitCodeOf(() => instance.exports.getFunction('_start').call()), stdout.text()];
    } catch (error) {
      return [error.code, error.message];
    }
  };`;

describeWith(['chromium', 'clang'], 'WASI in a browser', () => {
  let browser: Browser;
  let page: Page;
  const run = (bytes: Uint8Array, options = {}, limits = {}) =>
    page.evaluate((args) => globalThis.run(...args), [[...bytes], options, limits]);

  beforeAll(async () => {
    const stdin = { contents: PAGE_SCRIPT, resolveDir: ROOT };
    const bundle = await build({
      stdin,
      bundle: true,
      write: false,
      platform: 'browser',
    });
    browser = await launchChromium();
    page = await browser.newPage();
    await page.addScriptTag({ content: bundle.outputFiles[0].text });
  });
  afterAll(() => browser?.close());

  it('runs a C program, with the console for an inherited stream', async () => {
    const logged: string[] = [];
    page.on('console', (message) => logged.push(`${message.type()}: ${message.text()}`));
    const options = {
      args: ['page'],
      env: { GREETING: 'Hello' },
      stdin: { text: 'typed\n' },
      stderr: 'inherit',
    };
    expect(await run(readFileSync(buildC()), options)).toEqual([
      7,
      'Hello, page\ntyped\nfiles: 0\nslept: true\n',
    ]);
    await expect
      .poll(() => logged, { timeout: 30_000 })
      .toEqual(['error: cannot write', 'error: cannot leave']);
  });

  it('gives random bytes, and ends an endless sleep at the timeout', async () => {
    const bytes = await wat2wasm(`(module
      (import "wasi_snapshot_preview1" "random_get" (func $random (param i32 i32) (result i32)))
      (import "wasi_snapshot_preview1" "poll_oneoff" (func $poll (param i32 i32 i32 i32) (result i32)))
      (memory (export "memory") 2)
      (func (export "_start")
        (drop (call $random (i32.const 1000) (i32.const 100000)))
        (if (i64.eqz (i64.load (i32.const 100992))) (then unreachable))
        (i64.store (i32.const 24) (i64.const -1))
        (drop (call $poll (i32.const 0) (i32.const 64) (i32.const 1) (i32.const 128)))))`);
    expect((await run(bytes, {}, { timeoutMs: 300 }))[0]).toBe('timeout');
  });

  it('says that host directories need Node', async () => {
    expect(await run(new Uint8Array(), { directories: [{ host: '.' }] })).toEqual([
      'argument',
      expect.stringContaining('host directories need Node'),
    ]);
  });
});
