// Copies wabt into the package as an ES module that needs nothing of its environment. As published it asks for
// `fs` and `__dirname`, which it never uses, and which break every bundle but one for Node in CommonJS.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const licence = readFileSync(createRequire(import.meta.url).resolve('wabt/LICENSE'), 'utf8');

buildSync({
  entryPoints: ['runtimes/store/wabt.ts'],
  outfile: 'dist/runtimes/store/wabt.js',
  bundle: true,
  format: 'esm',
  minify: true,
  charset: 'utf8',
  alias: { fs: 'data:text/javascript,' },
  define: {
    'globalThis.process': 'undefined',
    'globalThis.window': 'undefined',
    'globalThis.WorkerGlobalScope': 'undefined',
    __filename: 'undefined',
    __dirname: 'undefined',
    define: 'undefined',
  },
  banner: {
    js: `/*! wabt (https://github.com/WebAssembly/wabt), changed by gims only in how it is loaded.\n${licence}*/`,
  },
});
