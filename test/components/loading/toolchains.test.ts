// One small world, built by three toolchains that know nothing of gims, and loaded by one set of bindings.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { components } from 'gims/components';
import { generate } from 'gims/generator';
import { watchPlugin } from 'gims/reload';
import { Wasi } from 'gims/wasi';
import { beforeAll, expect, it } from 'vitest';
import { failure } from '../../host/support.js';
import { codeBlocksOf, follow } from '../../package/guide.js';
import { launchChromium } from '../../support/browser.js';
import { gims, mustRun, ROOT, scratch, thrownBy } from '../../support/project.js';
import { describeWith, tool, type Need } from '../../support/toolchains.js';
import { importFrom } from './support.js';

const SOURCES = join(import.meta.dirname, 'tally');

/** The command of componentize-js 0.23 cannot open a WIT file, so this passes the text. */
const COMPONENTIZE_JS = `
  import { readFileSync, writeFileSync } from 'node:fs';
  import { componentize } from '@bytecodealliance/componentize-js';
  const { component } = await componentize(readFileSync('tally.js', 'utf8'), { witWorld: readFileSync('tally.wit', 'utf8') });
  writeFileSync('tally.wasm', component);`;

const TOOLCHAINS: { name: string; needs: Need[]; command: () => [string, string[]] }[] = [
  {
    name: 'componentize-qjs',
    needs: [],
    command: () => [
      join(ROOT, 'node_modules/.bin/componentize-qjs'),
      ['--sync', '--wit', 'tally.wit', '--js', 'tally.js', '--output', 'tally.wasm'],
    ],
  },
  {
    name: 'componentize-js',
    needs: [],
    command: () => [process.execPath, ['--input-type=module', '--eval', COMPONENTIZE_JS]],
  },
  {
    name: 'componentize-py',
    needs: ['componentize-py'],
    command: () => [tool('componentize-py'), ['-d', 'tally.wit', 'componentize', 'app', '-o', 'tally.wasm']],
  },
];

const NAMES = new Map([['ada', 'Adé 🦀']]);
const IMPORTS = { store: { get: (key: string) => NAMES.get(key) } };
const GREETING = { tag: 'ok', val: 'Hello, Adé 🦀!' };

let folder: string;
beforeAll(async () => {
  ({ folder } = await generate(join(SOURCES, 'tally.wit'), {
    out: scratch(),
    js: true,
    async: true,
    guests: [],
  }));
});

function buildWith({ command }: (typeof TOOLCHAINS)[number]) {
  const cwd = scratch();
  cpSync(SOURCES, cwd, { recursive: true });
  mustRun(...command(), { cwd });
  return join(cwd, 'tally.wasm');
}

for (const toolchain of TOOLCHAINS) {
  describeWith(toolchain.needs, `a component from ${toolchain.name}`, () => {
    const options = { components, wasi: new Wasi(), gas: 2e8, maxMemoryBytes: 48 << 20 };
    let file: string;
    let start: (limits?: object) => Promise<{ exports; gasUsed: number; memory: WebAssembly.Memory }>;
    beforeAll(async () => {
      file = buildWith(toolchain);
      const { compile, load } = await importFrom(folder);
      const compiled = await compile(file, options);
      start = (limits) => load(compiled, IMPORTS, limits);
    });

    it('gives the right answers', async () => {
      const { exports } = await start();
      expect([exports.greet('ada'), exports.greet('zoë')]).toEqual([GREETING, { tag: 'err', val: 'no zoë' }]);
      expect(exports.sum(Int32Array.of(2 ** 31 - 1, 2, -5))).toBe(2 ** 31 - 4);
      expect(exports.text.measure(`a ${'é'.repeat(999)} b`)).toEqual({ words: 3, longest: 'é'.repeat(999) });
      const [first, second] = [new exports.text.Counter(1), new exports.text.Counter(10)];
      expect([first.next(), second.next(), first.next()]).toEqual([2, 11, 3]);
      first.close();
      expect(second.next()).toBe(12);
    });

    it('runs out of gas in an endless loop', async () => {
      const { exports } = await start({ gas: 2e7 });
      expect(thrownBy(exports.spin)).toMatchObject(failure('out-of-gas', 'spin'));
    });

    it('stays within maxMemoryBytes', async () => {
      const { exports, memory } = await start();
      expect(thrownBy(exports.hoard).code).toMatch(/^(trap|limit)$/);
      expect(memory.buffer.byteLength >> 20).toBeGreaterThan(40);
      expect(memory.buffer.byteLength).toBeLessThanOrEqual(options.maxMemoryBytes);
    });

    it('waits for its host in a worker, until the deadline', async () => {
      const { load } = await importFrom(folder, 'async');
      const imports = { store: { get: async (key: string) => NAMES.get(key) } };
      const plugin = await load(file, imports, {
        components,
        wasi: new Wasi(),
        worker: true,
        timeoutMs: 3000,
      });
      expect(await plugin.exports.greet('ada')).toEqual(GREETING);
      await expect(plugin.exports.spin()).rejects.toMatchObject(failure('timeout'));
      await plugin.close();
    });

    it('is reloaded', async () => {
      const { load } = await importFrom(folder);
      using watcher = await watchPlugin(file, (bytes) =>
        load(bytes, IMPORTS, { components, wasi: new Wasi() }),
      );
      expect(watcher.current.exports.greet('ada')).toEqual(GREETING);
    });

    it('has its own world written by gims init', () => {
      const cwd = scratch();
      gims(['init', 'tally.wit', '--from', file], { cwd });
      const functions = (wit: string) =>
        readFileSync(wit, 'utf8')
          .match(/\w+(: func)?\(.*;/g)!
          .sort();
      expect(functions(join(cwd, 'tally.wit'))).toEqual(functions(join(SOURCES, 'tally.wit')));
    });
  });
}

describeWith(['chromium'], 'a component in a browser', () => {
  it('answers, and runs out of gas', async () => {
    const contents = `
      import { components } from 'gims/components';
      import { Wasi } from 'gims/wasi';
      import { load } from './index.js';
      self.run = async (base64) => {
        const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
        const { exports } = await load(bytes, { store: { get: () => 'Adé 🦀' } }, { components, wasi: new Wasi(), gas: 1e7 });
        const greeting = exports.greet('ada');
        try { exports.spin(); } catch ({ code }) { return [greeting, code]; }
      };`;
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      write: false,
    });
    await using browser = await launchChromium();
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const base64 = readFileSync(buildWith(TOOLCHAINS[0]), 'base64');
    expect(await page.evaluate((text) => globalThis.run(text), base64)).toEqual([GREETING, 'out-of-gas']);
  });
});

describeWith(['componentize-py'], 'the guide to Python guests', () => {
  it('works as written', () => {
    const blocks = codeBlocksOf('docs/guests/python.md')
      .filter(({ code }) => !code.startsWith('pip install'))
      .map((block) => ({
        ...block,
        code: block.code.replace('npx gims-gen', `node ${ROOT}dist/cli/gims-gen.js`),
      }));
    follow(blocks, scratch());
  });
});
