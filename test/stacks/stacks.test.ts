// The packed package in each stack of docs/stacks.md. These tests install from the npm registry.
import { rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, type BuildOptions } from 'esbuild';
import { wat2wasm } from 'gims';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { codeBlocksOf } from '../package/guide.js';
import { ROOT } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { ALL_WORKS, entryPoints, importsOf, Project, WORKS } from './project.js';
import { inChromium, inFirefox, visit } from './site.js';

const page = (script: string) => `<!doctype html><script type="module" src="${script}"></script>`;
const fails = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });
const NAMES_THE_OPTION = fails('argument', /cannot start the worker.*`workerUrl`/);
const NAMES_THE_POLICY = fails('compile', /forbids compiling.*'wasm-unsafe-eval'.*`gims meter`/);

/** Opens the part of a path that it is given, and returns the error's number. */
const OPENS_NOTE = `(module
  (import "wasi_snapshot_preview1" "path_open" (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
  (memory (export "memory") 1) (data (i32.const 0) "../folder/note.txt")
  (func (export "open") (param i32 i32) (result i32)
    (call $open (i32.const 3) (i32.const 0) (local.get 0) (local.get 1) (i32.const 0)
      (i64.const 2) (i64.const 0) (i32.const 0) (i32.const 32))))`;

describeWith(['other stacks', 'node 24', 'chromium', 'firefox'], 'the packed package', () => {
  let project: Project;
  const at = (path: string) => join(project.folder, path);
  const requireTool = (name: string) => createRequire(join(tool('other stacks'), 'index.js'))(name);

  beforeAll(() => (project = new Project()).install(), 900_000);
  afterAll(() => project.remove());

  async function esbuild(options: BuildOptions) {
    const { warnings } = await build({
      absWorkingDir: project.folder,
      bundle: true,
      logLevel: 'silent',
      ...options,
    });
    return warnings.map(({ text }) => text);
  }

  async function webpack(entry: string, output: string, more: object = {}) {
    const config = { context: project.folder, entry, output: { path: at(output) }, ...more };
    const stats = await promisify(requireTool('webpack'))({ mode: 'production', ...config });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    expect([...errors, ...warnings]).toEqual([]);
  }

  describe('as a package', () => {
    it('passes publint', () => {
      expect(project.run('publint --strict ../gims.tgz')).toContain('All good!');
    });

    it('passes attw, as ES modules', () => {
      expect(
        project.run('attw ../gims.tgz --profile esm-only --no-definitely-typed --format ascii'),
      ).toContain('gims/wasi');
    });

    it('installs with pnpm, which runs no script', () => {
      project.write({ '../pnpm/package.json': '{}' });
      const output = project.run(`cd ../pnpm && cp ../app/*.mjs ../app/contract.yaml .
        pnpm add ../gims.tgz --store-dir ../store --registry "$(npm config get registry)"
        pnpm exec gims-gen contract.yaml --js --async --guest none`);
      expect(output).not.toMatch(/build script|warn/i);
      expect(project.report('node ../pnpm/main.mjs')).toEqual(ALL_WORKS);
    });
  });

  describe('in Node', () => {
    it('is imported in a CommonJS project', () => {
      expect(project.report('node main.mjs')).toEqual(ALL_WORKS);
      expect(project.report(`${tool('node 24')} main.mjs`)).toEqual(ALL_WORKS);
    });

    it('is required', () => {
      project.write({
        'required.js': `const { exercise, exerciseAsync } = require('./exercise.mjs');
          const sync = exercise(require('./bindings/sample').load, 'plugin.wasm');
          sync.then(async (first) => [first, await exerciseAsync(require('./bindings/sample/async').load, 'plugin.wasm')])
            .then(JSON.stringify).then(console.log);`,
      });
      expect(project.report('node required.js')).toEqual([WORKS, WORKS]);
    });

    it("posts a metered module to a worker of the user's own", () => {
      project.writeFromDocs('threads.mjs');
      expect(project.run('timeout 120 node threads.mjs')).toBe('out-of-gas\n');
    });
  });

  describe('with TypeScript', () => {
    const tsc = `node ${join(ROOT, 'node_modules/typescript/bin/tsc')}`;

    beforeAll(() => {
      const host = (extension: string) => `import { load } from './bindings/sample/async.${extension}';
        import { exerciseAsync } from '../exercise.mjs';
        void exerciseAsync(load, 'plugin.wasm', { worker: true }).then(JSON.stringify).then(console.log);`;
      project.run('node_modules/.bin/gims-gen contract.yaml --async --guest none --out esm/bindings');
      project.run('cp -r esm cjs');
      const compilerOptions = {
        module: 'nodenext',
        lib: ['es2023'],
        types: ['node'],
        typeRoots: [join(ROOT, 'node_modules/@types')],
        strict: true,
        rootDir: '.',
        outDir: 'out',
      };
      project.write({
        'tsconfig.json': JSON.stringify({
          compilerOptions,
          files: ['esm/host.ts', 'cjs/host.ts', 'types.mts'],
        }),
        'exercise.d.mts': 'export function exerciseAsync(...args: unknown[]): Promise<object>;',
        'esm/package.json': '{ "type": "module" }',
        'esm/host.ts': host('js'),
        'esm/stripped.ts': host('ts'),
        'cjs/host.ts': host('js'),
        'types.mts': `${importsOf(entryPoints.filter((entry) => !entry.endsWith('.json')))}
          import { load } from './bindings/sample/index.js';
          const imports = { env: { double: (value: number) => value } };
          // @ts-expect-error A number is no source.
          await load(42, imports);
          const { memory } = await load('plugin.wasm', imports);
          memory?.grow(1);
          // @ts-expect-error Nor is a memory \`any\`.
          memory?.shrink(1);`,
      });
    });

    it("tsc compiles it without the DOM's types, to ES modules and to CommonJS, and the worker is found", () => {
      expect(project.run(tsc)).toBe('');
      project.run('cp exercise.mjs out && cp esm/package.json out/esm');
      expect(project.report('node out/esm/host.js')).toEqual(WORKS);
      expect(project.report('node out/cjs/host.js')).toEqual(WORKS);
    });

    it.each(['esm', 'cjs'])('tsx finds the worker, in %s', (format) => {
      expect(project.report(`tsx ${format}/host.ts`)).toEqual(WORKS);
    });

    it("Node's type stripping finds the worker", () => {
      expect(project.report(`${tool('node 24')} esm/stripped.ts`)).toEqual(WORKS);
    });
  });

  describe('bundled for a browser, with no warning', () => {
    it('by esbuild, which needs the worker as a second entry', async () => {
      const options = { outdir: 'esbuild', format: 'esm', outExtension: { '.js': '.mjs' } } as const;
      expect(await esbuild({ ...options, entryPoints: ['main.mjs'] })).toEqual([]);
      project.write({ 'esbuild/index.html': page('main.mjs') });
      expect(await visit(inChromium, at('esbuild'), 'isolated')).toEqual({
        ...ALL_WORKS,
        worker: NAMES_THE_OPTION,
      });
      expect(await esbuild({ ...options, entryPoints: ['bindings/sample/worker.mjs'] })).toEqual([]);
      expect(await visit(inChromium, at('esbuild'), 'isolated')).toEqual(ALL_WORKS);
    });

    it('leaves the assembler out where it is not used', async () => {
      project.write({ 'small.mjs': "export { GimsError } from 'gims';" });
      await esbuild({ entryPoints: ['small.mjs'], format: 'esm', outfile: 'small/out.js' });
      expect(statSync(at('small/out.js')).size).toBeLessThan(20_000);
    });

    it('by webpack', async () => {
      // Only all of the entry points together are large enough for webpack's advice on size.
      const performance = { assetFilter: (name: string) => name !== 'main.js' };
      await webpack('./main.mjs', 'webpack', { performance });
      project.write({ 'webpack/index.html': '<!doctype html><script src="main.js"></script>' });
      expect(await visit(inChromium, at('webpack'), 'isolated')).toEqual(ALL_WORKS);
    });

    describe('by Vite', () => {
      beforeAll(() => {
        project.write({ 'index.html': page('./main.mjs') });
        expect(project.run('vite build --outDir vite --logLevel warn')).toBe('');
      });

      describe.each([
        ['Chromium', inChromium],
        ['Firefox', inFirefox],
      ])('in %s', (_, browser) => {
        it("runs under a policy that has 'wasm-unsafe-eval'", async () => {
          expect(await visit(browser, at('vite'), 'cured')).toEqual(ALL_WORKS);
        });

        it('names a policy that lacks it', async () => {
          expect(await visit(browser, at('vite'), 'strict')).toEqual({
            load: NAMES_THE_POLICY,
            wat2wasm: NAMES_THE_POLICY,
          });
        });
      });
    });
  });

  describe('bundled for Node', () => {
    const forNode = { platform: 'node', format: 'esm' } as const;
    beforeAll(() =>
      esbuild({ ...forNode, entryPoints: ['bindings/sample/worker.mjs'], outfile: 'node/thread.mjs' }),
    );

    it.each([
      ['esm', 'node/main.mjs'],
      ['cjs', 'node/main.cjs'],
    ] as const)('by esbuild, as %s, needs `workerUrl`', async (format, outfile) => {
      expect(await esbuild({ ...forNode, format, entryPoints: ['main.mjs'], outfile })).toEqual(
        format === 'esm' ? [] : Array(2).fill(expect.stringContaining('"import.meta" is not available')),
      );
      expect(project.report(`node ${outfile}`)).toMatchObject({ sync: WORKS, worker: NAMES_THE_OPTION });
      expect(project.report(`node ${outfile} node/thread.mjs`)).toEqual(ALL_WORKS);
    });

    it('by Rollup', async () => {
      const warnings: string[] = [];
      const bundle = await requireTool('rollup').rollup({
        input: at('main.mjs'),
        plugins: [requireTool('@rollup/plugin-node-resolve').nodeResolve()],
        onwarn: ({ message }: Error) => warnings.push(message),
      });
      await bundle.write({ dir: at('rollup'), entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' });
      expect(warnings).toEqual([]);
      expect(project.report('node rollup/main.mjs node/thread.mjs')).toEqual(ALL_WORKS);
    });

    it('by webpack, with relative URLs as on a Next.js server', async () => {
      project.writeFromDocs('route.mjs');
      project.write({
        'server.mjs': `import { load } from './bindings/sample/index.js';
          import { load as loadAsync } from './bindings/sample/async.js';
          import { exerciseAsync, failureOf } from './exercise.mjs';
          import { GET } from './route.mjs';
          console.log(JSON.stringify([
            await failureOf(() => load(new URL('./plugin.wasm', import.meta.url), {})),
            await (await GET()).json(),
            await exerciseAsync(loadAsync, 'plugin.wasm', { worker: true }),
          ]));`,
      });
      await webpack('./server.mjs', 'server', {
        target: 'node',
        optimization: { minimize: false },
        output: { path: at('server'), publicPath: '/_next/' },
        module: { parser: { javascript: { url: 'relative' } } },
      });
      expect(project.report('node server/main.js')).toEqual([
        fails('compile', /Failed to parse URL/),
        110,
        WORKS,
      ]);
    });
  });

  describe('in Jest, by the recipe', () => {
    it.each(['node', 'jsdom'])('with the %s environment', (environment) => {
      project.writeFromDocs('jest.config.js', 'jest.setup.js', 'plugin.test.js');
      project.write({
        'limits.test.js': `test('limits', async () => {
          const { exercise, exerciseAsync } = await import('./exercise.mjs');
          const works = ${JSON.stringify(WORKS)};
          expect(await exercise((await import('./bindings/sample/index.js')).load, 'plugin.wasm')).toEqual(works);
          expect(await exerciseAsync((await import('./bindings/sample/async.js')).load, 'plugin.wasm')).toEqual(works);
        }, 120_000);`,
      });
      const command = codeBlocksOf('docs/stacks.md').find(({ code }) => code.includes('npx jest'))!.code;
      const flags = `--runInBand --no-watchman --cacheDirectory ../jest --env ${tool('other stacks')}/jest-environment-${environment}/build/index.js`;
      expect(project.run(command.trim().replace('npx jest', `timeout 150 jest ${flags}`))).toMatch(
        /Tests: +2 passed, 2 total/,
      );
    });
  });

  describe('in other runtimes', () => {
    const DENO = 'deno run --no-prompt';

    beforeAll(async () => {
      project.write({
        'folder/note.txt': '',
        'opens.wasm': await wat2wasm(OPENS_NOTE),
        'folders.mjs': `import { ImportObject, Instance, Module, Store } from 'gims';
          import { Wasi } from 'gims/wasi';
          import { failureOf } from './exercise.mjs';
          const module = await Module.fromFile(new Store(), 'opens.wasm');
          console.log(JSON.stringify(await failureOf(() => {
            const wasi = new Wasi({ directories: [{ host: 'folder', guest: '/' }] });
            const open = new Instance(module, new ImportObject().extend(wasi)).exports.getFunction('open');
            return [open.call(10, 8), open.call(0, 18) !== 0];
          })));`,
      });
    });

    it.each([
      ['Bun', 'bun --no-install', ''],
      ['Deno', `${DENO} --allow-read`, '--allow-all'],
    ])('%s', (_, command, forFolders) => {
      expect(project.report(`${command} main.mjs`)).toEqual(ALL_WORKS);
      const withFolders = forFolders ? `${DENO} ${forFolders}` : command;
      expect(project.report(`${withFolders} folders.mjs`)).toEqual({ returned: '0,true' });
    });

    it.each([
      ['Deno', `${DENO} --allow-read --allow-write`, /proc.self.fd.*--allow-all/],
      ['Node', 'node --no-warnings --experimental-permission --allow-fs-read=$PWD', /proc.self.fd.*refused/],
    ])('%s names the permission that a mapped folder needs', (_, command, message) => {
      expect(project.report(`${command} folders.mjs`)).toEqual(fails('argument', message));
    });
  });

  describe('in workerd', () => {
    /** Runs `script` inside a request, after `topLevel`. */
    async function inWorkerd(compatibilityDate: string, topLevel: string, script: string) {
      rmSync(at('workerd'), { recursive: true, force: true });
      project.write({
        'request.mjs': `import * as sync from './bindings/sample/index.js';
          import * as waiting from './bindings/sample/async.js';
          import { exercise, exerciseAsync, failureOf } from './exercise.mjs';
          import module from './plugin.metered.wasm';
          const metered = true;
          ${topLevel}
          export default { async test() { console.log('report', JSON.stringify(${script})); } };`,
        'workerd/config.capnp': `using Workerd = import "/workerd/workerd.capnp";
          const config :Workerd.Config = (services = [(name = "main", worker = (
            compatibilityDate = "${compatibilityDate}",
            modules = [
              (name = "request.js", esModule = embed "request.js"),
              (name = "plugin.metered.wasm", wasm = embed "../plugin.metered.wasm"),
            ],
          ))]);`,
      });
      await esbuild({ entryPoints: ['request.mjs'], format: 'esm', outdir: 'workerd', external: ['*.wasm'] });
      return JSON.parse(
        /report (.*)/.exec(project.run('timeout 120 workerd test workerd/config.capnp'))![1]!,
      );
    }

    beforeAll(() => {
      project.run('node_modules/.bin/gims meter plugin.wasm -o plugin.metered.wasm');
      project.writeFromDocs('cloudflare.mjs', 'cloudflare-async.mjs');
    });

    it('a metered module has every limit, though nothing may be compiled', async () => {
      const script = `[
        await exercise(sync.load, module, { metered }),
        await (await guide.fetch()).json(),
        await failureOf(() => sync.load(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0), {})),
        await exerciseAsync(waiting.load, module, { metered }),
      ]`;
      expect(await inWorkerd('2024-01-01', "import guide from './cloudflare.mjs';", script)).toEqual([
        WORKS,
        110,
        NAMES_THE_POLICY,
        fails('compile', /forbids.*top level/),
      ]);
    });

    it('asynchronous bindings run once they have been loaded at the top level', async () => {
      const topLevel = `import guide from './cloudflare-async.mjs';
        const compiled = await waiting.compile(module, { metered });
        for (const limits of [{}, { timeoutMs: 1000 }]) (await waiting.load(compiled, { env: { double() {} } }, limits)).close();`;
      const script = '[await exerciseAsync(waiting.load, compiled), await (await guide.fetch()).json()]';
      expect(await inWorkerd('2025-06-01', topLevel, script)).toEqual([WORKS, 110]);
    });
  });
});
