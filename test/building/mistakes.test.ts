// Common mistakes in building a guest, each of which gets one line with its cause and its cure.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildGo, GO_WASM_ENV } from '../conformance/guests/go.js';
import { mustRun, ROOT } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { workspace } from './support.js';

const CONTRACT = `name: one
exports:
  size: { params: { text: string }, result: u32 }
  reset: { optional: true }
`;
const CALL = '--contract contract.yaml --invoke size abc';

/** Both `check` and `run` say this, and nothing else. */
function expectOneLine({ gims }: ReturnType<typeof workspace>, module: string, line: RegExp) {
  const { mismatches } = JSON.parse(gims(`check contract.yaml ${module} --json`).stdout).modules[0];
  expect(mismatches).toEqual([expect.stringMatching(line)]);
  expect(gims(`run ${module} ${CALL}`)).toEqual({
    status: 1,
    stdout: '',
    stderr: `error: ${mismatches[0]}\n`,
  });
}

describe.each([
  {
    line: /wasm-bindgen.*cargo tree/,
    real: 'gecko-profiler-demangle/index_bg.wasm',
    imports: '(import "__wbindgen_placeholder__" "__wbindgen_describe" (func (param i32)))',
  },
  {
    line: /Emscripten.*clang and wasi-libc/,
    real: 'playwright-core/lib/webp_codec.wasm',
    imports: '(import "env" "__assert_fail" (func)) (import "env" "emscripten_resize_heap" (func))',
  },
])('a module that needs JavaScript of its own: $line', ({ line, real, imports }) => {
  const space = workspace({
    'contract.yaml': CONTRACT,
    'real.wasm': readFileSync(join(ROOT, 'node_modules', real)),
    'small.wat': `(module ${imports})`,
  });

  it.each(['real.wasm', 'small.wat'])('is named in %s', (module) => expectOneLine(space, module, line));

  it('builds, with a warning', () => {
    expect(space.gims('build small.wat')).toMatchObject({ status: 0, stderr: expect.stringMatching(line) });
  });
});

it("a contract may supply one of Emscripten's imports itself", () => {
  const { gims } = workspace({
    'contract.yaml':
      'name: one\nimports: { env: { emscripten_notify_memory_growth: { params: { index: u32 } } } }',
    'a.wat': '(module (import "env" "emscripten_notify_memory_growth" (func (param i32))))',
  });
  expect(gims('check contract.yaml a.wat').status).toBe(0);
});

/** A project for the contract above, with another contract's project in its folder `place`. */
function twoContracts(
  language: string,
  place: string,
  from = '.',
  other = 'exports: { more: { params: { a: string } } }',
) {
  const space = workspace({ 'contract.yaml': CONTRACT, 'two.yaml': `name: two\n${other}` });
  for (const contract of ['contract', 'two'])
    space.gims(`gen ${contract}.yaml --no-host --guest ${language}`);
  const project = `bindings/one/guest/${language}`;
  cpSync(join(space.cwd, `bindings/two/guest/${language}`, from), join(space.cwd, project, place), {
    recursive: true,
  });
  return {
    ...space,
    project,
    edit: (file: string, change: (text: string) => string) =>
      space.write(`${project}/${file}`, change(space.read(`${project}/${file}`))),
  };
}

const TWO_CONTRACTS = /two contracts.*merge them/;

function expectTwoContracts({ gims, project }: ReturnType<typeof twoContracts>) {
  expect(gims(`build ${project}`).stderr.trimEnd().split('\n').at(-1)).toMatch(TWO_CONTRACTS);
}

describeWith(['clang', 'make'], 'in C', () => {
  it('two contracts in one guest', () => {
    const space = twoContracts('c', 'two');
    space.edit('Makefile', (text) => text.replace('*.c)', '*.c two/bindings.c two/plugin.c)'));
    expectTwoContracts(space);
  });
});

describeWith(['rustc for wasm32'], 'in Rust', () => {
  const withSecond = (text: string) => `${text}\n#[path = "two/lib.rs"]\nmod two;\n`;

  it('two contracts in one guest', () => {
    const space = twoContracts('rust', 'src/two', 'src');
    space.edit('src/lib.rs', withSecond);
    expectTwoContracts(space);
  });

  it('two contracts whose glue happens to link', () => {
    const space = twoContracts('rust', 'src/two', 'src', 'imports: { env: { tick: {} } }');
    space.edit('src/lib.rs', withSecond);
    space.edit(
      'src/two/lib.rs',
      (text) => `${text}#[no_mangle]\nextern "C" fn more() { bindings::env::tick() }`,
    );
    space.gims(`build ${space.project} -o two.wasm`);
    expectOneLine(space, 'two.wasm', TWO_CONTRACTS);
  });
});

describeWith(['go'], 'in Go', () => {
  function goProject() {
    const space = workspace({ 'contract.yaml': CONTRACT });
    space.gims('gen contract.yaml --no-host --guest go');
    return { ...space, project: join(space.cwd, 'bindings/one/guest/go') };
  }

  it('two contracts in one guest', () => {
    const space = twoContracts('go', 'two', 'gims');
    space.write(`${space.project}/two.go`, 'package main\n\nimport _ "guest/two"\n');
    expectTwoContracts(space);
  });

  it('a build without -buildmode=c-shared, which can still run as a program', () => {
    const space = goProject();
    mustRun(tool('go'), ['build', '-o', join(space.cwd, 'a.wasm')], { cwd: space.project, env: GO_WASM_ENV });
    expectOneLine(space, 'a.wasm', /Go program.*-buildmode=c-shared/);
    expect(space.gims('run a.wasm').status).toBe(0);
    space.write('program.yaml', 'name: program\nexports: { run: { link: _start } }');
    expect(space.gims('check program.yaml a.wasm').status).toBe(0);
  });

  it('Export called from main', () => {
    const { gims, write, project } = goProject();
    write(
      'bindings/one/guest/go/main.go',
      `package main
      import ("guest/gims"; "guest/gims/withreset")
      type plugin struct{}
      func (plugin) Size(text string) uint32 { return 0 }
      func main() { gims.Export(plugin{}); withreset.Export(func() {}) }`,
    );
    buildGo(project);
    for (const call of [CALL, '--contract contract.yaml --invoke reset']) {
      const { stderr } = gims(`run bindings/one/guest/go/guest.wasm ${call}`);
      expect(stderr).toMatch(
        /Export was not called: call it from func init, because a host never runs func main/,
      );
    }
  });
});
