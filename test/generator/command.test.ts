import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { generate } from 'gims/generator';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gimsGen, ROOT, run, scratch } from '../support/project.js';

const CONTRACT = 'name: sums\nexports:\n  add: { params: { a: i32, b: i32 }, result: i32 }\n';
const GROWN = `${CONTRACT}  negate: { params: { a: i32 }, result: i32 }\n`;

function project(files: Record<string, string> = {}) {
  const cwd = scratch({ 'contract.yaml': CONTRACT, ...files });
  return {
    cwd,
    gen: (...args: string[]) => gimsGen(['contract.yaml', ...args], { cwd }),
    read: (path: string) => readFileSync(join(cwd, path), 'utf8'),
    write: (path: string, text: string) => writeFileSync(join(cwd, path), text),
    list: (path = '.') => readdirSync(join(cwd, path)).sort(),
  };
}

it.each([
  ['c', '', 'plugin.c', 'words.cpp'],
  ['typescript', 'src', 'index.ts', 'index.js'],
])('does not bring back a %s starter that the author has replaced', (language, within, starter, own) => {
  const { cwd, gen, list } = project();
  const folder = join('bindings/sums/guest', language, within);
  const generateGuest = () => gen('--no-host', '--guest', language);
  generateGuest();
  renameSync(join(cwd, folder, starter), join(cwd, folder, own));
  expect(generateGuest().stdout).toBe('bindings/sums is up to date\n');

  renameSync(join(cwd, folder, own), join(cwd, folder, `${own}.old`));
  generateGuest();
  expect(list(folder)).toContain(starter);
});

it('writes bindings and a Rust guest, then rewrites the glue and leaves the starter alone', () => {
  const { cwd, gen, read, write, list } = project();
  expect(gen()).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('wrote bindings/sums/index.ts'),
  });
  expect([list('bindings/sums'), list('bindings/sums/guest')]).toEqual([['guest', 'index.ts'], ['rust']]);

  const modified = () => statSync(join(cwd, 'bindings/sums/index.ts')).mtimeMs;
  const before = modified();
  expect(gen().stdout).toBe('bindings/sums is up to date\n');
  expect(modified()).toBe(before);

  write('bindings/sums/guest/rust/src/lib.rs', '// mine');
  write('contract.yaml', GROWN);
  expect(gen().status).toBe(0);
  expect(read('bindings/sums/guest/rust/src/lib.rs')).toBe('// mine');
  expect(read('bindings/sums/guest/rust/src/bindings.rs')).toContain('negate');
  expect(read('bindings/sums/index.ts')).toContain('negate');
});

it('takes --out, --js, --wit, and lists with commas or repeated', () => {
  const { gen, list } = project();
  const flags = ['--js', '--wit', '--style', 'go', '--style', 'ruby,go', '--guest', 'wat,assemblyscript'];
  expect(gen('-o', 'my out', ...flags).status).toBe(0);
  expect(list('my out/sums').join(' ')).toBe(
    'go.d.ts go.js guest index.d.ts index.js ruby.d.ts ruby.js sums.wit',
  );
  expect(list('my out/sums/guest')).toEqual(['assemblyscript', 'wat']);
});

it('--js warns of TypeScript bindings from an earlier run', () => {
  const { gen } = project();
  gen();
  expect(gen('--js')).toMatchObject({ status: 0, stderr: expect.stringContaining('sums/index.ts: warning') });
});

it('--check writes nothing, and fails only for a stale generated file', () => {
  const { gen, read, write, list } = project();
  expect(gen('--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('bindings/sums/index.ts'),
  });
  expect(list()).toEqual(['contract.yaml']);

  gen();
  write('bindings/sums/guest/rust/src/lib.rs', '// mine');
  write('bindings/sums/index.ts', read('bindings/sums/index.ts').replaceAll('\n', '\r\n'));
  expect(gen('--check').status).toBe(0);

  write('contract.yaml', GROWN);
  expect(gen('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('bindings.rs') });
  expect(read('bindings/sums/index.ts')).not.toContain('negate');
});

it('the bindings that ship are current', () => {
  const { status, stdout } = gimsGen(['bindings/indicator/contract.yaml', '--guest', 'none', '--check'], {
    cwd: ROOT,
  });
  expect([status, stdout]).toEqual([0, 'bindings/indicator is up to date\n']);
});

describe('nothing is written', () => {
  it('for a bad contract', () => {
    const { gen, list } = project({ 'contract.yaml': 'name: sums\nexports:\n  add: { result: strnig }\n' });
    const { status, stderr } = gen();
    expect([status, list()]).toEqual([1, ['contract.yaml']]);
    expect(stderr).toMatch(/contract\.yaml:3:18[^]*did you mean `string`/);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("over a user's own file", () => {
    const { gen, read, list } = project({ 'bindings/sums/index.ts': 'export const mine = 1;' });
    expect(gen()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/not replace[^]*bindings\/sums\/index\.ts/),
    });
    expect([read('bindings/sums/index.ts'), list('bindings/sums')]).toEqual([
      'export const mine = 1;',
      ['index.ts'],
    ]);
  });

  it('when one of the files cannot be', () => {
    const { gen, list } = project({ 'bindings/sums/guest': 'a file where a folder must go' });
    expect(gen()).toMatchObject({ status: 1, stderr: expect.stringContaining('not a directory') });
    expect(list('bindings/sums')).toEqual(['guest']);
  });
});

describe('the drafts of an interrupted run', () => {
  const draftsIn = (cwd: string) =>
    readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.tmp'));

  it('are removed by the next, even if that has nothing to write', () => {
    const dieOnRename = `require('fs').renameSync = () => process.kill(process.pid, 'SIGKILL');
      require('module').syncBuiltinESMExports();`;
    const { cwd, gen, write } = project({ 'die.cjs': dieOnRename });
    gen();
    write('contract.yaml', GROWN);
    run(process.execPath, ['-r', './die.cjs', join(ROOT, 'dist/cli/gims-gen.js'), 'contract.yaml'], { cwd });
    expect(draftsIn(cwd)).toHaveLength(3);
    write('contract.yaml', CONTRACT);
    expect(gen().stdout).toContain('up to date');
    expect(draftsIn(cwd)).toEqual([]);
  });

  it("are told from a running writer's, and from the user's files", () => {
    const kept = [`.index.ts.0123abcd.${process.pid}.tmp`, '.index.ts.tmp', '.notes.0123abcd.tmp'];
    const [old, withoutId] = [`.index.ts.4567abcd.${process.pid}.tmp`, '.index.ts.89abcdef.tmp'];
    const { cwd, gen } = project(
      Object.fromEntries([...kept, old, withoutId].map((name) => [`bindings/sums/${name}`, ''])),
    );
    utimesSync(join(cwd, 'bindings/sums', old), 0, 0);
    const soon = new Date(Date.now() + 600_000);
    utimesSync(join(cwd, 'bindings/sums', kept[0]!), soon, soon);
    gen('--guest', 'none');
    expect(draftsIn(join(cwd, 'bindings/sums')).sort()).toEqual(kept);
  });
});

it.each([
  [[], 2, 'Not enough'],
  [['missing.yaml'], 1, 'cannot read missing.yaml: no such file or directory'],
  [['contract.yaml', 'more.yaml'], 2, 'more.yaml'],
  [['contract.yaml', '--gest', 'c'], 2, 'gest'],
  [
    ['contract.yaml', '--guest', 'zig'],
    2,
    '--guest takes rust, c, go, assemblyscript, typescript, wat, none; not "zig"',
  ],
  [['contract.yaml', '--guest', 'c,none'], 2, 'stands alone'],
  [['contract.yaml', '--style', 'perl'], 2, '--style takes go, java, ruby'],
  [['contract.yaml', '-o'], 2, 'Not enough arguments'],
  [['contract.yaml', '-o', 'a', '-o', 'b'], 2, '--out takes one value'],
  [['contract.yaml', '--check', '--watch'], 2, 'mutually exclusive'],
  [['contract.yaml', '--world', 'a'], 2, '--world is for a WIT contract'],
])('gims-gen %j exits %d', (args, code, message) => {
  const { cwd, list } = project();
  expect(gimsGen(args, { cwd })).toMatchObject({ status: code, stderr: expect.stringContaining(message) });
  expect(list()).toEqual(['contract.yaml']);
});

it('loads ts-morph only to generate', () => {
  const probe =
    "process.on('exit', () => console.log(Object.keys(require.cache).some((path) => path.includes('ts-morph'))));";
  const { cwd } = project({ 'probe.cjs': probe });
  const loads = (...args: string[]) =>
    run(process.execPath, ['-r', './probe.cjs', join(ROOT, 'dist/cli/gims-gen.js'), ...args], { cwd }).stdout;
  expect(loads('--help')).toMatch(/--guest[^]*\nfalse\n$/);
  expect(loads('contract.yaml')).toMatch(/\ntrue\n$/);
});

it('--watch generates on each save, and outlives a bad one', async () => {
  const { cwd, read, write } = project();
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli/gims-gen.js'), 'contract.yaml', '--watch'], {
    cwd,
  });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000 });

  await until(() => expect(output).toContain('watching contract.yaml'));
  write('contract.yaml', 'name: sums\nexprots: {}\n');
  await until(() => expect(output).toContain('did you mean `exports`'));
  expect(read('bindings/sums/index.ts')).toContain('add');
  write('saved.tmp', GROWN);
  renameSync(join(cwd, 'saved.tmp'), join(cwd, 'contract.yaml'));
  await until(() => expect(read('bindings/sums/index.ts')).toContain('negate'));
});

describe('gims/generator', () => {
  it('gives the same bytes wherever it runs', async () => {
    const [first, second] = [project(), project()];
    mkdirSync(join(second.cwd, 'deeper'));
    first.gen('--guest', 'none');
    const out = join(second.cwd, 'deeper');
    expect(await generate(join(second.cwd, 'contract.yaml'), { out, guests: [] })).toEqual({
      folder: join(out, 'sums'),
      changed: [join(out, 'sums/index.ts')],
      warnings: [],
    });
    expect(second.read('deeper/sums/index.ts')).toBe(first.read('bindings/sums/index.ts'));
  });

  it('throws errors with codes', async () => {
    const { cwd } = project({ 'bad.yaml': 'name: 1x' });
    const out = join(cwd, 'out');
    const failure = (file: string, options = {}) =>
      expect(generate(join(cwd, file), { out, ...options })).rejects;
    await failure('bad.yaml').toMatchObject({
      code: 'contract',
      message: expect.stringContaining('bad.yaml:1:7'),
    });
    await failure('missing.yaml').toMatchObject({ code: 'contract' });
    await failure('contract.yaml', { guests: ['zig'] }).toMatchObject({ code: 'argument' });
    await failure('contract.yaml', { guest: ['c'] }).toMatchObject({ code: 'argument' });
    await failure('contract.yaml', { out: join(cwd, 'bad.yaml') }).toMatchObject({ code: 'argument' });
    expect(existsSync(out)).toBe(false);
  });
});
