import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { wat2wasm } from 'gims';
import { beforeAll, describe, expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';
import { NOTES_CONTRACT, notesHost, notesModule, SPELLINGS } from '../support/resource-module.js';
import { bindingsOf, makeComponent, transpiled } from './support.js';

const cwd = scratch({
  'notes.yaml': NOTES_CONTRACT,
  ...Object.fromEntries(SPELLINGS.map((spelling) => [`${spelling}.wat`, notesModule(spelling)])),
  'wrong.wat': notesModule('cm32p2')
    .replace('_rep" (func (param i32) (result i32))', '_rep" (func (param i32))')
    .replace('"word-list_drop"', '"other_drop"')
    .replace('_dtor") (param i32)', '_dtor") (param i32 i32)')
    .replace('word-list.size', 'word-list.length'),
});
const CONTRACT = join(cwd, 'notes.yaml');

/** Reaches the guest's destructor and its drop of a file, which no host misses if it fails to find them. */
function expectToWork({ WordList, sizeOf, save }, log: string[]) {
  const list = new WordList(5);
  expect([list.size(), sizeOf(list), WordList.destroyed()]).toEqual([5, 5, 0]);
  list[Symbol.dispose]();
  save(7);
  expect([WordList.destroyed(), log]).toEqual([5, ['open 7', 'append 33', 'close']]);
}

describe.each(SPELLINGS)('a module with resources, under the names of %s', (spelling) => {
  let bytes: Uint8Array;
  beforeAll(async () => {
    bytes = await wat2wasm(notesModule(spelling));
  });

  it('loads', async () => {
    const { TextFile, log } = notesHost();
    const { load } = await bindingsOf(CONTRACT, 'notes');
    expectToWork((await load(bytes, { disk: { TextFile } })).exports, log);
  });

  it('becomes a component', async () => {
    const { TextFile, log } = notesHost();
    const instantiate = await transpiled(readFileSync(makeComponent(CONTRACT, bytes)));
    const { guest, save } = instantiate({ 'gims:notes/disk': { TextFile } });
    expectToWork({ ...guest, save }, log);
  });

  it('is described by gims init --from', async () => {
    const file = `${spelling}.yaml`;
    expect(gims(['init', file, '--from', `${spelling}.wat`], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    const { TextFile, log } = notesHost();
    const { load } = await bindingsOf(join(cwd, file), spelling === 'contract' ? 'contract' : 'notes');
    const { exports } = await load(bytes, { disk: { TextFile } });
    // The borrow in an option is two numbers until someone says otherwise.
    expectToWork({ ...exports, sizeOf: (list) => exports.sizeOf(1, list.size()) }, log);
  });
});

describe('gims check, with resources', () => {
  it('passes every set of names', () => {
    const { status, stdout } = gims(['check', 'notes.yaml', ...SPELLINGS.map((each) => `${each}.wat`)], {
      cwd,
    });
    expect([status, stdout.match(/: ok/g)?.length]).toEqual([0, SPELLINGS.length]);
  });

  it('reports members, functions on handles and destructors that do not match', () => {
    expect(gims(['check', 'notes.yaml', 'wrong.wat'], { cwd }).stdout.trimEnd().split('\n')).toEqual(
      [
        /^wrong.wat: 4 problems$/,
        /word-list_rep" as \(i32\) -> \(\), but .*\(i32\) -> i32/,
        /other_drop", which the contract does not have/,
        /does not export "\[method\]word-list.size"/,
        /word-list_dtor" as \(i32, i32\) -> \(\), but it must be \(i32\) -> \(\)/,
      ].map((line) => expect.stringMatching(line)),
    );
  });
});
