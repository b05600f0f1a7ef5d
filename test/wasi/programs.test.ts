import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { componentNew, preview1AdapterCommandPath } from '@bytecodealliance/jco';
import { beforeAll, expect, it } from 'vitest';
import { ImportObject, Instance, Module, Store } from 'gims';
import { exitCodeOf, OutputCapture, Wasi } from 'gims/wasi';
import { gims, scratch } from '../support/project.js';
import { describeWith } from '../support/toolchains.js';
import { buildC, buildGo, buildRust } from './build.js';

const INPUT = 'more than one chunk, ½ of it ASCII\n'.repeat(5000);
const FLAGS = '--dir data::/data --read-only-dir fixed::/fixed --env GREETING=Héllo';
const EXPECTED = {
  status: 7,
  stdout: 'Héllo, --world\nread: a note\nfiles: 301\nslept: true\n',
  stderr: 'cannot write\ncannot leave\n',
};

/** Enough files that a listing takes several calls. */
const makeFolder = () =>
  scratch({
    'fixed/note.txt': 'a note',
    'secret.txt': 'secret',
    ...Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`data/a-long-file-name-${index}`, ''])),
  });

for (const [language, need, build] of [
  ['C', 'clang', buildC],
  ['Rust', 'rustc for wasm32', buildRust],
  ['Go', 'go', buildGo],
] as const) {
  describeWith([need], `a ${language} program reads, writes, lists and sleeps`, () => {
    let program: string;
    beforeAll(() => void (program = build()));

    it('through the Store API', async () => {
      const folder = makeFolder();
      const [stdout, stderr] = [new OutputCapture(), new OutputCapture()];
      const wasi = new Wasi({
        args: ['tour', '--world'],
        env: { GREETING: 'Héllo' },
        stdin: { text: INPUT },
        stdout,
        stderr,
        directories: [
          { host: join(folder, 'data'), guest: '/data' },
          { host: join(folder, 'fixed'), guest: '/fixed', readOnly: true },
        ],
      });
      const instance = new Instance(
        await Module.fromFile(new Store(), program),
        new ImportObject().extend(wasi),
      );
      const status = exitCodeOf(() => instance.exports.getFunction('_start').call());
      instance.close();
      expect({ status, stdout: stdout.text(), stderr: stderr.text() }).toEqual(EXPECTED);
      expect(readFileSync(join(folder, 'data/copy.txt'), 'utf8')).toBe(INPUT);
    });

    it('through gims run, under limits', () => {
      const cwd = makeFolder();
      const limits = '--gas 1e10 --timeout 2m --max-memory 64MiB';
      const args = ['run', program, ...`${FLAGS} ${limits} -- --world`.split(' ')];
      expect(gims(args, { cwd, input: INPUT })).toEqual(EXPECTED);
      expect(readFileSync(join(cwd, 'data/copy.txt'), 'utf8')).toBe(INPUT);
    });

    it("through WASI 0.2, with jco's adapter, which exits with 1 for any failure", async () => {
      const cwd = makeFolder();
      const adapter = readFileSync(preview1AdapterCommandPath());
      const component = await componentNew(readFileSync(program), [['wasi_snapshot_preview1', adapter]]);
      writeFileSync(join(cwd, 'tour.wasm'), component);
      const args = `run tour.wasm ${FLAGS} -- --world`.split(' ');
      expect(gims(args, { cwd, input: INPUT })).toEqual({ ...EXPECTED, status: 1 });
      expect(readFileSync(join(cwd, 'data/copy.txt'), 'utf8')).toBe(INPUT);
    });
  });
}
