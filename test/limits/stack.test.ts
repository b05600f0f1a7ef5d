// Each runs in a new process: code that is not compiled yet needs more stack than code that is.
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { HEAP, moduleOf, pair } from '../host/support.js';
import { runScript } from '../support/project.js';
import { BINDINGS_PATH, guest } from './hosts.js';

const files = {
  'healthy.wasm': await guest('call $visit local.get $n'),
  'endless.wasm': await guest('call $visit (call $run (local.get $n))'),
  'stored.wasm': await moduleOf(
    '(import "env" "hear" (func $hear (param i32 i64) (result i32)))',
    HEAP,
    pair('echo'),
    '(func (export "relay") (param i32 i64) (result i32) (call $hear (local.get 0) (local.get 1)))',
  ),
};

/** Each defines `start`, which gives a function that returns 7 and one that tells its gas. */
const STARTERS = {
  'generated bindings': `
    const start = (limits) => {
      const plugin = loadSync(readFileSync('healthy.wasm'), { host: { visit() {} } }, limits);
      return { call: () => plugin.exports.run(7), gas: () => plugin.gasUsed };
    };`,
  'stored bindings': `
    import * as stored from '${new URL('../stored/v1/index.js', import.meta.url)}';
    const start = (limits) => {
      const plugin = stored.loadSync(readFileSync('stored.wasm'), { env: { hear: () => 7 } }, limits);
      return { call: () => plugin.exports.relay({ tag: 'none' }), gas: () => plugin.gasUsed };
    };`,
  'the Store API': `
    import { ImportObject, Instance, Module, Store } from 'gims';
    const start = (limits) => {
      const store = new Store(limits);
      const imports = new ImportObject().register('host', { visit() {} });
      const { call } = new Instance(new Module(store, readFileSync('healthy.wasm')), imports).exports.getFunction('run');
      return { call: () => call(7), gas: () => store.gasUsed };
    };`,
};

const script = (starter: string, trial: string) => `
  import { readFileSync } from 'node:fs';
  import { loadSync } from '${pathToFileURL(BINDINGS_PATH)}';
  ${starter}
  const outcomes = new Set();
  function judge({ call, gas }, usualGas) {
    try {
      const isUsual = () => call() === 7 && gas() === usualGas;
      outcomes.add(isUsual() && isUsual() ? 'works' : 'wrong');
    } catch (error) {
      outcomes.add(error.code ?? error.message);
    }
  }
  for (const limits of [{}, { gas: 1e9 }, { timeoutMs: 60_000 }]) {
    const usual = start(limits);
    usual.call();
    ${trial}
  }
  console.log(JSON.stringify([...outcomes]));`;

const TRIALS = {
  'a call from each depth of a nearly full stack': `
    const victims = Array.from({ length: 900 }, () => start(limits));
    let next = 0;
    (function descend() {
      try { descend(); } catch {}
      if (next < victims.length) try { victims[next++].call(); } catch {}
    })();
    for (const victim of victims) judge(victim, usual.gas());`,
  'calls from the imports of a guest that recurses without end': `
    const victim = start(limits);
    const endless = loadSync(readFileSync('endless.wasm'), { host: { visit: () => void victim.call() } });
    try { endless.exports.run(0); } catch {}
    judge(victim, usual.gas());`,
};

describe.each(Object.entries(STARTERS))('with %s', (name, starter) => {
  it.each(Object.entries(TRIALS))('an instance works, or is poisoned, after %s', (_, trial) => {
    const { printed } = runScript(script(starter, trial), [], files);
    const allowed = name === 'the Store API' ? ['works'] : ['works', 'poisoned'];
    expect(printed).not.toEqual([]);
    expect(allowed).toEqual(expect.arrayContaining(printed));
  });
});
