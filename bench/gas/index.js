// What limits cost a running guest. Needs clang, lld, Go, and Python with the `wasmtime` package.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Module, Store } from 'gims';
import { generate } from 'gims/generator';
import { Wasi } from 'gims/wasi';
import { importBindings } from '../calls/prepare.js';
import { summarise, verify } from '../measure.js';
import { inBench, runGims, workFolder } from '../project.js';
import { buildPrograms } from './programs.js';

const LIMITS = { none: {}, gas: { gas: 1e12 }, timeout: { timeoutMs: 60_000 } };
const ROUNDS = 90;
const WARM_UP_ROUNDS = 30;

/** The programs need no more of their imports than that they answer 0. */
const everyKey = (value) => new Proxy({}, { get: () => value });
const IMPORTS = everyKey(everyKey(() => 0));

const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function timed(action) {
  const start = performance.now();
  const result = action();
  return { result, ms: performance.now() - start };
}

async function bindingsFor(file, name) {
  const out = workFolder(`gas-${name}`);
  runGims(['init', 'program.yaml', '--from', file], out);
  return importBindings((await generate(join(out, 'program.yaml'), { out, js: true, guests: [] })).folder);
}

function take(steps, { exports, memory }) {
  let result;
  for (const { name, args, text } of steps) {
    result = exports[camelCase(name)](...args);
    if (text !== undefined) Buffer.from(memory.buffer).write(text, result);
  }
  return result;
}

function inGims({ file, setUp, steps }, { loadSync }) {
  const forms = Object.entries(LIMITS).map(([limit, limits]) => {
    const plugin = loadSync(file, IMPORTS, { ...limits, wasi: new Wasi() });
    take(setUp, plugin);
    return [limit, plugin];
  });
  const times = Object.fromEntries(forms.map(([limit]) => [limit, []]));
  const results = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [limit, plugin] of forms) {
      const { result, ms } = timed(() => take(steps, plugin));
      results.add(result);
      times[limit].push(ms);
    }
  }
  return { times, results: [...results] };
}

function inWasmtime(program) {
  const script = [inBench('gas/in_wasmtime.py'), String(ROUNDS)];
  return JSON.parse(execFileSync('python3', script, { input: JSON.stringify(program) }));
}

/** The forms take turns. Each is compared with its own round's time without limits, since the machine's speed drifts. */
function costsIn({ none, ...limited }) {
  const median = (samples) => summarise(samples.slice(WARM_UP_ROUNDS)).median;
  const ratios = Object.entries(limited).map(([limit, times]) => [
    limit,
    median(times.map((ms, round) => ms / none[round])),
  ]);
  return { ms: median(none), ...Object.fromEntries(ratios) };
}

/** For each program, in `gims` and in `wasmtime`: its `ms` without limits, and by limit, how many times as long it takes. */
export async function measureGas(only = '') {
  const programs = buildPrograms(workFolder('gas')).filter(({ name }) => name.includes(only));
  const rows = [];
  for (const [index, program] of programs.entries()) {
    const gims = inGims(program, await bindingsFor(program.file, index));
    const wasmtime = inWasmtime(program);
    verify(program.name, [gims.results, wasmtime.results], [[gims.results[0]], [gims.results[0]]]);
    rows.push({ name: program.name, gims: costsIn(gims.times), wasmtime: costsIn(wasmtime.times) });
  }
  return rows;
}

/** `meteredMs` covers all of it, once and cold: validating, reading, rewriting, and validating the result. */
export function measureRewrite(path) {
  const bytes = readFileSync(path);
  const { ms } = timed(() => new Module(new Store(LIMITS.gas), bytes));
  return { name: basename(path), bytes: bytes.length, meteredMs: ms };
}
