import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/project.js';
import { guideFiles, refusal, workspace } from './support.js';

const GREET = guideFiles(readFileSync(join(ROOT, 'docs/build.md'), 'utf8'))['greet.mts']!;
const BLOCK = GREET.slice(0, GREET.indexOf('export function'));

describe('a lone script', () => {
  it('runs through its own contract, follows its neighbours, and fails at its own lines', () => {
    const { gims, list, write } = workspace({ 'src/greet.mts': GREET });
    const greet = (file: string) => gims(`run src/${file} --invoke greet Wörld`);
    expect(greet('greet.mts')).toEqual({ status: 0, stdout: '"Hello, Wörld!"\n', stderr: '' });
    expect(list('src')).toEqual(['greet.mts']);

    write('src/greet.js', `${BLOCK}export * from './word.mjs';`);
    write('src/word.mjs', "export const greet = (name) => (console.log(name), 'Howdy');");
    expect(greet('greet.js').stdout).toBe('Wörld\n"Howdy"\n');
    write('src/word.mjs', "export function greet() {\n  throw new Error('shy');\n}");
    expect(greet('greet.js').stderr).toContain('greet: the guest trapped: word.mjs:2: Error: shy');
  });

  it.each([
    ['no contract', 'export const add = (a, b) => a + b;', ['a.mjs needs a contract', '```gims']],
    ['a syntax error', `${BLOCK}export function greet( {`, ['a.mjs:5:']],
    ['a missing export', `${BLOCK}export function great() {}`, ['a.mjs does not export `greet`']],
    ['a missing package', `${BLOCK}export { greet } from 'absent';`, ['"absent"', 'a.mjs:5:', 'npm install']],
    [
      "one of Node's modules",
      `${BLOCK}export { stat as greet } from 'node:fs';`,
      ['a.mjs:5:', "none of Node's"],
    ],
    ['top-level await', `${BLOCK}export const greet = await 1;`, ['cannot use top-level await', 'a.mjs:5:']],
  ])('is refused for %s', (_, text, parts) => {
    const { gims, list } = workspace({ 'a.mjs': text });
    expect(gims('build a.mjs')).toEqual(refusal(...parts));
    expect(list()).toEqual(['a.mjs']);
  });
});

it('a TypeScript project is refused if it has two entries or none, or its glue is damaged', () => {
  const { gims, gen, write, cwd } = workspace({ 'contract.yaml': 'name: a' });
  const project = 'bindings/a/guest/typescript';
  gen('typescript');
  write(`${project}/gims/links.json`, '{');
  expect(gims(`build ${project}`)).toEqual(refusal('links.json is damaged'));
  write(`${project}/src/index.js`, '');
  expect(gims(`build ${project}`)).toEqual(refusal('index.ts or', 'index.js could be the guest'));
  rmSync(join(cwd, project, 'src'), { recursive: true });
  expect(gims(`build ${project}`)).toEqual(refusal('has no src/index.ts'));
});
