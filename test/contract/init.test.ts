import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { describe, expect, it } from 'vitest';
import { gims, ROOT, scratch } from '../support/project.js';

const contractIn = (cwd) => readFileSync(join(cwd, 'contract.yaml'), 'utf8');
const schemaOf = (cwd) => /^# yaml-language-server: \$schema=(.*)/.exec(contractIn(cwd))[1];

describe('gims init', () => {
  it('writes a contract that generates, wired to the schema, and prints the next steps', async () => {
    const cwd = join(scratch(), '3 Café');
    mkdirSync(cwd);
    const { status, stdout } = gims(['init'], { cwd });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Next:\n.*gims-gen contract.yaml/)]);
    expect(existsSync(new URL(schemaOf(cwd), pathToFileURL(`${cwd}/`)))).toBe(true);
    const { folder, warnings } = await generate(join(cwd, 'contract.yaml'), { out: cwd });
    expect([folder, warnings]).toEqual([join(cwd, 'plugin_3_Cafe'), []]);
  });

  it("points at the project's own copy of the schema by a relative path", () => {
    const cwd = scratch({ 'node_modules/gims/package.json': '{}' });
    symlinkSync(join(ROOT, 'dist'), join(cwd, 'node_modules/gims/dist'), 'junction');
    expect(gims(['init', 'api/contract.yaml', '--name', 'lamp'], { cwd }).stdout).toMatch(/npx gims-gen api/);
    expect(schemaOf(join(cwd, 'api'))).toBe('../node_modules/gims/dist/schema.json');
    expect(contractIn(join(cwd, 'api'))).toMatch(/^name: lamp$/m);
  });

  it.each([[[]], [['--from', 'a.wat']]])('never overwrites: %j', (args) => {
    const cwd = scratch({ 'contract.yaml': 'mine', 'a.wat': '(module)' });
    const { status, stderr } = gims(['init', ...args], { cwd });
    expect([status, stderr, contractIn(cwd)]).toEqual([1, expect.stringMatching(/already exists/), 'mine']);
  });

  it.each([
    [['a.wasm'], 2, /--from/],
    [['--name', '1'], 2, /starts with a letter/],
    [['--from', 'a.wasm', '--from', 'b.wasm'], 2, /takes one value/],
    [['--from', 'a.wasm'], 1, /cannot read a.wasm/],
    [['--from', 'table.wat'], 1, /"env.t".*no tables/],
  ])('refuses %j and writes nothing', (args, code, reason) => {
    const cwd = scratch({ 'table.wat': '(module (import "env" "t" (table 1 funcref)))' });
    const { status, stderr } = gims(['init', ...args], { cwd });
    expect([status, stderr, readdirSync(cwd)]).toEqual([code, expect.stringMatching(reason), ['table.wat']]);
  });
});

describe('gims init --from', () => {
  /** Derives a contract, which must pass `check` and generate. */
  async function derive(body) {
    const cwd = scratch();
    const bytes = await wat2wasm(`(module ${body})`);
    writeFileSync(join(cwd, 'my mod.wasm'), bytes);
    const { stdout, stderr } = gims(['init', '--from', 'my mod.wasm'], { cwd });
    expect(stderr).toBe('');
    expect(gims(['check', 'contract.yaml', 'my mod.wasm'], { cwd }).stdout).toMatch(/^my mod.wasm: ok/);
    const { folder } = await generate(join(cwd, 'contract.yaml'), { out: cwd });
    const { loadSync } = await import(join(folder, 'index.ts'));
    return { stdout, yaml: contractIn(cwd), load: (imports) => loadSync(bytes, imports) };
  }

  it('describes functions, globals and memories, so that the module runs', async () => {
    const { stdout, load } = await derive(`
      (import "env" "scale" (func $scale (param f64) (result f64)))
      (import "env" "scale" (func (param f64) (result f64)))
      (import "env" "memory" (memory 1 2))
      (global (export "count") (mut i64) (i64.const 7))
      (func (export "twice_scaled") (param f64) (result f64) (call $scale (call $scale (local.get 0))))`);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 2 });
    const { exports } = load({ env: { scale: (x) => x * 3, memory } });
    expect([exports.twiceScaled(2), exports.count.value]).toEqual([18, 7n]);
    expect(stdout).toContain("gims check contract.yaml 'my mod.wasm'");
  });

  it('gives any link name a name of its own', async () => {
    const links = [
      'a_b',
      'aB',
      'a-b',
      '',
      '1st',
      '_start',
      'null',
      'doc',
      'link',
      'params',
      'result',
      '<<',
      'é: #\\n\\1b',
      '日本',
      'x'.repeat(2000),
    ];
    const { yaml, load } = await derive(
      links
        .map((link) => `(import "a.b" "${link}" (func (param i32))) (import "${link}" "${link}" (func))`)
        .join('') +
        links.map((link, index) => `(func (export "${link}") (result i32) i32.const ${index})`).join(''),
    );
    expect(yaml).not.toMatch(/(?!\n)\p{Cc}/u);
    const always = (value) =>
      new Proxy({}, { get: (_, key) => (typeof key === 'string' ? value : undefined) });
    expect(Object.values(load(always(always(() => {}))).exports).map((call) => call())).toEqual([
      ...links.keys(),
    ]);
  });

  it('leaves out bookkeeping and WASI, and says what it cannot describe', async () => {
    const { stdout, yaml } = await derive(`
      (import "wasi_snapshot_preview1" "proc_exit" (func (param i32)))
      (import "wasi_snapshot_preview1" "sock_open" (func (param i32)))
      (memory (export "memory") 1)
      (global (export "__heap_base") i32 (i32.const 0))
      (func (export "_initialize"))
      (func (export "pair") (result i32 i32) i32.const 1 i32.const 2)
      (func (export "wide") (param ${'i32 '.repeat(17)}))
      (func (export "run"))`);
    expect(stdout).toMatch(/uses WASI[^]*Left out the export "pair"[^]*Left out the export "wide"/);
    expect(yaml.slice(yaml.indexOf('\nimports:'))).toBe(
      '\nimports:\n  wasi_snapshot_preview1:\n    sock_open:\n      params: { p0: i32 }\n\nexports:\n  run: {}\n',
    );
  });

  it.each([
    ['memory', 'cabi_realloc', '_initialize', 'delete', 'cabi_post_delete', 'delete_post'],
    [
      'cm32p2_memory',
      'cm32p2_realloc',
      'cm32p2_initialize',
      'cm32p2||delete',
      'cm32p2||delete_post',
      'cm32p2||delete-post',
    ],
  ])(
    "takes none of the ABI's names for a function, beside %s",
    async (memory, realloc, start, remove, cleanUp, removePost) => {
      const { load } = await derive(`
      (memory (export "${memory}") 1)
      (func (export "${realloc}") (param i32 i32 i32 i32) (result i32) i32.const 8)
      (func (export "${start}"))
      (func (export "${remove}") (result i32) i32.const 1)
      (func (export "${cleanUp}") (param i32))
      (func (export "${removePost}") (result i32) i32.const 2)`);
      expect(Object.values(load({}).exports).map((call) => call())).toEqual([1, 2]);
    },
  );

  it("says so when it leaves out a function that only has one of the ABI's names", async () => {
    const { stdout } = await derive(`
      (func (export "memory"))
      (global (export "count") i32 (i32.const 0))
      (func (export "cabi_post_count"))`);
    expect(stdout).toMatch(/Left out the export "memory"[^]*Left out the export "cabi_post_count"/);
  });

  it('describes resources, and keeps as plain functions what a contract cannot make one of', async () => {
    const { stdout, yaml } = await derive(`
      (import "a:b/files@1.0.0" "[constructor]file" (func (param f32 i32)))
      (import "a:b/files@1.0.0" "[method]file.size" (func (param i32 i32) (result i64)))
      (import "a:b/files@1.0.0" "[method]file.odd" (func (param f64)))
      (import "a:b/files@1.0.0" "[resource-drop]file" (func (param i32)))
      (import "other" "[resource-drop]file" (func (param i32)))
      (memory (export "memory") 1)
      (func (export "a:b/api#[constructor]cell") (result i32) i32.const 1)`);
    expect(stdout).toMatch(/"file" of "other" as plain functions: another[^]*"cell" of "a:b\/api".*only WIT/);
    expect(yaml).toContain(`
  files:
    link: "a:b/files@1.0.0"
    File:
      resource:
        constructor:
          params: { p0: f32 }
          result: result<File> # if it fails with a value, add its type: result<R, E>
        methods:
          size:
            params: { p0: i32 }
            result: i64
    method_file_odd:
      link: "[method]file.odd"
`);
  });

  it('describes a guest whose fingerprints are of richer types', async () => {
    const cwd = scratch({
      'c.yaml': 'name: c\nexports: { rich: { params: { text: string } }, plain: { result: i32 } }',
    });
    const { folder } = await generate(join(cwd, 'c.yaml'), { out: cwd, guests: ['wat'] });
    const text = readFileSync(join(folder, 'guest/wat/guest.wat'), 'utf8');
    const { yaml } = await derive(
      text.slice(text.indexOf('(module') + '(module'.length, text.lastIndexOf(')')),
    );
    expect(yaml).toMatch(/rich:\n.*p1: i32 }\n +fingerprint: false.*\n +plain:\n +result: i32\n$/);
  });
});
