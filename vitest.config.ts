import { configDefaults, defineConfig } from 'vitest/config';

const SOURCE_FOLDERS = ['spec', 'generator', 'runtimes', 'bindings', 'cli'];
export const TESTED_FOLDERS = ['test', ...SOURCE_FOLDERS];

const sources = `${import.meta.dirname.replaceAll('\\', '/')}/{${SOURCE_FOLDERS.join()}}`;

/** The build generates the glue of WASI 0.2, so a test that imports the source finds it only in dist/. */
const wasiGlue = {
  name: 'wasi-glue',
  resolveId: (id: string, importer?: string) =>
    id === './glue.js' && importer?.includes('/wasi/preview2/')
      ? `${import.meta.dirname}/dist/runtimes/wasi/preview2/glue.js`
      : undefined,
};

export default defineConfig({
  plugins: [wasiGlue],
  test: {
    include: [`{${TESTED_FOLDERS.join()}}/**/*.test.ts`],
    reporters: ['default', './test/support/skip-reporter.ts'],
    globalSetup: './test/support/global-setup.ts',
    // Tests import the build, so Vitest cannot see which of them a change to a source file touches.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, `${sources}/**/!(*.test).{ts,hbs}`],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Generous, because suites run real compilers; no test asserts on time.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Clang would run the slow `wasm-opt` that npm puts on the path.
    env: { PATH: (process.env.PATH ?? '').replace(/[^:]*node_modules[^:]*:/g, '') },
    execArgv: ['--expose-gc'],
    // Node loads the built package itself, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
