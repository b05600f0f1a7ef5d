// Makes 20,000 calls through a pool, some of which fail in each way, and prints what became of them.
// It has a process to itself, so that it can count threads, descriptors and memory.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTask, setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createPool } from 'gims/pool';
import { Wasi } from 'gims/wasi';

const [bindings, guest, place] = process.argv.slice(2);
const { compile, load } = await import(pathToFileURL(join(bindings, 'async.js')).href);
const worker = place === 'worker';

const CALLS = 20_000;
const CALLERS = 16;
/** Of each thousand calls. A failure in a worker costs the start of another. */
const SHARES = worker
  ? { trap: 1, rejection: 1, abort: 1, wait: 0.5, spin: 0.5 }
  : { trap: 20, rejection: 20, abort: 20, wait: 2, spin: 0.5 };

let seed = 14;
const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;

function chooseFate() {
  let left = random() * 1000;
  return Object.keys(SHARES).find((fate) => (left -= SHARES[fate]) < 0) ?? 'answer';
}

const unhandled = [];
process.on('unhandledRejection', (reason) => unhandled.push(String(reason)));

/** The calls in flight, by the number that the guest passes on to `ask`. */
const flying = new Map();

async function ask(id) {
  const { fate, delay, controller, error } = flying.get(id);
  if (delay < 0.02) await sleep(1);
  else if (delay < 0.5) await nextTask();
  if (fate === 'wait') return new Promise(() => {});
  if (fate === 'abort') controller.abort(error);
  // After an abort, this rejection comes too late for anyone to hear.
  if (fate !== 'answer') throw error;
  return id * 2;
}

const wasi = new Wasi({ directories: [{ host: bindings, guest: '/' }] });
const compiled = await compile(guest, { worker, timeoutMs: 400, wasi });
const host = { ask, tell() {}, fetch() {}, text() {} };

const outcomes = {};

async function call(pool, id) {
  const fate = chooseFate();
  const [controller, error] = [new AbortController(), new Error(`of call ${id}`)];
  flying.set(id, { fate, delay: random(), controller, error });
  const work = ({ exports }) => {
    if (fate === 'trap') return exports.crash();
    return fate === 'spin' ? exports.spin() : exports.relay(id);
  };
  const outcome = await pool.use(work, { signal: controller.signal }).then(
    (answer) => (answer === id * 2 + 1 ? 'its own answer' : `the answer ${answer}`),
    (thrown) => (thrown === error ? 'its own error' : (thrown.code ?? thrown.message)),
  );
  flying.delete(id);
  outcomes[`${fate}: ${outcome}`] = (outcomes[`${fate}: ${outcome}`] ?? 0) + 1;
}

async function run(from, to) {
  const pool = createPool(() => load(compiled, { host }), { size: 6 });
  let next = from;
  const caller = async () => {
    while (next < to) await call(pool, next++);
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  await pool.close();
}

const countIn = (folder) => (process.platform === 'linux' ? readdirSync(`/proc/self/${folder}`).length : 0);

/** Workers end in their own time, so this waits, for a while, until there are at most `threads`. */
async function usage(threads) {
  for (let tries = 0; tries < 200 && (tries < 5 || countIn('task') > threads); tries++) await sleep(100);
  globalThis.gc();
  await sleep(100);
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return { threads: countIn('task'), descriptors: countIn('fd'), bytes: heapUsed + external };
}

const { threads } = await usage(Infinity);
await run(0, CALLS / 10);
const before = await usage(threads);
await run(CALLS / 10, CALLS);
console.log(JSON.stringify({ outcomes, unhandled, before, after: await usage(threads) }));
