// Starts a number of plug-ins, has them all wait for one promise, and prints the time and the memory that it took.
// Usage, with Node 24: node crowd.js BINDINGS GUEST COUNT
import { pathToFileURL } from 'node:url';
import { verify } from '../measure.js';

const [bindings, guest, count] = process.argv.slice(2);
const { compile, load } = await import(pathToFileURL(bindings).href);
const compiled = await compile(guest, { timeoutMs: 60_000 });

async function waitAtOnce(length) {
  const before = process.memoryUsage.rss();
  const start = performance.now();
  const gate = Promise.withResolvers();
  const imports = { host: { tick: () => gate.promise } };
  const plugins = await Promise.all(Array.from({ length }, () => load(compiled, imports)));
  const calls = plugins.map(({ exports }) => exports.relay(1));
  const bytes = process.memoryUsage.rss() - before;
  gate.resolve(7);
  verify('waiting at once', [...new Set(await Promise.all(calls))], [7]);
  return { ms: performance.now() - start, bytes };
}

// The first plug-in pays for compiling.
await waitAtOnce(1);
console.log(JSON.stringify(await waitAtOnce(Number(count))));
