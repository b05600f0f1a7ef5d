// Seeded fuzzing. FUZZ_SCALE multiplies the number of cases, and FUZZ_SEED picks others.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assemble, countNaively, naiveCounter } from '../../test/support/count-instructions.js';
import { randomProgram, type Exceptions } from '../../test/support/random-program.js';
import { featureModules, HAS_WASM_3 } from '../../test/support/wasm-features.js';
import type { Counting } from '../wasm/additions.js';
import { compileCosts } from '../wasm/compile-cost.js';
import { METER_NAMESPACE, POLLS } from '../wasm/hooks.js';
import { connect, OWN_COUNTING } from '../wasm/own-counter.js';
import { readModule } from '../wasm/reader.js';
import { rewriteModule } from '../wasm/rewrite.js';
import { SHARED_COUNTING } from '../wasm/shared-counter.js';
import type { Limits } from './limits.js';
import { limitModuleSync } from './limited-module.js';
import { Meter } from './meter.js';
import { compileModuleSync } from './module.js';
import type { Bytes } from './source.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const cases = (count: number) => ({ seed, numRuns: count * Number(process.env.FUZZ_SCALE ?? 1) });
const AN_HOUR = 3_600_000;

const ACROSS_CALLS = { ...SHARED_COUNTING, acrossCalls: true };

function runMetered(bytes: Bytes, limits: Limits, counting: Counting, largestGrant?: number) {
  const meter = new Meter(limits, counting);
  meter.largestGrant = largestGrant ?? meter.largestGrant;
  const atVisits: number[] = [];
  const imports = { host: { visit: () => atVisits.push(meter.gasUsed) }, [METER_NAMESPACE]: meter.counter };
  const module = limitModuleSync(compileModuleSync(bytes), limits, counting);
  const { exports } = new WebAssembly.Instance(module, imports);
  connect(exports, imports);
  meter.begin();
  let result;
  try {
    result = (exports.run as () => unknown)();
  } catch (trap) {
    return { code: meter.end()?.code ?? trap, atVisits, gas: meter.gasUsed };
  }
  return { code: meter.end()?.code, result, atVisits, gas: meter.gasUsed };
}

async function expectExactGas(text: string) {
  const bytes = await assemble(text);
  const { imports, take } = naiveCounter();
  const atVisits: number[] = [];
  let gas = 0;
  const naive = new WebAssembly.Instance(new WebAssembly.Module(await countNaively(bytes)), {
    ...imports,
    host: { visit: () => atVisits.push((gas += take())) },
  });
  (naive.exports.run as () => void)();
  gas += take();

  for (const [timeoutMs, counting, largestGrant] of [
    [undefined, OWN_COUNTING],
    [undefined, SHARED_COUNTING],
    [undefined, ACROSS_CALLS],
    [AN_HOUR, OWN_COUNTING],
    [AN_HOUR, SHARED_COUNTING],
    // Nearly every check polls.
    [AN_HOUR, OWN_COUNTING, 1],
  ] as const) {
    const enough = runMetered(bytes, { gas, timeoutMs }, counting, largestGrant);
    expect(enough).toMatchObject({ code: undefined, gas });
    // All that ran before an import has been paid for.
    expect(enough.atVisits.map((paid, i) => paid >= atVisits[i])).toEqual(atVisits.map(() => true));
    for (const less of [gas - 1, gas >> 1]) {
      const short = runMetered(bytes, { gas: less, timeoutMs }, counting, largestGrant);
      expect(short).toMatchObject({ code: 'out-of-gas', gas: less });
      expect(atVisits[short.atVisits.length - 1] ?? 0).toBeLessThanOrEqual(less);
    }
  }
}

describe('modules that use newer features', () => {
  it.each(featureModules)(
    'need exactly the gas that a naive counter finds: $name',
    async ({ text, result }) => {
      await expectExactGas(text);
      for (const counting of [OWN_COUNTING, SHARED_COUNTING]) {
        expect(runMetered(await assemble(text), { timeoutMs: AN_HOUR }, counting).result).toBe(result);
      }
    },
  );
});

describe('random programs', () => {
  const encodings: Exceptions[] = HAS_WASM_3 ? ['none', 'try', 'try_table'] : ['none', 'try'];
  it.each(encodings)(
    'need exactly the gas that a naive counter finds (exceptions: %s)',
    async (exceptions) => {
      const property = fc.asyncProperty(randomProgram(exceptions), expectExactGas);
      await fc.assert(property, cases(100));
    },
  );
});

describe('mutated modules', async () => {
  const programs = fc.sample(randomProgram('try'), { seed, numRuns: 3 });
  const originals = await Promise.all([...programs, ...featureModules.map(({ text }) => text)].map(assemble));
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 1, 2), fc.array(fc.nat(255), { maxLength: 2 }));
  const mutant = fc
    .tuple(fc.constantFrom(...originals), fc.array(fc.noBias(edit), { minLength: 1, maxLength: 2 }))
    .map(([original, edits]) => {
      const bytes = [...original];
      for (const [at, removed, added] of edits)
        bytes.splice(8 + (at % (bytes.length - 8)), removed, ...added);
      return new Uint8Array(bytes);
    });

  it('are refused as invalid, or are still valid once rewritten', () => {
    let valid = 0;
    const property = fc.property(mutant, (bytes) => {
      if (!WebAssembly.validate(bytes)) {
        expect(() => compileModuleSync(bytes)).toThrow(
          /^not a valid WebAssembly module: .|which this engine lacks/,
        );
        return;
      }
      valid++;
      for (const counting of [OWN_COUNTING, SHARED_COUNTING]) {
        const core = compileModuleSync(bytes);
        for (const limits of [{ gas: 1 }, { timeoutMs: 1 }, { maxMemoryBytes: Infinity }]) {
          const exports = WebAssembly.Module.exports(limitModuleSync(core, limits, counting));
          expect(
            exports.filter(({ name }) => counting !== OWN_COUNTING || !name.startsWith(METER_NAMESPACE)),
          ).toEqual(WebAssembly.Module.exports(core.forms[0]));
        }
      }
    });
    fc.assert(property, cases(10_000));
    console.log(
      `Node ${process.versions.node}: ${cases(10_000).numRuns} mutants, of which ${valid} were valid`,
    );
    expect(valid).toBeGreaterThan(100);
  });

  it('cannot hang the reader or the rewriter, even unvalidated', () => {
    const property = fc.property(mutant, (bytes) => {
      try {
        const info = readModule(bytes);
        rewriteModule(bytes, info, POLLS, compileCosts(bytes, info), SHARED_COUNTING);
      } catch (error) {
        if (!(error instanceof RangeError)) expect(error).toMatchObject({ code: 'limit' });
      }
    });
    fc.assert(property, cases(10_000));
  });
});
