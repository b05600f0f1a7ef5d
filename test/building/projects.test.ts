import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/project.js';
import { describeWith, type Need } from '../support/toolchains.js';
import { workspace } from './support.js';

const CONTRACT = 'name: words\nexports:\n  shout: { params: { text: string }, result: string }\n';

const PROJECTS: [language: string, needs: Need[], starter: string, output: string][] = [
  ['rust', ['rustc for wasm32'], 'src/lib.rs', 'target/wasm32-unknown-unknown/release/words.wasm'],
  ['c', ['clang', 'make'], 'plugin.c', 'words.wasm'],
  ['go', ['go'], 'main.go', 'words.wasm'],
  ['assemblyscript', [], 'assembly/index.ts', 'build/words.wasm'],
  ['typescript', [], 'src/index.ts', 'build/words.wasm'],
  ['wat', [], 'guest.wat', 'words.wasm'],
];

for (const [language, needs, starter, output] of PROJECTS) {
  describeWith(needs, `gims build of a generated ${language} guest`, () => {
    it('makes a module that links, and says what is missing once the contract grows', () => {
      const { gims, gen, read, write } = workspace({ 'contract.yaml': CONTRACT });
      const folder = `bindings/words/guest/${language}`;
      gen(language);
      const built = gims(`build ${folder}`);
      expect(built.stdout, built.stderr).toMatch(new RegExp(`^${folder}/${output} \\([\\d,]+ bytes\\)\n$`));
      expect(gims(`build ${folder}/${starter} -o out/my·words.wasm`).status).toBe(0);
      expect(gims(`check contract.yaml ${folder}/${output} out/my·words.wasm`).status).toBe(0);

      const before = read(`${folder}/${starter}`);
      write(`${folder}/${starter}`, `${before}\n)`);
      expect(gims(`build ${folder}`).stderr).toMatch(new RegExp(`${folder}/${starter}[:(]\\d`));
      write(`${folder}/${starter}`, before);

      write('contract.yaml', `${CONTRACT}  whisper: {}\n`);
      gen(language);
      expect(read(`${folder}/${starter}`)).toBe(before);
      expect(gims(`build ${folder}`)).toMatchObject({ status: 1, stderr: expect.stringMatching(/whisper/i) });
    });
  });
}

it.each([
  ['a.rs', 'rustup target add wasm32-unknown-unknown'],
  ['a.c', 'apt install clang lld'],
  ['a.go', 'Go 1.24 or later'],
])('with no toolchain for %s, it says how to install one', (name, advice) => {
  const { status, stderr } = workspace({ [name]: '' }).gims(`build ${name}`, { PATH: scratch() });
  expect([status, stderr]).toEqual([1, expect.stringContaining(advice)]);
});

describeWith(['rustc for wasm32'], 'a rustc without the target', () => {
  it('is passed over for a later one that has it', () => {
    const bin = scratch({ rustc: '#!/bin/sh\necho /no/such/folder', cargo: '#!/bin/sh\nexit 9' });
    for (const name of ['rustc', 'cargo']) chmodSync(join(bin, name), 0o755);
    const { gims } = workspace({ 'a.rs': '' });
    expect(gims('build a.rs', { PATH: bin }).stderr).toContain('rustup target add');
    expect(gims('build a.rs', { PATH: bin + delimiter + process.env.PATH }).status).toBe(0);
  });
});

it.each([
  ['build missing.rs', 1, 'cannot read missing.rs: no such file or directory'],
  ['build notes.txt', 1, 'a file that ends in .rs'],
  ['build .', 1, 'not a guest project'],
  ['build a.wat -o notes.txt', 1, 'will not replace it'],
  ['build a.wat -o a.wat', 1, 'will not replace it'],
  ['build a.wat -o .', 1, 'will not replace it'],
  ['build bad.wat', 1, 'bad.wat:1:'],
  ['build a.wat --print-manifest', 2, 'for a lone .rs file'],
  ['cargo test', 2, 'gims cargo <command> <file.rs>'],
])('gims %s exits %d, and changes nothing', (args, code, message) => {
  const { gims, read, cwd } = workspace({ 'a.wat': '(module)', 'bad.wat': '(module', 'notes.txt': 'mine' });
  expect(gims(args)).toMatchObject({ status: code, stderr: expect.stringContaining(message) });
  expect([read('notes.txt'), read('a.wat'), existsSync(join(cwd, 'bad.wasm'))]).toEqual([
    'mine',
    '(module)',
    false,
  ]);
});
