// What metering costs. Needs clang and lld.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Instance, Module, Store } from 'gims';

/** Each call takes some milliseconds, so that the cost of the call itself does not show. */
const KERNELS = [
  { name: 'Fibonacci', entry: 'fibonacci', input: 30 },
  { name: 'n-body', entry: 'n_body', input: 50_000 },
  { name: "Pollard's rho", entry: 'pollard_rho', input: 200 },
  { name: 'sieve', entry: 'sieve', input: 1 << 20 },
];

const LIMITS = { plain: {}, gas: { gas: 1e12 }, timeout: { timeoutMs: 60_000 } };

function compileKernels() {
  const folder = mkdtempSync(join(tmpdir(), 'gims-gas-'));
  try {
    const source = fileURLToPath(new URL('kernels.c', import.meta.url));
    const output = join(folder, 'kernels.wasm');
    const flags = ['--target=wasm32', '-O2', '-ffreestanding', '-nostdlib', '-Wl,--no-entry'];
    execFileSync('clang', [...flags, source, '-o', output]);
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function timed(action) {
  const start = performance.now();
  const result = action();
  return { result, ms: performance.now() - start };
}

const geometricMean = (ratios) => ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);

/**
 * Each kernel's `{ name, plainMs, gasRatio, timeoutRatio }`, and the geometric means of the ratios. The three
 * forms take turns, and the best time of each counts, which leaves out warm-up and other programs' work.
 */
export function measureGas({ rounds = 100 } = {}) {
  const bytes = compileKernels();
  const instances = Object.values(LIMITS).map((limits) => new Instance(new Module(new Store(limits), bytes)));
  const kernels = KERNELS.map(({ name, entry, input }) => {
    const best = instances.map(() => Infinity);
    const results = new Set();
    for (let round = 0; round < rounds; round++) {
      instances.forEach(({ exports }, form) => {
        const { result, ms } = timed(() => exports.getFunction(entry).call(input));
        results.add(result);
        best[form] = Math.min(best[form], ms);
      });
    }
    if (results.size !== 1) throw new Error(`${name} gave different results: ${[...results].join(', ')}`);
    const [plainMs, gasMs, timeoutMs] = best;
    return { name, plainMs, gasRatio: gasMs / plainMs, timeoutRatio: timeoutMs / plainMs };
  });
  return {
    kernels,
    gasRatio: geometricMean(kernels.map(({ gasRatio }) => gasRatio)),
    timeoutRatio: geometricMean(kernels.map(({ timeoutRatio }) => timeoutRatio)),
  };
}

/** `meteredMs` covers all of it, once and cold: validating, reading, rewriting, and validating the result. */
export function measureRewrite(path) {
  const bytes = readFileSync(path);
  const { ms } = timed(() => new Module(new Store(LIMITS.gas), bytes));
  return { name: basename(path), bytes: bytes.length, meteredMs: ms };
}
