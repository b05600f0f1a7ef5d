import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wasi } from 'gims/wasi';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildGo, collectingOverlay, GO_GUEST } from '../conformance/guests/go.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { expectFlatMemory } from '../conformance/suite.js';
import { ROOT } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';
import { bytesOf, expectEchoes, expectEvery, MIB, textsOf } from './large-values.js';

const CONTRACT = `name: memory
types: { Row: { record: { id: u32, more: option<Wide> } }, Wide: { record: { a: f64, b: f64, c: f64, d: f64 } } }
imports:
  env:
    reflect: { params: { texts: list<string> }, result: list<string> }
    download: { result: bytes }
exports:
  poll: { params: { goroutines: u32 } }
  stop: { result: u32 }
  echo_text: { params: { text: string }, result: string }
  echo_bytes: { params: { bytes: bytes }, result: bytes }
  echo_texts: { params: { texts: list<string> }, result: list<string> }
  echo_rows: { params: { rows: list<Row> }, result: list<Row> }
  measure: { params: { bytes: bytes }, result: u32 }
  download: { result: u32 }
  fill: { params: { size: u32 }, result: bytes }
  keep: { params: { bytes: bytes } }`;

const ROW_SIZE = 48;

/** Builds the guest, and returns a function that starts an instance whose memory is limited to `mebibytes`. */
async function build(...flags: string[]) {
  const { project, bindings } = await guestProject(contractFile(CONTRACT), 'go');
  copyFileSync(join(ROOT, 'test/conformance/guests/go/memory.go'), join(project, 'main.go'));
  const module = buildGo(project, ...flags);
  return (mebibytes: number, env = {}) =>
    bindings.load(
      module,
      { env: { reflect: (texts: string[]) => texts, download: () => bytesOf(16 * MIB) } },
      { wasi: new Wasi({ env }), maxMemoryBytes: mebibytes * MIB },
    );
}

describeWith(['go'], "a Go guest's memory", () => {
  let start;
  beforeAll(async () => {
    start = await build();
  });

  describe('with goroutines that call an import in the background', () => {
    it('stays flat over 100 MB of calls', async () => {
      const { exports } = await start(24);
      exports.poll(50);
      expectEchoes(1000, exports.echoTexts, textsOf(200, 500));
      expect(exports.stop()).toBe(50);
    });

    it.each([
      [1.9, 32],
      [16, 64],
    ])('echoes %d MiB again and again under %i MiB', async (size, limit) => {
      const { exports } = await start(limit);
      exports.poll(200);
      expectEchoes(20, exports.echoBytes, bytesOf(Math.round(size * MIB)));
      expect(exports.stop()).toBe(200);
    });

    it('keeps their values apart when every allocation collects, and lets another run', async () => {
      const startCollecting = await build('-overlay', collectingOverlay());
      const { exports } = await startCollecting(16, { GODEBUG: 'clobberfree=1' });
      exports.poll(3);
      for (let count = 0; count < 25; count++) expectEchoes(1, exports.echoTexts, textsOf(count, 40_000));
      expect(exports.stop()).toBe(3);
    });
  });

  describe('under a limit of 64 MiB', () => {
    it.each([
      ['a string of 8 MiB', 'echoText', () => 'a'.repeat(8 * MIB)],
      ['a string of 16 MiB', 'echoText', () => 'a'.repeat(16 * MIB)],
      ['16 MiB of bytes', 'echoBytes', () => bytesOf(16 * MIB)],
      ['bytes that fit only twice', 'echoBytes', () => bytesOf(24 * MIB)],
      ['16 MiB of short strings', 'echoTexts', () => textsOf(16 * 1024, 1024)],
      ['24 strings of 1 MiB', 'echoTexts', () => textsOf(24, MIB)],
    ])('echoes %s again and again', async (_, name, value) => {
      expectEchoes(10, (await start(64)).exports[name], value());
    });

    it('echoes 16 MiB of records again and again', async () => {
      const rows = Array.from({ length: (16 * MIB) / ROW_SIZE }, (_, id) => ({ id, more: undefined }));
      const { exports } = await start(64);
      expectEvery(5, () => exports.echoRows(rows).at(-1).id, rows.length - 1);
    });

    it('takes 16 MiB again and again as an argument', async () => {
      const { exports } = await start(64);
      expectEvery(10, () => exports.measure(bytesOf(16 * MIB)), 16 * MIB);
    });

    it("takes 16 MiB again and again as an import's result", async () => {
      expectEvery(10, (await start(64)).exports.download, 16 * MIB);
    });

    it('returns 40 MiB again and again', async () => {
      const { exports } = await start(64);
      expectEvery(5, () => exports.fill(40 * MIB), bytesOf(40 * MIB));
    });

    it('echoes large values of changing sizes between small ones', async () => {
      const { exports } = await start(64);
      for (const size of [16, 3, 9, 12, 16, 2, 15, 16, 8, 16]) {
        expectEchoes(1, exports.echoBytes, bytesOf(size * MIB));
        expectEchoes(40, exports.echoTexts, textsOf(200, 500));
      }
    });

    it('keeps 36 MiB through many calls, given the GOMEMLIMIT of its guide', async () => {
      const { exports } = await start(64, { GOMEMLIMIT: '48MiB' });
      for (let count = 0; count < 36; count++) exports.keep(bytesOf(MIB));
      expectEchoes(50, exports.echoBytes, bytesOf(2 * MIB));
    });
  });

  it('fails the leak check if each call keeps 256 bytes', async () => {
    const { exports, memory } = await start(64);
    await expect(expectFlatMemory(GO_GUEST, memory, () => exports.keep(bytesOf(256)))).rejects.toThrow(
      'growth of memory',
    );
  });
});
