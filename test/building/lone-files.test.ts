import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/project.js';
import { describeWith, type Need } from '../support/toolchains.js';
import { guideFiles, refusal, workspace } from './support.js';

const GUIDE = guideFiles(readFileSync(join(ROOT, 'docs/build.md'), 'utf8'));

const LANGUAGES: Record<string, { needs: Need[]; add: string; mistake: [string, string]; place: RegExp }> = {
  rs: {
    needs: ['rustc for wasm32'],
    add: GUIDE['add.rs']!,
    mistake: ['format!', 'fromat!'],
    place: /--> src\/greet\.rs:12:9/,
  },
  c: {
    needs: ['clang'],
    add: 'int add(int a, int b) { return a + b; }',
    mistake: ['text.len - 1', 'txet.len - 1'],
    place: /^src\/greet\.c:13:12: error/m,
  },
  go: {
    needs: ['go'],
    add: 'package main\n\n//go:wasmexport add\nfunc add(a, b int32) int32 { return a + b }\n\nfunc main() {}\n',
    mistake: ['+ name', '+ nmae'],
    place: /^src\/greet\.go:12:\d+: undefined: nmae/m,
  },
  ts: {
    needs: [],
    add: 'export function add(a: i32, b: i32): i32 { return a + b; }',
    mistake: ['{name}', '{nmae}'],
    place: /in src\/greet\.ts\(6,/,
  },
  wat: {
    needs: [],
    add: '(module (func (export "add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1))))',
    mistake: ['$allocate', '$alocate'],
    place: /src\/greet\.wat:9:/,
  },
};

for (const [extension, { needs, add, mistake, place }] of Object.entries(LANGUAGES)) {
  describeWith(needs, `a lone .${extension} file`, () => {
    it('builds into a module beside it, and nothing else', () => {
      const { gims, list, cwd } = workspace({ [`my add.${extension}`]: add });
      const built = gims(`build my·add.${extension}`);
      expect(built.status, built.stderr).toBe(0);
      const { size } = statSync(join(cwd, 'my add.wasm'));
      expect(built.stdout).toBe(`my add.wasm (${size.toLocaleString('en')} bytes)\n`);
      expect(list()).toEqual([`my add.${extension}`, 'my add.wasm'].sort());
      expect(gims('run my·add.wasm --invoke add 21 21').stdout).toBe('42\n');
    });

    it('runs through its own contract, is built again when it changes, and has errors at its own lines', () => {
      const file = `src/greet.${extension}`;
      const source = GUIDE[`greet.${extension}`]!;
      const { gims, list, write } = workspace({ [file]: source });
      const greet = () => gims(`run ${file} --invoke greet Wörld`);
      const first = greet();
      expect(first.stdout, first.stderr).toBe('"Hello, Wörld!"\n');
      expect(first.stderr).not.toContain('warning');
      expect(list()).toEqual(['src']);

      write(file, source.replace('Hello', 'Howdy'));
      expect(greet().stdout).toBe('"Howdy, Wörld!"\n');

      write(file, source.replace(...mistake));
      expect(greet()).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(place) });
    });
  });
}

describe('a gims block', () => {
  const build = (name: string, text: string) => workspace({ [name]: text }).gims(`build ${name}`);

  it.each(Object.keys(LANGUAGES))(
    'in a .%s file has its mistakes shown at the lines of that file',
    (extension) => {
      const source = GUIDE[`greet.${extension}`]!.replace('name: string', 'name: strnig');
      const lines = source.split('\n');
      const line = lines.findIndex((text) => text.includes('strnig'));
      const { status, stderr } = build(`greet.${extension}`, source);
      expect(status).toBe(1);
      expect(stderr).toContain(`greet.${extension}:${line + 1}:${lines[line]!.indexOf('strnig') + 1}: error`);
      expect(stderr).toContain(`| ${lines[line]}\n`);
      expect(stderr).toContain('did you mean `string`?');
    },
  );

  it.each([
    ['/*! ```gims\r\n exports: { a: { result: no } }\r\n ``` */', 'a.rs:2:26: error'],
    ['\ufeff// Licence.\n\n//\t```gims\n//\texports: { a: { result: no } }\n//\t```', 'a.rs:4:28: error'],
    ['//! ```gims\n//! name: a\nfn x() {}', 'a.rs:1:5: error: this `gims` block has no closing fence'],
    ['//! ```gims\n//! ```\n//! ```gims\n//! ```', 'a.rs:3:5: error: a second `gims` block'],
  ])('is found in %j', (text, message) => {
    expect(build('a.rs', text)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  it.each([
    '(module)\n;; ```gims\n;; nonsense\n;; ```',
    '(; ````md\n```gims\nnonsense\n```\n```` ;) (module)',
  ])('is not one in %j', (text) => expect(build('a.wat', text).status).toBe(0));

  it('is checked against the module', () => {
    const { status, stderr } = build('a.wat', '(; ```gims\nexports: { run: {} }\n``` ;)\n(module) ;; :)');
    expect([status, stderr]).toEqual([1, expect.stringContaining('does not export "run"')]);
  });
});

describeWith(['clang', 'wasi-libc'], 'a lone C file', () => {
  it('is compiled again only when it or a header has changed', () => {
    const source = '#include "my value.h"\n#warning compiled\nint get(void) { return VALUE; }';
    const { gims, write } = workspace({ 'a.c': source, 'my value.h': '#define VALUE 1' });
    const get = () => gims('run a.c --invoke get');
    expect(get()).toMatchObject({ stdout: '1\n', stderr: expect.stringContaining('compiled') });
    expect(get()).toMatchObject({ stdout: '1\n', stderr: '' });
    write('my value.h', '#define VALUE 2');
    expect(get().stdout).toBe('2\n');
  });
});

it('a lone .ts file that asc refuses is told how to be ordinary TypeScript', () => {
  const { gims } = workspace({ 'a.ts': 'export const twice = (text: string | number) => text;' });
  expect(gims('build a.ts')).toMatchObject(refusal('a.ts', 'asc failed', 'is AssemblyScript', '.mts'));
});

it('a lone AssemblyScript file imports its neighbours, and follows their changes', () => {
  const { gims, write } = workspace({
    'app/a.ts': "import { VALUE } from '../value';\nexport function get(): i32 { return VALUE; }",
    'value.ts': 'export const VALUE = 1;',
  });
  expect(gims('run app/a.ts --invoke get').stdout).toBe('1\n');
  write('value.ts', 'export const VALUE = 2;');
  expect(gims('run app/a.ts --invoke get').stdout).toBe('2\n');
});

for (const [needs, name, source] of [
  [['rustc for wasm32'], 'a.rs', 'fn main() { println!("hi"); std::process::exit(3) }'],
  [['clang', 'wasi-libc'], 'a.c', '#include <stdio.h>\nint main(void) { puts("hi"); return 3; }'],
  [
    ['go'],
    'a_test.go',
    'package main\nimport "os"\nfunc main() { os.Stdout.WriteString("hi\\n"); os.Exit(3) }',
  ],
] as [Need[], string, string][]) {
  describeWith(needs, `${name} with a main function`, () => {
    it('runs as a WASI program', () => {
      expect(workspace({ [name]: source }).gims(`run ${name}`)).toMatchObject({ status: 3, stdout: 'hi\n' });
    });
  });
}

describeWith(['rustc for wasm32', 'clippy'], 'a cargo block', () => {
  const files = {
    'app/twice.rs': `/*!
\`\`\`cargo
[dependencies]
maths = { path = "../maths" }
\`\`\`
\`\`\`gims
exports: { twice: { params: { n: u32 }, result: u32 } }
\`\`\`
*/
mod bindings;
mod extra;
#[derive(Default)]
pub struct Plugin;
impl bindings::Guest for Plugin {
    fn twice(&mut self, n: u32) -> u32 { return maths::twice(n) + extra::ZERO; }
}
#[test]
fn doubles() { assert_eq!(bindings::Guest::twice(&mut Plugin, 2), 4); }
#[test]
fn fails() { panic!() }
`,
    'app/extra.rs': 'pub const ZERO: u32 = 0;',
    'maths/Cargo.toml': '[package]\nname = "maths"\nversion = "1.0.0"\n[workspace]',
    'maths/src/lib.rs': 'pub fn twice(n: u32) -> u32 { n * 2 }',
  };

  it("takes paths from the file's folder, and builds incrementally", () => {
    const { gims, cwd } = workspace(files);
    const twice = () => gims('run app/twice.rs --invoke twice 21');
    expect(twice()).toMatchObject({ stdout: '42\n', stderr: expect.stringContaining('Compiling maths') });
    expect(twice()).toMatchObject({ stdout: '42\n', stderr: expect.not.stringContaining('Compiling') });
    expect(gims('build app/twice.rs --print-manifest').stdout).toContain(`path = "${join(cwd, 'maths')}"`);
  });

  it('serves any Cargo command, with its flags and exit code', () => {
    const { gims } = workspace(files);
    expect(gims('cargo test app/twice.rs doubles')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 passed'),
    });
    expect(gims('cargo test app/twice.rs')).toMatchObject({
      status: 101,
      stdout: expect.stringContaining('app/twice.rs:20'),
    });
    expect(gims('cargo tree app/twice.rs --depth 1').stdout).toContain('maths v1.0.0');
    expect(gims('cargo clippy app/twice.rs -- -D warnings')).toMatchObject({
      status: 101,
      stderr: expect.stringContaining('--> app/twice.rs:15:'),
    });
    expect(gims('cargo check --target wasm32-unknown-unknown app/twice.rs').status).toBe(0);
  });

  it('fetches a crate from the registry', () => {
    const { status, stdout, stderr } = workspace({ 'digits.rs': GUIDE['digits.rs']! }).gims(
      'run digits.rs --invoke digits -10',
    );
    expect([status, stdout], stderr).toEqual([0, '3\n']);
  });

  it('has its mistakes shown at the lines of the file', () => {
    const { gims } = workspace({ 'a.rs': '//! ```cargo\n//! [dependencies]\n//! itoa = one\n//! ```' });
    expect(gims('build a.rs')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a\.rs:3:\d+: error: .*TOML/),
    });
  });
});
