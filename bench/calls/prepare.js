// Builds the guests and each contender's glue, and bundles them with the cases.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { buildBindgenGuest } from '../bindgen.js';
import { inBench, peer, runGims, workFolder } from '../project.js';

export const CONTRACT = inBench('calls/contract.yaml');

export const assemble = (file) => wat2wasm(readFileSync(inBench('calls', file), 'utf8'));

/** The echo guest, so small that its memory hides little of what an instance costs. */
export const assembleWithOnePage = () =>
  wat2wasm(readFileSync(inBench('calls/echo.wat'), 'utf8').replace('"memory") 64', '"memory") 1'));

/** Generates the contract's bindings and `guests` in a new folder, and returns that. */
export async function generateEcho(name, guests = []) {
  return (await generate(CONTRACT, { out: workFolder(name), js: true, guests })).folder;
}

export const importBindings = (folder) => import(pathToFileURL(join(folder, 'index.js')).href);

async function jcoVersions() {
  const old = peer('jco-1.10/src/api.js');
  const { version } = JSON.parse(readFileSync(inBench('../node_modules/@bytecodealliance/jco/package.json')));
  return {
    'jco 1.10.2': await import(pathToFileURL(old).href),
    [`jco ${version}`]: await import('@bytecodealliance/jco'),
  };
}

const literal = (bytes) => `new Uint8Array([${bytes.join()}])`;

/** The same work as a Rust guest, with bindings of its own. Returns the paths of those and of the module. */
async function buildRustGuest() {
  const folder = await generateEcho('calls-rust', ['rust']);
  copyFileSync(inBench('guests/echo.rs'), join(folder, 'guest/rust/src/lib.rs'));
  runGims(['build', 'guest/rust', '-o', 'echo.wasm'], folder);
  return { glue: join(folder, 'index.js'), module: join(folder, 'echo.wasm') };
}

/** Returns the path of a bundle for each platform. It exports `run(options)`. */
export async function bundleCalls() {
  const folder = await generateEcho('calls');
  const guest = await assemble('echo.wat');
  writeFileSync(join(folder, 'echo.wasm'), guest);
  runGims(['component', CONTRACT, 'echo.wasm', '-o', 'component.wasm'], folder);

  const imports = [];
  const components = [];
  for (const [name, jco] of Object.entries(await jcoVersions())) {
    const stem = `jco${imports.length}`;
    const options = { name: stem, instantiation: 'async', nodejsCompat: false, noTypescript: true };
    const { files } = await jco.transpile(readFileSync(join(folder, 'component.wasm')), options);
    writeFileSync(join(folder, `${stem}.js`), files[`${stem}.js`]);
    const cores = Object.entries(files)
      .filter(([file]) => file.endsWith('.wasm'))
      .map(([file, bytes]) => `'${file}': ${literal(bytes)}`);
    imports.push(`import * as ${stem} from './${stem}.js';`);
    components.push(`'${name}': { instantiate: ${stem}.instantiate, cores: { ${cores.join()} } }`);
  }

  const [rust, bindgen] = [await buildRustGuest(), buildBindgenGuest(folder)];
  const contents = `${imports.join('\n')}
    import * as rustGlue from ${JSON.stringify(rust.glue)};
    import * as bindgenGlue from ${JSON.stringify(bindgen.glue)};
    import createExtismPlugin from '@extism/extism';
    import * as bindings from './index.js';
    import { measureCalls } from ${JSON.stringify(inBench('calls/cases.js'))};
    const guest = ${literal(guest)};
    const extismGuest = ${literal(await assemble('extism.wat'))};
    const components = { ${components.join()} };
    const rust = { glue: rustGlue, module: ${literal(readFileSync(rust.module))} };
    const bindgen = { glue: bindgenGlue, module: ${literal(readFileSync(bindgen.module))} };
    const parts = { guest, bindings, components, rust, bindgen, createExtismPlugin, extismGuest };
    export const run = (options) => measureCalls(parts, options);`;
  const bundles = {};
  for (const platform of ['node', 'browser']) {
    bundles[platform] = join(folder, `${platform}.mjs`);
    await build({
      stdin: { contents, resolveDir: folder },
      nodePaths: [peer('.')],
      outfile: bundles[platform],
      platform,
      bundle: true,
      format: 'esm',
      external: ['node:*'],
      logLevel: 'error',
    });
  }
  return bundles;
}
