// What it costs to start a component, and to call one.
import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { components } from 'gims/components';
import { generate } from 'gims/generator';
import { assemble, CONTRACT, generateEcho, importBindings } from './calls/prepare.js';
import { SHORT_TEXT, users } from './calls/values.js';
import { loopOver, race, summarise, verify } from './measure.js';
import { inBench, runGims, workFolder } from './project.js';

const WORLD = 'package bench:greeter; world greeter { export greet: func(name: string) -> string; }';
const GUEST = 'export const greet = (name) => `Hello, ${name}!`;';

/** Each is a program's imports, which are not timed, and then what takes it from `bytes` to `greet`. */
const STARTS = {
  gims: [
    `import { components } from 'gims/components';
    import { Wasi } from 'gims/wasi';
    import { load } from './greeter/index.js';`,
    `const limits = { gas: 1e9, timeoutMs: 1000, maxMemoryBytes: 64 << 20 };
    const { greet } = (await load(bytes, {}, { components, wasi: new Wasi(), ...limits })).exports;`,
  ],
  jco: [
    "import { transpile } from '@bytecodealliance/jco';",
    `const { files } = await transpile(bytes, { name: 'jco', noTypescript: true });
    for (const [file, content] of Object.entries(files)) if (!file.endsWith('.ts')) writeFileSync(file, content);
    const { greet } = await import('./jco.js');`,
  ],
};

/** In a new process each time, since that is where a program meets its first component. */
export async function measureFirstResult(node) {
  const cwd = workFolder('components');
  writeFileSync(join(cwd, 'greeter.wit'), WORLD);
  writeFileSync(join(cwd, 'guest.js'), GUEST);
  const flags = ['--sync', '--wit', 'greeter.wit', '--js', 'guest.js', '--output', 'greeter.wasm'];
  execFileSync(inBench('../node_modules/.bin/componentize-qjs'), flags, { cwd, stdio: 'pipe' });
  await generate(join(cwd, 'greeter.wit'), { out: cwd, js: true, guests: [] });

  const samples = { gims: [], jco: [] };
  for (let round = 0; round < 7; round++) {
    for (const [name, [imports, start]] of Object.entries(STARTS)) {
      const script = `import { readFileSync, writeFileSync } from 'node:fs'; ${imports}
        const bytes = readFileSync('greeter.wasm');
        const began = performance.now();
        ${start}
        console.log(JSON.stringify([greet('Ada'), performance.now() - began]));`;
      writeFileSync(join(cwd, 'start.js'), script);
      const [greeting, ms] = JSON.parse(execFileSync(node, ['start.js'], { cwd }));
      verify(name, greeting, 'Hello, Ada!');
      samples[name].push(ms * 1e6);
    }
  }
  return {
    bytes: statSync(join(cwd, 'greeter.wasm')).size,
    gims: summarise(samples.gims),
    jco: summarise(samples.jco),
  };
}

export async function measureComponentCalls() {
  const [ofCore, ofComponent] = [await generateEcho('as-core'), await generateEcho('as-component')];
  const core = join(ofCore, 'echo.wasm');
  writeFileSync(core, await assemble('echo.wat'));
  runGims(['component', CONTRACT, core, '-o', 'echo.wasm'], ofComponent);
  const start = async (folder) => {
    const { loadSync } = await importBindings(folder);
    const source = pathToFileURL(join(folder, 'echo.wasm'));
    return loadSync(source, { host: { tick: (count) => count } }, { components }).exports;
  };
  const guests = Object.entries({ core: await start(ofCore), component: await start(ofComponent) });

  const rows = [];
  for (const [name, call, value] of [
    ['add two i32', 'add(value, 0)', 4],
    ['echo a 12-byte string', 'text(value)', SHORT_TEXT],
    ['echo 100 records with strings', 'users(value)', users(100)],
  ]) {
    const loops = guests.map(([form, exports]) => [form, loopOver(`exports.${call}`, { exports, value })]);
    for (const [form, loop] of loops) verify(`${name}, in the ${form},`, loop(3), value);
    rows.push({ name, ...(await race(Object.fromEntries(loops))) });
  }
  return rows;
}
