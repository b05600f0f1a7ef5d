// How long gims/reload takes to swap, from the end of a write to `onSwap`.
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { load, SENSOR_BATTERY } from 'gims/indicator';
import { watchPlugin } from 'gims/reload';
import { buildIndicators, generateGuests } from '../examples/indicators/indicators.js';

const LIMITS = { gas: 50_000_000, timeoutMs: 1000, maxMemoryBytes: 64 << 20 };

/** At frame 0 and a full charge. */
const FIRST_LED = { battery: '0,255,0', pulser: '255,0,0' };

const WRITERS = {
  'write in place': (file, bytes) => writeFileSync(file, bytes),
  'rename over': (file, bytes) => {
    writeFileSync(`${file}.new`, bytes);
    renameSync(`${file}.new`, file);
  },
};

async function swapTimes(file, write, modules, rounds) {
  let firstLed;
  let swap;
  const env = {
    setLed(index, ...colour) {
      if (index === 0) firstLed = colour.join();
    },
  };
  write(file, modules[0].bytes);
  const watcher = await watchPlugin(file, (bytes) => load(bytes, { env }, LIMITS), {
    onSwap: () => swap?.resolve(performance.now()),
    onError: (error) => swap?.reject(error),
  });
  const times = [];
  try {
    for (let round = 1; round <= rounds; round++) {
      // Pauses of different lengths land the writes all over the polling period.
      await sleep(30 + ((round * 7) % 25));
      const module = modules[round % 2];
      const swapped = new Promise((resolve, reject) => (swap = { resolve, reject }));
      write(file, module.bytes);
      const written = performance.now();
      times.push((await swapped) - written);
      watcher.current.exports.sensorUpdate(SENSOR_BATTERY, 100);
      watcher.current.exports.apply(0);
      if (firstLed !== FIRST_LED[module.name]) throw new Error(`round ${round} ran the wrong module`);
    }
  } finally {
    watcher.close();
  }
  return times.sort((a, b) => a - b);
}

/** Resolves to `{ name, medianMs, slowestMs }` for each way of writing the file. */
export async function measureReload({ rounds = 40 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'gims-reload-'));
  try {
    await generateGuests(folder, ['assemblyscript']);
    const built = [...buildIndicators(folder, ['assemblyscript'])];
    const modules = built.map(({ name, file }) => ({ name, bytes: readFileSync(file) }));
    const results = [];
    for (const [name, write] of Object.entries(WRITERS)) {
      const times = await swapTimes(join(folder, 'indicator.wasm'), write, modules, rounds);
      results.push({ name, medianMs: times[rounds >> 1], slowestMs: times.at(-1) });
    }
    return results;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
