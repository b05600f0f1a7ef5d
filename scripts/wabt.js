// Copies wabt into the package as ES modules that need nothing of their environment. As published it asks for `fs` and
// `__dirname`, which it never uses and which break most bundles. It also holds its binary as one string of raw bytes,
// which a page in another encoding would damage, and whose size makes Vite and webpack warn.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';

const FOLDER = 'dist/runtimes/store';
/** webpack warns of a file of 250,000 bytes. */
const PART_LENGTH = 220_000;

const read = (file) => readFileSync(createRequire(import.meta.url).resolve(file), 'utf8');

const published = read('wabt');
const start = published.indexOf("'\0asm");
const end = published.indexOf("')}function getBinarySync", start) + 1;
const binary = Buffer.from(runInNewContext(published.slice(start, end)), 'latin1');
if (!WebAssembly.validate(binary)) throw new Error('this version of wabt holds its binary in another way');

const parts = binary.toString('base64').match(new RegExp(`.{1,${PART_LENGTH}}`, 'g'));
parts.forEach((part, index) => writeFileSync(`${FOLDER}/wabt-${index}.js`, `export default '${part}';\n`));

const contents = `${published.slice(0, start)}Module.binaryText${published.slice(end)}
  export async function createWabt() {
    const parts = await Promise.all([${parts.map((_, index) => `import('./wabt-${index}.js')`).join()}]);
    return WabtModule({ binaryText: atob(parts.map((part) => part.default).join('')) });
  }`;

const absent = [
  'globalThis.process',
  'globalThis.window',
  'globalThis.WorkerGlobalScope',
  '__filename',
  '__dirname',
];
const loaders = ['require', 'exports', 'module', 'define'];

buildSync({
  stdin: { contents },
  outfile: `${FOLDER}/wabt.js`,
  format: 'esm',
  minify: true,
  logLevel: 'error',
  define: Object.fromEntries([...absent, ...loaders].map((name) => [name, 'undefined'])),
  banner: {
    js: `/*! wabt (https://github.com/WebAssembly/wabt), changed by gims only in how it is loaded.\n${read('wabt/LICENSE')}*/`,
  },
});
