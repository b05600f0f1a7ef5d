// The program that is bundled, or run as it is. The tests write generated.mjs.
import { GimsError, wat2wasm } from 'gims';
import { load as loadAsync } from './bindings/sample/async.js';
import { load } from './bindings/sample/index.js';
import { exercise, exerciseAsync, failureOf } from './exercise.mjs';
import { entryPoints, text } from './generated.mjs';

async function run() {
  const bytes = await wat2wasm(text);
  const workerUrl = globalThis.process?.argv[2];
  return {
    emptyEntryPoints: entryPoints.filter((entry) => Object.keys(entry).length === 0).length,
    sharesErrors: await load(new Uint8Array(), {}).catch((error) => error instanceof GimsError),
    sync: await exercise(load, bytes),
    async: await exerciseAsync(loadAsync, bytes, { workerUrl }),
    worker: await exerciseAsync(loadAsync, bytes, { workerUrl, worker: true }),
  };
}

const header = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);

run()
  .catch(async ({ code, message }) => ({
    wat2wasm: { code, message },
    load: await failureOf(() => load(header, {})),
  }))
  .then(JSON.stringify)
  .then((body) => ('document' in globalThis ? fetch('report', { method: 'POST', body }) : console.log(body)));
