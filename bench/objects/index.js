// What resources cost. Each contender has a Rust guest, and jco has the very same one, as a component.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from 'gims/generator';
import { buildBindgenGuest } from '../bindgen.js';
import { importBindings } from '../calls/prepare.js';
import { loopOver, race, verify } from '../measure.js';
import { inBench, peer, runGims, workFolder } from '../project.js';

const CONTRACT = inBench('objects/contract.yaml');

const importFile = (path) => import(pathToFileURL(path).href);

/** Each contender gets a class of its own, as it gets its own call site. */
const newTokenClass = (name) =>
  new Function(`// ${name}
    return class Token { #id; constructor(id) { this.#id = id; } id() { return this.#id; } };`)();

async function startGims(folder) {
  const Token = newTokenClass('gims');
  const { loadSync } = await importBindings(folder);
  const { exports } = loadSync(join(folder, 'guest.wasm'), { host: { Token } });
  return { exports, Token, Counter: exports.Counter };
}

async function startJco(folder) {
  runGims(['component', CONTRACT, 'guest.wasm', '-o', 'component.wasm'], folder);
  const { transpile } = await importFile(peer('jco-1.10/src/api.js'));
  const options = { name: 'jco', instantiation: 'async', noTypescript: true };
  const { files } = await transpile(readFileSync(join(folder, 'component.wasm')), options);
  writeFileSync(join(folder, 'jco.js'), files['jco.js']);
  const { instantiate } = await importFile(join(folder, 'jco.js'));
  const Token = newTokenClass('jco');
  const imports = { 'gims:objects/host': { Token } };
  const exports = await instantiate((file) => new WebAssembly.Module(files[file]), imports);
  return { exports, Token, Counter: exports.guest.Counter };
}

async function startBindgen(folder) {
  const { glue, module } = buildBindgenGuest(folder);
  const { initSync, Counter } = await importFile(glue);
  initSync({ module: readFileSync(module) });
  return { Counter };
}

const CASES = [
  {
    name: "a method of a guest's object",
    loopOf: ({ Counter }) => loopOver('counter.plus(i)', { counter: new Counter(0) }),
  },
  {
    name: "create, call and drop a host's object",
    loopOf: ({ exports }) => exports && ((times) => exports.churn(times)),
  },
  {
    name: 'lend one to an export, which calls it',
    loopOf: ({ exports, Token }) =>
      exports && loopOver('exports.peek(token)', { exports, token: new Token(2) }),
  },
];

export async function measureObjects() {
  const { folder } = await generate(CONTRACT, { out: workFolder('objects'), js: true });
  copyFileSync(inBench('objects/guest.rs'), join(folder, 'guest/rust/src/lib.rs'));
  runGims(['build', 'guest/rust', '-o', 'guest.wasm'], folder);
  const contenders = Object.entries({
    gims: await startGims(folder),
    'jco 1.10.2': await startJco(folder),
    'wasm-bindgen': await startBindgen(folder),
  });

  const rows = [];
  for (const { name, loopOf } of CASES) {
    const loops = contenders.map(([who, parts]) => [who, loopOf(parts)]).filter(([, loop]) => loop);
    for (const [who, loop] of loops) verify(`${who}, in "${name}",`, loop(3), 2);
    rows.push({ name, times: await race(Object.fromEntries(loops)) });
  }
  return rows;
}
