// Costs of generated bindings beyond a plain call: limits, new instances, large values and neighbours.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GCProfiler } from 'node:v8';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { instantiate } from './calls/hand-written.js';
import { assemble, assembleWithOnePage, CONTRACT, generateEcho, importBindings } from './calls/prepare.js';
import { points, SHORT_TEXT, users } from './calls/values.js';
import { loopOver, race, verify } from './measure.js';
import { workFolder } from './project.js';

const imports = { host: { tick: (count) => count + 1 } };
const guest = await assemble('echo.wat');

/** Bindings that share no call site with any others. */
const freshBindings = async (name) => importBindings(await generateEcho(name));

export async function measureLimitedCalls() {
  const loops = {};
  for (const [name, options] of Object.entries({
    none: {},
    gas: { gas: 1e6 },
    timeoutMs: { timeoutMs: 1000 },
  })) {
    const { exports } = (await freshBindings(`limit-${name}`)).loadSync(guest, imports, options);
    loops[name] = loopOver('exports.add(i, 2)', { exports });
    verify(name, loops[name](3), 4);
  }
  return race(loops);
}

/** Modules so small that little hides what the bindings add. */
export async function measureInstances() {
  const echo = await assembleWithOnePage();
  const memoryless = await wat2wasm(`(module (import "env" "set_led" (func (param i32 i32 i32 i32)))
    (func (export "sensor_update") (param i32 f64) (result f64) (local.get 1)) (func (export "apply") (param i32)))`);
  const env = { set_led() {}, setLed() {} };
  const guests = [
    ['the echo guest, with one page', await freshBindings('instances'), echo, imports, 'add'],
    ['an indicator with no memory', await import('gims/indicator'), memoryless, { env }, 'apply'],
  ];
  const results = [];
  for (const [name, { compile, loadSync }, bytes, imports, entry] of guests) {
    const scope = {
      module: new WebAssembly.Module(bytes),
      compiled: await compile(bytes),
      loadSync,
      imports,
    };
    const loops = {
      raw: loopOver('new WebAssembly.Instance(module, imports)', scope),
      gims: loopOver('loadSync(compiled, imports)', scope),
    };
    verify(name, loops.gims(2).exports[entry](3, 4), loops.raw(2).exports[entry](3, 4));
    // Long turns, so that each contender pays for collecting its own instances.
    results.push({ name, ...(await race(loops, { sliceMs: 150 })) });
  }
  return results;
}

/** The share of a second's calls for which the garbage collector stops the thread. */
function collectorShare(loop, nanoseconds) {
  const profiler = new GCProfiler();
  profiler.start();
  const start = performance.now();
  loop(Math.max(3, Math.round(1e9 / nanoseconds)));
  const microseconds = (performance.now() - start) * 1000;
  return profiler.stop().statistics.reduce((sum, { cost }) => sum + cost, 0) / microseconds;
}

/** From the smallest size up, since an engine that has seen large results starts to allocate small ones as old. */
export async function measureScaling() {
  const contenders = {
    gims: (await freshBindings('scaling')).loadSync(guest, imports, { maxValueBytes: 2 ** 30 }).exports,
    hand: instantiate(new WebAssembly.Module(guest), imports.host.tick),
  };
  const results = { points: [], users: [] };
  for (const count of [1e2, 1e3, 1e4, 1e5, 1e6]) {
    for (const [entry, make] of Object.entries({ points, users })) {
      const value = make(count);
      const loops = Object.entries(contenders).map(([name, exports]) => [
        name,
        loopOver(`exports.${entry}(value)`, { exports, value }),
      ]);
      for (const [name, loop] of loops) verify(name, loop(1), value);
      const byName = Object.fromEntries(loops);
      const times = await race(byName, { rounds: 11, sliceMs: 50 });
      results[entry].push({ count, ...times, collecting: collectorShare(byName.gims, times.gims.median) });
    }
  }
  return results;
}

/** The same calls before and after another contract has been loaded and has run. */
export async function measureNeighbours() {
  const { exports } = (await freshBindings('first')).loadSync(guest, imports);
  const values = { text: SHORT_TEXT, points: points(1000), users: users(100) };
  const loopsOn = (exports, values) => ({
    add: loopOver('exports.add(i, 2)', { exports }),
    ...Object.fromEntries(
      Object.entries(values).map(([entry, value]) => [
        entry,
        loopOver(`exports.${entry}(value)`, { exports, value }),
      ]),
    ),
  });
  const loops = loopsOn(exports, values);
  // The machine's speed drifts between the two measurements, so each is a share of the hand-written glue's time.
  const yardsticks = loopsOn(instantiate(new WebAssembly.Module(guest), imports.host.tick), values);
  const shares = async () => {
    const found = {};
    for (const [entry, gims] of Object.entries(loops)) {
      const times = await race({ gims, yardstick: yardsticks[entry] }, { rounds: 61, sliceMs: 10 });
      found[entry] = times.gims.median / times.yardstick.median;
    }
    return found;
  };
  const alone = await shares();

  const out = workFolder('second');
  const renamed = readFileSync(CONTRACT, 'utf8')
    .replace('x: f64, y: f64', 'u: f64, v: f64')
    .replace('tags:', 'roles:');
  writeFileSync(join(out, 'contract.yaml'), renamed);
  const { folder } = await generate(join(out, 'contract.yaml'), { out, js: true, guests: [] });
  const otherValues = {
    text: 'Grüß Gott',
    points: values.points.map(({ x, y, id }) => ({ u: x, v: y, id })),
    users: values.users.map(({ id, name, tags, email }) => ({ id, name, roles: tags, email })),
  };
  const other = loopsOn((await importBindings(folder)).loadSync(guest.slice(), imports).exports, otherValues);
  for (const [entry, value] of Object.entries(otherValues)) verify(entry, other[entry](1), value);
  await race(other, { rounds: 3 });

  for (const [entry, value] of Object.entries(values)) verify(entry, loops[entry](1), value);
  return { alone, together: await shares() };
}
