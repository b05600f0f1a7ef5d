// Runs as a program of its own, on the Node under test, and prints what each scenario came to.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { OutputCapture, Wasi } from 'gims/wasi';

const { load } = await import(pathToFileURL('guest/async.js').href);
const worker = process.argv[2] === 'a worker';
const FOR_EVER = 2n ** 62n;

const start = (wasi = {}, imports = {}, limits = {}) =>
  load(
    readFileSync('guest.wasm'),
    { root: { sign() {} }, ...imports },
    { worker, wasi: new Wasi(wasi), ...limits },
  );
const failureOf = (call: Promise<unknown>) =>
  call.catch((error) => `${error.code ?? error.name}: ${error.message}`);
const later = <Value>(value: Value) => new Promise<Value>((resolve) => setTimeout(resolve, 5, value));

/** The test answers on standard input, which it can do only if this thread is free while the guest reads. */
async function copyInherited(name: string) {
  const stdout = new OutputCapture();
  const { exports } = await start({ stdin: 'inherit', stdout });
  const copied = exports[name]();
  setTimeout(() => console.error(name), 100);
  await copied;
  return stdout.text();
}

/** A sleep that blocked this thread would leave no turn for the timer that ends it. */
async function closeDuring(name: string) {
  const plugin = await start();
  setTimeout(() => plugin.close(), 100);
  return failureOf(plugin.exports[name](FOR_EVER));
}

const scenarios = {
  async sleeps() {
    const { exports } = await start();
    const isLongEnough = async (name: string) => (await exports[name](20_000_000n)) >= 20_000_000n;
    return [await isLongEnough('block'), await isLongEnough('poll')];
  },
  closes: async () => [await closeDuring('block'), await closeDuring('poll')],
  timesOut: async () => failureOf((await start({}, {}, { timeoutMs: 300 })).exports.block(FOR_EVER)),
  inherits: async () => [await copyInherited('echo'), await copyInherited('echoPreview1')],
  async callsBack() {
    const [chunks, written] = [['one', 'two'], [] as string[]];
    const stdout = (bytes: Uint8Array) => void written.push(Buffer.from(bytes).toString());
    const { exports } = await start({ stdin: () => chunks.shift(), stdout });
    for (const name of ['echo', 'echoPreview1', 'echo']) await exports[name]();
    return written;
  },
  async throws() {
    const thrown = new Error('full');
    const stdout = () => {
      throw thrown;
    };
    const { exports } = await start({ stdin: { text: 'x' }, stdout });
    return (await exports.echo().catch((error) => error)) === thrown;
  },
  exits: async () => (await start()).exports.quit().catch((error) => [error.name, error.exitCode]),
  readsFile: async () => (await start({ directories: [{ host: 'data' }] })).exports.sizeOfFile(),
  async choosesRandom() {
    const own = await start({}, { random: { getRandomU64: () => later(4n), getRandomBytes: () => [] } });
    const { exports } = await start();
    return [Number(await own.exports.roll()), (await exports.roll()) === (await exports.roll())];
  },
  async splicesFromHost() {
    const stdout = new OutputCapture();
    const read = () => later({ tag: 'ok', val: Buffer.from('late') });
    const { exports } = await start({ stdout });
    await exports.copy({ read, blockingRead: read, skip() {}, blockingSkip() {}, subscribe() {} });
    return stdout.text();
  },
  async lendsToHost() {
    const stdout = new OutputCapture();
    const root = { sign: (output) => void output.write(Buffer.from('signed')) };
    return (await failureOf((await start({ stdout }, { root })).exports.haveSigned())) ?? stdout.text();
  },
};

const outcomes = {};
for (const [name, run] of Object.entries(scenarios)) outcomes[name] = await run();
console.log(JSON.stringify(outcomes, (_, value) => (typeof value === 'bigint' ? Number(value) : value)));
