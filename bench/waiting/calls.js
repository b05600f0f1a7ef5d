// Times asynchronous calls beside what they cost with no glue, and prints that as JSON.
// Usage, with Node 24: node calls.js BINDINGS OTHER_BINDINGS
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { assemble } from '../calls/prepare.js';
import { SHORT_TEXT } from '../calls/values.js';
import { loopOver, race, verify } from '../measure.js';
import { peer } from '../project.js';

const guest = await assemble('echo.wat');
const [here, there] = await Promise.all(
  process.argv.slice(2).map((path) => import(pathToFileURL(path).href)),
);

async function compare(name, expected, loops) {
  for (const [who, loop] of Object.entries(loops)) verify(`${who}, in "${name}",`, await loop(3), expected);
  return { name, times: await race(loops) };
}

async function onCallingThread({ load }) {
  const { exports } = await load(guest, { host: { tick: async (count) => count + 1 } });
  const tick = new WebAssembly.Suspending(async (count) => count + 1);
  const raw = new WebAssembly.Instance(new WebAssembly.Module(guest), { host: { tick } }).exports;
  const [add, relay] = [raw.add, raw.relay].map(WebAssembly.promising);
  return [
    await compare('an export, on the calling thread', 4, {
      gims: loopOver('await exports.add(i, 2)', { exports }),
      floor: loopOver('await add(i, 2)', { add }),
    }),
    await compare('a waiting import, on the calling thread', 3, { gims: exports.relay, floor: relay }),
  ];
}

async function inWorker({ load }) {
  const plugin = await load(guest, { host: { tick: async (count) => count + 1 } }, { worker: true });
  const { exports } = plugin;
  const { createPlugin } = createRequire(peer('index.js'))('@extism/extism');
  const extism = await createPlugin(
    { wasm: [{ data: await assemble('extism.wat') }] },
    { runInWorker: true },
  );

  const source =
    "const { parentPort: port } = require('worker_threads'); port.on('message', (it) => port.postMessage(it));";
  const echo = new Worker(source, { eval: true });
  await once(echo, 'online');
  let answer;
  echo.on('message', (value) => answer(value));
  const bounce = (value) => new Promise((resolve) => ((answer = resolve), echo.postMessage(value)));

  const value = SHORT_TEXT;
  const rows = [
    await compare('an export that echoes 12 bytes, in a worker', value, {
      gims: loopOver('await exports.text(value)', { exports, value }),
      floor: loopOver('await bounce(value)', { bounce, value }),
      Extism: loopOver("(await extism.call('echo', value)).text()", { extism, value }),
    }),
    await compare('a waiting import, in a worker', 3, {
      gims: exports.relay,
      floor: loopOver('await bounce(i + 1)', { bounce }),
    }),
  ];
  await Promise.all([plugin.close(), extism.close(), echo.terminate()]);
  return rows;
}

const cases = [...(await onCallingThread(here)), ...(await inWorker(there))];
console.log(JSON.stringify({ engine: `Node ${process.versions.node}`, cases }));
