import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildAssemblyScript } from '../conformance/guests/assemblyscript.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { bytesOf, expectEchoes, expectEvery, MIB, textsOf } from './large-values.js';

const CONTRACT = `name: memory
imports: { env: { download: { result: list<string> } } }
exports:
  echo_bytes: { params: { bytes: bytes }, result: bytes }
  echo_texts: { params: { texts: list<string> }, result: list<string> }
  first_texts: { params: { texts: list<string> }, result: list<string> }
  download: { result: u32 }
  collect: {}
  fill: { params: { size: u32 }, result: bytes }
  keep: { params: { texts: list<string> } }`;

const SOURCE = `import { env } from './gims';
let kept: string[] = [];
export function echoBytes(bytes: Uint8Array): Uint8Array { return bytes; }
export function echoTexts(texts: string[]): string[] { return texts; }
export function firstTexts(texts: string[]): string[] { return texts.slice(0, 100); }
export function download(): u32 { return env.download().length; }
export function collect(): void { __collect(); }
export function fill(size: u32): Uint8Array { return new Uint8Array(size).fill(7); }
export function keep(texts: string[]): void { kept = texts; }`;

const TEXTS = textsOf(16_384, 1000);

describe('an AssemblyScript guest under a limit of 64 MiB', () => {
  let start;
  beforeAll(async () => {
    const { project, bindings } = await guestProject(contractFile(CONTRACT), 'assemblyscript');
    writeFileSync(join(project, 'assembly/index.ts'), SOURCE);
    const module = await buildAssemblyScript(project, '--target', 'release');
    start = () => bindings.load(module, { env: { download: () => TEXTS } }, { maxMemoryBytes: 64 * MIB });
  });

  it.each([
    ['16 MiB of bytes', 'echoBytes', bytesOf(16 * MIB)],
    ['16 MB of short strings', 'echoTexts', TEXTS],
  ])('echoes %s again and again, in the memory that the first call took', async (_, name, value) => {
    const { exports, memory } = await start();
    expectEchoes(1, exports[name], value);
    const size = memory.buffer.byteLength;
    expectEchoes(8, exports[name], value);
    expect(memory.buffer.byteLength).toBe(size);
  });

  it('has the room of dead small objects for a large one', async () => {
    const { exports, memory } = await start();
    exports.keep(textsOf(200_000, 40));
    exports.keep([]);
    const size = memory.buffer.byteLength;
    exports.collect();
    expect(exports.fill(size / 2).length).toBe(size / 2);
    expect(memory.buffer.byteLength).toBe(size);
  });

  it('takes 16 MB again and again, and returns a part', async () => {
    const { exports } = await start();
    expectEvery(8, () => exports.firstTexts(TEXTS), TEXTS.slice(0, 100));
  });

  it("takes 16 MB again and again as an import's result", async () => {
    expectEvery(8, (await start()).exports.download, TEXTS.length);
  });

  it('carries bytes again and again beside many live objects, which slow its collector', async () => {
    const { exports } = await start();
    exports.keep(textsOf(100_000, 8));
    expectEchoes(40, exports.echoBytes, bytesOf(3 * MIB));
    expectEvery(5, () => exports.fill(24 * MIB), bytesOf(24 * MIB));
  });
});
