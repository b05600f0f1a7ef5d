import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { mustRun, scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { refusal, workspace } from './support.js';

const CONTRACT = 'name: parse\nexports:\n  overflows: { result: bool }\n';
const PROJECT = 'bindings/parse/guest/c';

const readingErrno = (name: string) => `#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
bool ${name}(void) { errno = 0; strtol("99999999999999999999", NULL, 10); return errno == ERANGE; }
`;

function expectErrnoToWork(env = {}) {
  const { gims, gen, write } = workspace({ 'contract.yaml': CONTRACT, 'a.c': readingErrno('overflows') });
  const lone = gims('run a.c --invoke overflows', env);
  expect(lone.stdout, lone.stderr).toBe('1\n');
  gen('c');
  write(`${PROJECT}/plugin.c`, `#include "bindings.h"\n${readingErrno('parse_overflows')}`);
  const project = gims(`run ${PROJECT} --contract contract.yaml --invoke overflows`, env);
  expect(project.stdout, project.stderr).toBe('true\n');
}

/** The installed clang and libraries, laid out as in a wasi-sdk that knows only the name wasm32-wasip1. */
function sdkForWasip1() {
  const clang = tool('clang');
  const ask = (flag: string) => mustRun(clang, ['--target=wasm32-wasi', flag]).stdout.trim();
  const libc = dirname(tool('wasi-libc'));
  const sdk = scratch();
  for (const [link, target] of [
    ['sysroot/lib/wasm32-wasip1', libc],
    ['sysroot/include/wasm32-wasip1', join(libc, '../../include/wasm32-wasi')],
    ['resources/include', join(ask('-print-resource-dir'), 'include')],
    ['resources/lib/wasip1/libclang_rt.builtins-wasm32.a', ask('-print-libgcc-file-name')],
  ] as const) {
    mkdirSync(dirname(join(sdk, link)), { recursive: true });
    symlinkSync(target, join(sdk, link));
  }
  const script = `#!/bin/sh\nexec '${clang}' --sysroot='${sdk}/sysroot' -resource-dir='${sdk}/resources' "$@"`;
  writeFileSync(join(sdk, 'clang'), script, { mode: 0o755 });
  return join(sdk, 'clang');
}

describeWith(['clang', 'wasi-libc', 'make'], 'C, in a lone file and in a project,', () => {
  it('can read errno', () => expectErrnoToWork());

  it('finds a C library that is only for wasm32-wasip1', () => expectErrnoToWork({ CLANG: sdkForWasip1() }));
});

describeWith(['clang'], 'CLANG', () => {
  it('may be a relative path, and is blamed if it is wrong', () => {
    const { gims, cwd } = workspace({
      'sdk/clang': `#!/bin/sh\nexec '${tool('clang')}' -DVALUE=7 "$@"`,
      'a.c': 'int get(void) { return VALUE; }',
    });
    chmodSync(join(cwd, 'sdk/clang'), 0o755);
    expect(gims('run a.c --invoke get', { CLANG: './sdk/clang' }).stdout).toBe('7\n');
    expect(gims('build a.c', { CLANG: './clang' })).toMatchObject(
      refusal('CLANG is set to ./clang', 'no such'),
    );
    expect(gims('build a.c', { CLANG: process.execPath })).toMatchObject(refusal('cannot link for wasm32'));
  });
});

it("the hint for Homebrew sets CLANG, since Homebrew's clang is not on the path", () => {
  expect(workspace({ 'a.c': '' }).gims('build a.c', { PATH: scratch(), CLANG: '' })).toMatchObject(
    refusal('brew install llvm', 'export CLANG="$(brew --prefix llvm)/bin/clang"'),
  );
});

describeWith(['clang', 'make'], 'a Makefile', () => {
  const MODULE = '\0asm\x01\0\0\0';
  const build = (Makefile: string) =>
    workspace({ Makefile, module: MODULE, 'other.wasm': MODULE, 'z.wasm/notes': '' }).gims('build .');
  const COPY = '%.wasm: module\n\tcp $< $@\n';

  it.each([
    ['through variables', `OUT = out/a.wasm\nall: $(OUT)\n$(OUT):\n\tmkdir out; cp module $@`, 'out/a.wasm'],
    ['from another', `a.wasm: b.wasm\n\tcp $< $@\n${COPY}`, 'a.wasm'],
    ['without naming it', 'all:\n\tcp module a.wasm', 'a.wasm'],
  ])('may make its module %s', (_, makefile, path) => {
    expect(build(makefile).stdout).toBe(`${path} (8 bytes)\n`);
  });

  it('that makes two modules is asked for one', () => {
    expect(build(`all: a.wasm b.wasm\n${COPY}`)).toMatchObject(refusal('several', '\n  a.wasm\n  b.wasm'));
  });

  it('that makes something else under the name of a module is refused', () => {
    expect(build("a.wasm:\n\techo '!<arch>' > $@")).toMatchObject(
      refusal('a.wasm', 'not a WebAssembly module'),
    );
  });
});
