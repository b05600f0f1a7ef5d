import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { generate } from 'gims/generator';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CONTRACT, EXTRAS_CONTRACT } from '../conformance/cases.js';
import { assemblyScriptGuest } from '../conformance/guests/assemblyscript.js';
import { GO_EXTRAS_GUEST, GO_GUEST, GO_RESOURCES_GUEST } from '../conformance/guests/go.js';
import { RESOURCES_CONTRACT } from '../conformance/resources.js';
import type { Guest } from '../conformance/suite.js';
import { mustRun, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { openSite } from './site.js';

const CONTRACTS = { conformance: CONTRACT, extras: EXTRAS_CONTRACT, resources: RESOURCES_CONTRACT };
const DRIVER = join(import.meta.dirname, 'conformance-driver.ts');
const LIMITS = { timeoutMs: 60_000 };

const folder = scratch({
  'main.mjs': `import { runConformance } from './driver.js';
    console.log(JSON.stringify(await runConformance(JSON.parse(process.argv[2]))));`,
});

async function buildGuests(file: string, guests: Guest[]) {
  for (const [index, name] of Object.keys(CONTRACTS).entries()) {
    const guest = guests[index]!;
    const built = await guest.build(join(folder, name, 'guest', guest.language!));
    copyFileSync(built as string, join(folder, name, file));
  }
}

function expectPassed({ place, checks, failures }, where: string) {
  expect({ place, failures }).toEqual({ place: where, failures: [] });
  expect(checks).toBeGreaterThan(5000);
}

function runUnder(node: string, guest: string, options: object) {
  const plan = JSON.stringify({ base: pathToFileURL(folder).href, guest, options });
  return JSON.parse(mustRun(node, ['main.mjs', plan], { cwd: folder }).stdout);
}

beforeAll(async () => {
  for (const contract of Object.values(CONTRACTS)) {
    await generate(contract, { out: folder, js: true, async: true, guests: ['assemblyscript', 'go'] });
  }
  const outfile = join(folder, 'driver.js');
  buildSync({ entryPoints: [DRIVER], bundle: true, format: 'esm', packages: 'external', outfile });
  const sources = Object.keys(CONTRACTS).map((name) => `${name}.ts`);
  await buildGuests(
    'as.wasm',
    sources.map((file) => assemblyScriptGuest(file, '--target', 'debug')),
  );
});

describe('the conformance suite, with imports that answer after random delays', () => {
  it('passes in a worker', () => {
    expectPassed(runUnder(process.execPath, 'as.wasm', { worker: true }), 'a worker');
  });

  describeWith(['node 24'], 'on Node 24', () => {
    it.each([
      ['the calling thread', {}],
      ['the calling thread', LIMITS],
      ['a worker', { ...LIMITS, worker: true }],
    ])('passes on %s with %j', (where, options) => {
      expectPassed(runUnder(tool('node 24'), 'as.wasm', options), where);
    });
  });

  // Its runtime calls WASI from inside the allocator, where nothing can be suspended.
  describeWith(['node 24', 'go'], 'with a Go guest', () => {
    beforeAll(() => buildGuests('go.wasm', [GO_GUEST, GO_EXTRAS_GUEST, GO_RESOURCES_GUEST]));

    it.each([
      ['the calling thread', LIMITS],
      ['a worker', { worker: true }],
    ])('passes on %s', (where, options) => {
      expectPassed(runUnder(tool('node 24'), 'go.wasm', options), where);
    });
  });

  describeWith(['chromium'], 'in Chromium', () => {
    let site: Awaited<ReturnType<typeof openSite>>;
    beforeAll(async () => {
      site = await openSite(folder);
    });
    afterAll(() => site?.close());

    const runIn = async (isIsolated: boolean, options: object) =>
      (await site.newPage({ isIsolated })).evaluate(`import('/driver.js').then(({ runConformance }) =>
        runConformance({ base: location.origin, guest: 'as.wasm', options: ${JSON.stringify(options)} }))`);

    it('passes on the calling thread, with no special headers', async () => {
      expectPassed(await runIn(false, LIMITS), 'the calling thread');
    });

    it('passes in a worker', async () => {
      expectPassed(await runIn(true, { worker: true }), 'a worker');
    });

    it('names the headers to set, in a browser that can do neither', async () => {
      const page = await site.newPage({ isIsolated: false });
      const error = await page.evaluate(`delete WebAssembly.Suspending;
        import('/extras/async.js')
          .then(({ load }) => load('/extras/as.wasm', { host: new Proxy({}, { get: () => () => {} }) }))
          .catch(({ code, message }) => ({ code, message }))`);
      expect(error).toEqual({
        code: 'argument',
        message: expect.stringMatching(/Opener-Policy: same-origin.*Embedder-Policy: require-corp/),
      });
    });
  });
});
