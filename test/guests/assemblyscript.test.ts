import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildAssemblyScript } from '../conformance/guests/assemblyscript.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { mustRun, thrownBy } from '../support/project.js';
import { expectTally, followGuide } from './guide.js';
import { expectSearch, runHostSnippet, searchProject } from './search.js';

async function load(contract: string, source: string, imports: object, ...flags: string[]) {
  const { project, bindings } = await guestProject(contractFile(`name: it\n${contract}`), 'assemblyscript');
  writeFileSync(join(project, 'assembly/index.ts'), source);
  return bindings.load(await buildAssemblyScript(project, ...flags), imports);
}

describe('an AssemblyScript guest', () => {
  it("runs as its guide says, and imports only the contract's function", async () => {
    const { project, bindings, blocks } = await followGuide('assemblyscript');
    writeFileSync(join(project, 'assembly/index.ts'), blocks('ts')[0]!);
    mustRun('npm', ['run', 'build'], { cwd: project });
    const path = join(project, 'build/tally.wasm');
    await expectTally(bindings, path);
    const imports = WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(path)));
    expect(imports).toEqual([{ module: 'env', name: 'log', kind: 'function' }]);
  });

  it('uses resources as its guide says, also under the host of the page on resources', async () => {
    const { project, bindings } = await searchProject('assemblyscript', 'ts', 'assembly/index.ts');
    const module = await buildAssemblyScript(project, '--target', 'debug');
    await expectSearch(bindings, module);
    const { plugin, parser, Bucket } = await runHostSnippet(bindings, module);
    expect(thrownBy(() => parser.feed('text')).code).toBe('closed');
    expect(plugin.exports.index(new Bucket('more'))).toBeUndefined();
  });

  it('shares globals and a memory with the host, and calls imports as it starts', async () => {
    const memory = new WebAssembly.Memory({ initial: 2, maximum: 8 });
    const level = new WebAssembly.Global({ value: 'f64', mutable: true }, 1.5);
    const { exports } = await load(
      `imports:
  host:
    heap: { memory: { min: 2, max: 8 } }
    level: { global: f64, mutable: true }
    title: { result: string }
exports:
  call_count: { global: u32, mutable: true }
  greet: { params: { name: string }, result: string }`,
      `import { host } from './gims';
      const title = host.title();
      export let callCount: u32 = 40;
      export function greet(name: string): string {
        callCount++;
        host.level *= 2;
        return title + name;
      }`,
      { host: { heap: memory, level, title: () => 'Dr ' } },
    );
    expect([exports.greet('Who'), exports.callCount.value, level.value]).toEqual(['Dr Who', 41, 3]);
    expect(Buffer.from(memory.buffer).includes('Dr Who')).toBe(true);
  });

  it('sends a lone surrogate as U+FFFD, and only the part of a buffer that a view shows', async () => {
    const { exports } = await load(
      'exports: { halves: { params: { text: string, data: list<i16> }, result: "tuple<string, list<i16>>" } }',
      `import { Tuple2 } from './gims';
      export function halves(text: string, data: Int16Array): Tuple2<string, Int16Array> {
        return new Tuple2(text.slice(1, -1), data.subarray(1, 3));
      }`,
      {},
    );
    expect(exports.halves('🦀a🦀', [1, -2, 3, 4])).toEqual(['\ufffda\ufffd', Int16Array.of(-2, 3)]);
  });

  it("gets the library's clock and seed from the contract", async () => {
    const { exports } = await load(
      `imports: { env: { seed: { result: f64 }, date_now: { link: Date.now, result: f64 } } }
exports: { later: { result: f64 } }`,
      'export function later(): f64 { return f64(Date.now()) + Math.random(); }',
      { env: { seed: () => 7, dateNow: () => 1000 } },
    );
    expect(Math.floor(exports.later())).toBe(1000);
  });
});
