// The specification's own tests, with and without limits. test/limits/node24.test.ts repeats them on Node 24.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { countNaively, naiveCounter } from '../../test/support/count-instructions.js';
import { scratch } from '../../test/support/project.js';
import { describeWith, tool } from '../../test/support/toolchains.js';
import { readScript, runScript, type Command, type Embedding } from '../../test/support/wast.js';
import type { Counting } from '../wasm/additions.js';
import { METER_NAMESPACE } from '../wasm/hooks.js';
import { connect, OWN_COUNTING } from '../wasm/own-counter.js';
import { SHARED_COUNTING } from '../wasm/shared-counter.js';
import type { Limits } from './limits.js';
import { limitModuleSync } from './limited-module.js';
import { Meter } from './meter.js';
import { compileModuleSync } from './module.js';

const ENGINE = `Node ${process.versions.node}`;

const FORMS: [Limits, Counting][] = [
  [{ gas: Number.MAX_SAFE_INTEGER }, OWN_COUNTING],
  [{ timeoutMs: 3_600_000 }, SHARED_COUNTING],
  [{ maxMemoryBytes: 2 ** 40 }, OWN_COUNTING],
];

/**
 * Calls into an instance that failed to start, through another's table. Nothing has connected its own counter, so
 * that goes unread. It cannot happen to a plug-in, which shares no table.
 */
const UNCONNECTED = 'linking0.wast:42 with gas';

const unlimited: Embedding = {
  instantiate: (bytes, imports) => new WebAssembly.Instance(new WebAssembly.Module(bytes), imports),
  measure: (action) => (action(), 0),
};

function limited(limits: Limits, counting: Counting): Embedding {
  const meters = [new Meter(limits, counting)];
  return {
    instantiate(bytes, given) {
      if (counting === OWN_COUNTING) {
        meters.unshift(new Meter(limits, counting));
        meters[0].begin();
      }
      const imports = { ...given, [METER_NAMESPACE]: meters[0].counter };
      const instance = new WebAssembly.Instance(
        limitModuleSync(compileModuleSync(bytes), limits, counting),
        imports,
      );
      connect(instance.exports, imports);
      return instance;
    },
    measure(action) {
      for (const meter of meters) meter.begin();
      try {
        action();
      } finally {
        // A trap that a meter caused must not pass for the one that the script expects.
        expect(meters.filter((meter) => meter.end())).toEqual([]);
      }
      return meters.reduce((sum, meter) => sum + meter.gasUsed, 0);
    },
  };
}

async function runCountingNaively(commands: Command[]) {
  const { imports: counter, take } = naiveCounter();
  const counting: Command[] = [];
  for (const { bytes, ...command } of commands) {
    counting.push({
      ...command,
      bytes: bytes && WebAssembly.validate(bytes) ? await countNaively(bytes) : bytes,
    });
  }
  return runScript(counting, {
    instantiate: (bytes, imports) => unlimited.instantiate(bytes, { ...imports, ...counter }),
    measure: (action) => (take(), action(), take()),
  });
}

describeWith(['../shared/wasm-spec', 'wast2json'], 'the WebAssembly test suite', () => {
  let scripts: [file: string, commands: Command[]][];

  beforeAll(() => {
    const [suite, folder] = [tool('../shared/wasm-spec'), scratch()];
    const files = readdirSync(suite).filter((file) => file.endsWith('.wast'));
    scripts = files.map((file) => [file, readScript(join(suite, file), folder)]);
  });

  it('has the imports and exports that the engine lists, in every valid module', () => {
    const modules = scripts.flatMap(([, commands]) => commands.flatMap(({ bytes }) => bytes ?? []));
    const valid = modules.filter((bytes) => WebAssembly.validate(bytes));
    for (const {
      forms: [module],
      info,
    } of valid.map((bytes) => compileModuleSync(bytes))) {
      expect(info.imports.map(({ module, name, type }) => ({ module, name, kind: type.kind }))).toEqual(
        WebAssembly.Module.imports(module),
      );
      expect(info.exports.map(({ name, type }) => ({ name, kind: type.kind }))).toEqual(
        WebAssembly.Module.exports(module),
      );
    }
    console.log(`${ENGINE}: the reader agrees with the engine on all ${valid.length} valid modules`);
    expect(valid.length).toBeGreaterThan(1000);
  });

  it('passes under each limit what it passes without, and uses the gas that a naive counter finds', async () => {
    const counts = { assertions: 0, passed: 0, counted: 0 };
    const faults: string[] = [];
    for (const [file, commands] of scripts) {
      const original = await runScript(commands, unlimited);
      const naive = await runCountingNaively(commands);
      const isAssertion = (i: number) => commands[i].type.startsWith('assert');
      counts.assertions += original.filter((_, i) => isAssertion(i)).length;
      counts.passed += original.filter(({ passed }, i) => passed && isAssertion(i)).length;
      counts.counted += original.filter(({ passed, gas }) => passed && gas !== undefined).length;
      for (const [limits, counting] of FORMS) {
        (await runScript(commands, limited(limits, counting))).forEach(({ passed, gas }, i) => {
          const place = `${file}:${commands[i].line} with ${Object.keys(limits)}`;
          if (!original[i].passed) return;
          if (!passed) faults.push(`${place} fails`);
          else if (!limits.maxMemoryBytes && gas !== naive[i].gas && place !== UNCONNECTED) {
            faults.push(`${place} uses ${gas}, not ${naive[i].gas}`);
          }
        });
      }
    }
    expect(faults).toEqual([]);
    console.log(
      `${ENGINE}: ${counts.passed} of ${counts.assertions} assertions in ${scripts.length} scripts pass on the ` +
        `original modules, and all of those under each limit; gas is exact in ${counts.counted} calls and start-ups`,
    );
    expect(counts.passed).toBeGreaterThan(0.9 * counts.assertions);
  }, 600_000);
});
