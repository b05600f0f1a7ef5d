import { describe, expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';
import { NOTES_CONTRACT, notesModule, SPELLINGS } from '../support/resource-module.js';

const cwd = scratch({
  'notes.yaml': NOTES_CONTRACT,
  ...Object.fromEntries(SPELLINGS.map((spelling) => [`${spelling}.wat`, notesModule(spelling)])),
});

describe('gims run, with resources', () => {
  const invoke = (...args: string[]) =>
    gims(['run', 'contract.wat', '--contract', 'notes.yaml', '--invoke', ...args], { cwd });

  it("shows what the guest does with the host's objects", () => {
    const stderr = 'disk.TextFile.constructor(7)\ndisk.TextFile.append(33)\n';
    expect(invoke('save', '7')).toEqual({ status: 0, stdout: '', stderr });
  });

  it.each([
    [['WordList.constructor', '3'], '"<WordList>"'],
    [['WordList.destroyed'], '0'],
    [['size_of', 'null'], '0'],
  ])('%j prints %s', (args, json) => {
    expect(invoke(...args)).toEqual({ status: 0, stdout: `${json}\n`, stderr: '' });
  });

  it.each([
    ['WordList.size is a method, and gims run has no object to call it on', ['WordList.size']],
    ['list: gims run cannot pass an object of the resource WordList', ['size_of', '1']],
    ['the guest called disk.TextFile.count(), and only a host program', ['count_files']],
    ['did you mean `WordList.destroyed`', ['WordList.destroy']],
  ])('says: %s', (message, args) => {
    expect(invoke(...args)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('gims inspect, with resources', () => {
  it('lists those of both sides', () => {
    expect(gims(['inspect', 'contract.wat'], { cwd }).stdout).toContain(`
Resources:
  text-file  the host's, in disk: constructor, append, static count
  word-list  the guest's: constructor, size, static destroyed

`);
  });

  it.each([
    ['wit-bindgen', 'gims:notes/disk@1.2.0'],
    ['wit-bindgen-c', 'gims:notes/disk@1.2.0'],
    ['cm32p2', 'cm32p2|gims:notes/disk@1'],
  ])('finds them under the names of %s', (spelling, disk) => {
    const members = (method: string, staticFunction: string) => [
      { role: 'constructor', name: 'constructor' },
      { role: 'method', name: method },
      { role: 'static', name: staticFunction },
    ];
    expect(JSON.parse(gims(['inspect', `${spelling}.wat`, '--json'], { cwd }).stdout).resources).toEqual([
      { name: 'text-file', implementer: 'host', in: disk, members: members('append', 'count') },
      {
        name: 'word-list',
        implementer: 'guest',
        in: 'gims:notes/guest@1',
        members: members('size', 'destroyed'),
      },
    ]);
  });
});
