import { join } from 'node:path';
import { build } from 'esbuild';
import { wat2wasm } from 'gims';
import { expect, it } from 'vitest';
import { ADD_ONE, SAMPLE } from '../store/modules.js';
import { launchChromium } from '../support/browser.js';
import { mustRun, ROOT, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { DRIVERS } from './drivers.js';

/** Needs more than Node 20 has: the standard exception handling, two memories, and 64-bit addresses. */
const MODERN = await wat2wasm(`(import "env" "stop" (func $stop)) (import "env" "next" (func $next))
  (memory (export "other") 1) (memory (export "memory") i64 1) (data (memory 1) (i64.const 0) "\\2a")
  (func (export "run") (block (try_table (catch_all 0) (call $stop))) (call $next))`);

/** A program that needs no file, so that it runs in any engine. It logs what each style did. */
async function bundle() {
  const contents = `
    import { DRIVERS } from './drivers.js';
    const [addOne, sample, modern] = ${JSON.stringify([ADD_ONE, SAMPLE, MODERN].map((bytes) => [...bytes]))}
      .map((bytes) => Uint8Array.from(bytes));
    const failure = (action) => { try { action(); } catch (error) { return error.code; } };
    const styles = DRIVERS.map(([, compile]) => {
      let ran = false;
      const guest = compile(modern)({ env: { stop: () => guest.call('run', 1), next: () => { ran = true; } } });
      return [
        compile(addOne)({ env: { sum: (a, b) => a + b } }).call('add1', 41),
        failure(() => compile(sample, { timeoutMs: 10 })().call('spin')),
        failure(() => guest.call('run')),
        ran,
        guest.firstByte(),
      ];
    });
    console.log(JSON.stringify(styles));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: join(ROOT, 'test/styles') },
    bundle: true,
    write: false,
  });
  return outputFiles[0].text;
}

const EXPECTED = DRIVERS.map(() => [42, 'timeout', 'argument', false, 42]);

describeWith(['node 24'], 'every style on Node 24', () => {
  it('runs modules that use newer features', async () => {
    const cwd = scratch({ 'main.js': await bundle() });
    expect(JSON.parse(mustRun(tool('node 24'), ['main.js'], { cwd }).stdout)).toEqual(EXPECTED);
  });
});

describeWith(['chromium'], 'every style in a browser', () => {
  it('bundles without Node, and runs', async () => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const [message] = await Promise.all([page.waitForEvent('console'), page.evaluate(await bundle())]);
      expect(JSON.parse(message.text())).toEqual(EXPECTED);
    } finally {
      await browser.close();
    }
  });
});
