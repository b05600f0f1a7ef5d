// C++ with its library, and the clang from npm.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { blocksOfGuide } from '../guests/projects.js';
import { scratch } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { refusal, workspace } from './support.js';

const PROJECT = 'bindings/words/guest/c';
const CONTRACT = blocksOfGuide('c', 'yaml')[0]!;
const SPLIT = `run ${PROJECT} --contract contract.yaml --invoke split to·be`;
const WORDS = '{"tag":"ok","val":[{"text":"to","start":0},{"text":"be","start":3}]}\n';

const LIBRARY = `#include <map>
#include <string>
#include "../include/start.hpp"
std::map<std::string, int> calls{{"next", start}};
int hidden() { return 0; }
extern "C" int next(int step) { return calls["next"] += step; }
`;
const LIBRARY_FILES = { 'src/next.cpp': LIBRARY, 'include/start.hpp': 'constexpr int start = 100;' };

/** The guide's C++ guest, in place of the starter. */
function cppProject() {
  const space = workspace({ 'contract.yaml': CONTRACT });
  space.gims('gen contract.yaml --no-host --guest c');
  space.write(`${PROJECT}/plugin.c`, '');
  space.write(`${PROJECT}/plugin.cpp`, blocksOfGuide('c', 'cpp')[0]!);
  return space;
}

const withoutSpaces = (text: string) => text.replaceAll(' ', '');

describeWith(['clang', 'wasi-libc', 'libc++', 'make'], 'C++', () => {
  it("in a project links the C++ library, and leaves only the module: the guide's example", () => {
    const { gims, list } = cppProject();
    const before = list(PROJECT);
    const { stdout, stderr } = gims(SPLIT);
    expect(withoutSpaces(stdout), stderr).toBe(WORDS);
    expect(stderr).not.toContain('warning');
    expect(list(PROJECT)).toEqual([...before, 'words.wasm'].sort());
  });

  it('in a lone file exports only its extern "C" functions, and is built again for a changed header', () => {
    const { gims, write } = workspace(LIBRARY_FILES);
    expect(gims('run src/next.cpp --invoke next 5').stdout).toBe('105\n');
    write('include/start.hpp', 'constexpr int start = 200;');
    expect(gims('run src/next.cpp --invoke next 5').stdout).toBe('205\n');
    gims('build src/next.cpp');
    const { exports } = JSON.parse(gims('inspect src/next.wasm --json').stdout);
    expect(exports.map(({ name }) => name)).toEqual(['memory', '_initialize', 'next']);
  });

  it('in a lone file may be a program, or have a contract', () => {
    const { gims } = workspace({
      'main.cpp': '#include <iostream>\nint main() { std::cout << "half is " << 0.5; }',
      'words.cpp': `/*\n\`\`\`gims\n${CONTRACT}\`\`\`\n*/\n${blocksOfGuide('c', 'cpp')[0]}`,
    });
    expect(gims('run main.cpp').stdout).toBe('half is 0.5');
    expect(withoutSpaces(gims('run words.cpp --invoke split to·be').stdout)).toBe(WORDS);
  });

  it('that would export nothing is told of extern "C"', () => {
    expect(workspace({ 'a.cpp': 'int one() { return 1; }' }).gims('build a.cpp')).toMatchObject(
      refusal('a.cpp exports nothing', 'extern "C"'),
    );
  });

  it('names the package, if it fails with a clang that has no C++ library', () => {
    const script = `#!/bin/sh\ncase "$*" in *=libc++.a) echo libc++.a;; *) exec '${tool('clang')}' "$@";; esac`;
    const { gims, cwd } = workspace({ ...LIBRARY_FILES, 'plain.cpp': 'extern "C" int one() { return 1; }' });
    writeFileSync(join(cwd, 'clang'), script, { mode: 0o755 });
    expect(gims('run plain.cpp --invoke one', { CLANG: './clang' }).stdout).toBe('1\n');
    expect(gims('build src/next.cpp', { CLANG: './clang' })).toMatchObject(
      refusal('without a C++ library', 'apt install libc++-dev-wasm32'),
    );
  });
});

it('the hint for a missing clang names the one from npm', () => {
  expect(workspace({ 'a.cpp': '' }).gims('build a.cpp', { PATH: scratch(), CLANG: '' })).toMatchObject(
    refusal('npm install --save-dev @yowasp/clang'),
  );
});

describeWith(['@yowasp/clang', 'make'], 'where there is no clang, the one from npm', () => {
  /** Installs it in `cwd`, and gives an environment whose path has only these programs. */
  function withOnly(cwd: string, ...programs: 'make'[]) {
    mkdirSync(join(cwd, 'node_modules/@yowasp'), { recursive: true });
    symlinkSync(tool('@yowasp/clang'), join(cwd, 'node_modules/@yowasp/clang'));
    const PATH = scratch();
    for (const program of programs) symlinkSync(tool(program), join(PATH, program));
    return { PATH, CLANG: '' };
  }

  it("builds a lone C++ file with its headers, and reports a mistake at the user's path", () => {
    const { gims, cwd, write } = workspace(LIBRARY_FILES);
    const env = withOnly(cwd);
    expect(gims('run src/next.cpp --invoke next 5', env)).toMatchObject({ stdout: '105\n', stderr: '' });
    write('include/start.hpp', 'constexpr int start = nothing;');
    const { stderr } = gims('build src/next.cpp', env);
    expect(stderr).toMatch(/^include\/start\.hpp:1:23: error[^]*^error: clang failed$/m);
  });

  it('builds a project without make, unless its Makefile has been edited', () => {
    const { gims, cwd, write, read } = workspace({});
    gims('init --guest c');
    const env = withOnly(cwd);
    const project = 'bindings/greeter/guest/c';
    const run = () => gims(`run ${project} --contract contract.yaml --invoke greet {"name":"Ada"}`, env);
    expect(run().stdout).toBe('"Hello, Ada!"\n');

    write(`${project}/Makefile`, `${read(`${project}/Makefile`)}\nCFLAGS += -DLOUD\n`);
    expect(run()).toMatchObject(refusal('Makefile of your own needs make'));
  });

  it('serves a Makefile as its CLANG', () => {
    const { gims, cwd } = cppProject();
    const { stdout, stderr } = gims(SPLIT, withOnly(cwd, 'make'));
    expect(withoutSpaces(stdout), stderr).toBe(WORDS);
  });
});
