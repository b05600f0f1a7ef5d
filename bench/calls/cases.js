// The call cases. Bundled with the contenders' generated code, so that every engine runs the same file.
import { loopOver, race, verify } from '../measure.js';
import { instantiate } from './hand-written.js';
import { ASCII_TEXT, BYTES, MIXED_TEXT, points, SHORT_TEXT, users } from './values.js';

/** A `baseline` is the least that the case could cost: a `raw` call, or `two copies` of its bytes. */
export const CASES = [
  { name: 'add two i32', entry: 'add', baseline: 'raw' },
  { name: 'guest calls an import', entry: 'relay', baseline: 'raw' },
  { name: 'echo a 12-byte string', entry: 'text', value: SHORT_TEXT },
  { name: 'echo 64 KiB of ASCII', entry: 'text', value: ASCII_TEXT },
  { name: 'echo 1 KiB of mixed text', entry: 'text', value: MIXED_TEXT },
  { name: 'echo 1 MiB of bytes', entry: 'blob', value: BYTES, baseline: 'two copies' },
  { name: 'echo 1,000 number records', entry: 'points', value: points(1000) },
  { name: 'echo 100 records with strings', entry: 'users', value: users(100) },
];

/** Each follows a `reset`, without which the SDK keeps every call's input and output. */
const EXTISM_CALLS = {
  text: "(await plugin.call('echo', value)).text()",
  blob: "(await plugin.call('echo', value)).bytes()",
  points: "(await plugin.call('echo', JSON.stringify(value))).json()",
  users: "(await plugin.call('echo', JSON.stringify(value))).json()",
};

/** Each contender gets a host function of its own, as it gets its own call site. */
const newTick = (name) => new Function('count', `return (count + 1) | 0; // ${name}`);

function loopOf({ entry, value }, exports) {
  if (entry === 'relay') return (times) => exports.relay(times);
  return loopOver(entry === 'add' ? 'exports.add(i, 2)' : `exports.${entry}(value)`, { exports, value });
}

async function contenders({ guest, bindings, components }) {
  const module = new WebAssembly.Module(guest);
  const all = {
    raw: new WebAssembly.Instance(module, { host: { tick: newTick('raw') } }).exports,
    gims: bindings.loadSync(guest, { host: { tick: newTick('gims') } }).exports,
    'hand-written': instantiate(module, newTick('hand-written')),
  };
  for (const [name, { instantiate, cores }] of Object.entries(components)) {
    const imports = { 'gims:echo/host': { tick: newTick(name) } };
    all[name] = await instantiate((file) => new WebAssembly.Module(cores[file]), imports);
  }
  return all;
}

/** These two have a guest in Rust, with its real allocator. */
function rustContenders({ rust, bindgen }) {
  globalThis.bindgenTick = newTick('wasm-bindgen');
  bindgen.glue.initSync({ module: bindgen.module });
  return {
    gims: rust.glue.loadSync(rust.module, { host: { tick: newTick('gims, Rust') } }).exports,
    // A namespace of a bundle has getters, which an import by name does not pay for.
    'wasm-bindgen': { ...bindgen.glue },
  };
}

async function raceChecked({ name, entry, value }, loops) {
  for (const [who, loop] of Object.entries(loops)) {
    verify(`${who}, in "${name}",`, await loop(3), { add: 4, relay: 3 }[entry] ?? value);
  }
  return race(loops);
}

const loopsOf = (each, contenders) =>
  Object.fromEntries(Object.entries(contenders).map(([name, exports]) => [name, loopOf(each, exports)]));

export async function measureCalls(parts, { only = '' } = {}) {
  const { raw, ...typed } = await contenders(parts);
  const plugin = await parts.createExtismPlugin({ wasm: [{ data: parts.extismGuest }] });
  const results = [];
  for (const each of CASES.filter(({ name }) => name.includes(only))) {
    const { entry, value, baseline, ...about } = each;
    const loops = loopsOf(each, typed);
    if (baseline === 'raw') loops.raw = loopOf(each, raw);
    if (baseline === 'two copies') {
      const memory = new Uint8Array(raw.memory.buffer);
      loops[baseline] = loopOver('(memory.set(value, 16), memory.slice(16, 16 + value.length))', {
        memory,
        value,
      });
    }
    if (value) loops.Extism = loopOver(`(await plugin.reset(), ${EXTISM_CALLS[entry]})`, { plugin, value });

    results.push({ ...about, baseline, times: await raceChecked(each, loops) });
  }
  await plugin.close();

  // Last, so that a second guest does not colour the figures above.
  const inRust = rustContenders(parts);
  for (const result of results) {
    const each = CASES.find(({ name }) => name === result.name);
    result.inRust = await raceChecked(each, loopsOf(each, inRust));
  }
  return results;
}
