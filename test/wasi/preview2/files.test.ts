import { appendFileSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../support/project.js';
import { Probe } from './probe.js';
import { casesOf } from './standard.js';

const TYPES = casesOf('filesystem', 'descriptor-type');
const [READ, WRITE, MUTATE_DIRECTORY] = [1, 2, 32];
const [CREATE, EXCLUSIVE] = [1, 4];
const openCount = () => readdirSync('/dev/fd').length;

function setUp(files = {}, { readOnly = false } = {}) {
  const folder = scratch({ file: 'contents', ...files });
  const probe = new Probe({ directories: [{ host: folder, guest: '/dätä', readOnly }] });
  const root = probe.preopens()['/dätä'];
  const open = (path: string, flags = READ, how = 0) =>
    probe.handleFrom('open-at', root, 1, path, how, flags);
  return { folder, probe, root, open, onDisk: (name = 'file') => readFileSync(join(folder, name), 'utf8') };
}

it('reads and writes at an offset, and says where the file ends', () => {
  const { probe, open, onDisk } = setUp();
  const file = open('file', READ | WRITE);
  expect([probe.file('write', file, 'TENT', 3n), probe.u64(8), onDisk()]).toEqual(['ok', 4n, 'conTENTs']);
  const read = (length: bigint, offset: bigint) => [
    probe.file('read', file, length, offset),
    probe.text(4),
    probe.memory[12],
  ];
  expect([read(2n, 6n), read(0n, 0n), read(1n, 8n)]).toEqual([
    ['ok', 'Ts', 0],
    ['ok', '', 0],
    ['ok', '', 1],
  ]);
  expect([probe.file('set-size', file, 3n), probe.file('sync', file), onDisk()]).toEqual(['ok', 'ok', 'con']);
});

it('gives each stream a place of its own, and appends after what others have written', () => {
  const { probe, folder, open, onDisk } = setUp();
  const file = open('file', READ | WRITE);
  const [first, second] = [0n, 4n].map((offset) => probe.handleFrom('read-via-stream', file, offset));
  expect([probe.read(first, 2n), probe.read(second), probe.read(first, 2n), probe.read(second)]).toEqual([
    'co',
    'ents',
    'nt',
    '<closed>',
  ]);
  const [overwriter, appender] = [
    probe.handleFrom('write-via-stream', file, 1n),
    probe.handleFrom('append-via-stream', file),
  ];
  for (const [overwritten, appended] of ['O1', 'N2']) {
    appendFileSync(join(folder, 'file'), '-');
    probe.stream('output-stream.write', appender, appended);
    probe.stream('output-stream.write', overwriter, overwritten);
  }
  expect([onDisk(), probe.read(second)]).toEqual(['cONtents-1-2', '-1-2']);
});

it("reports a stream's failure once, with its reason, and is closed after that", () => {
  const { probe, open } = setUp();
  const stream = probe.handleFrom('write-via-stream', open('file', WRITE), -1n);
  const outcomes = [
    probe.stream('output-stream.write', stream, 'x'),
    probe.stream('output-stream.check-write', stream),
  ];
  expect(outcomes).toEqual(['invalid', 'closed']);
});

it('keeps a file open until its descriptor and all its streams are dropped, or the instance is closed', () => {
  const { probe, root, open } = setUp();
  const before = openCount();
  const file = open('file');
  const stream = probe.handleFrom('read-via-stream', file, 0n);
  probe.call('descriptor.drop', file);
  expect([probe.read(stream), openCount()]).toEqual(['contents', before + 1]);
  probe.call('input-stream.drop', stream);
  probe.call('descriptor.drop', root);
  expect(openCount()).toBe(before);
  probe.handleFrom('read-directory', probe.preopens()['/dätä']);
  probe.instance.close();
  expect(openCount()).toBe(before - 1);
});

it('uses a descriptor only as it was opened', () => {
  const { probe, root, open } = setUp();
  const [reading, writing] = [open('file'), open('file', WRITE)];
  const flagsOf = (descriptor: number) => (probe.file('get-flags', descriptor), probe.memory[1]);
  expect([reading, writing, root].map(flagsOf)).toEqual([READ, WRITE, READ | MUTATE_DIRECTORY]);
  expect([
    probe.file('write', reading, 'x', 0n),
    probe.file('write-via-stream', reading, 0n),
    probe.file('append-via-stream', reading),
    probe.file('read', writing, 1n, 0n),
    probe.file('read-via-stream', writing, 0n),
    probe.file('read-via-stream', root, 0n),
  ]).toEqual(Array(6).fill('bad-descriptor'));
  expect([
    probe.file('read-directory', reading),
    probe.file('open-at', root, 0, 'file', CREATE | EXCLUSIVE, WRITE),
    probe.file('open-at', root, 0, 'a\0b', 0, READ),
    probe.file('open-at', root, 0, `${'./'.repeat(2046)}file`, 0, READ),
    probe.file('open-at', root, 0, `${'./'.repeat(2046)}filé`, 0, READ),
  ]).toEqual(['not-directory', 'exist', 'invalid', 'ok', 'name-too-long']);
  const fixed = setUp({}, { readOnly: true });
  expect([fixed.probe.file('get-flags', fixed.root), fixed.probe.memory[1]]).toEqual(['ok', READ]);
});

it('lists a directory without its dots, in streams that do not disturb each other', () => {
  const { probe, folder, root } = setUp({ 'sub/inner': '' });
  symlinkSync('file', join(folder, 'link'));
  if (process.platform === 'linux')
    writeFileSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.of(0xff)]), '');
  const next = (listing: number) => {
    probe.call('directory-entry-stream.read-directory-entry', listing);
    if (probe.memory[0] === 1) return casesOf('filesystem', 'error-code')[probe.memory[4]];
    return probe.memory[4] === 0 ? undefined : `${probe.text(12)}: ${TYPES[probe.memory[8]]}`;
  };
  const listing = probe.handleFrom('read-directory', root);
  const entries = [next(listing)];
  writeFileSync(join(folder, 'added'), '');
  next(probe.handleFrom('read-directory', root));
  for (let entry; (entry = next(listing));) entries.push(entry);
  const notText = process.platform === 'linux' ? ['illegal-byte-sequence'] : [];
  expect(entries.sort()).toEqual(['file: regular-file', ...notText, 'link: symbolic-link', 'sub: directory']);
});

it("sets and reports a file's status, and tells one file from another", () => {
  const { probe, folder, root, open } = setUp({ other: '' });
  const [NO_CHANGE, TIMESTAMP] = [0, 2];
  const file = open('file');
  expect(probe.file('set-times', file, TIMESTAMP, 5n, 6, TIMESTAMP, 7n, 8)).toBe('ok');
  expect(
    probe.file('set-times-at', root, 0, 'file', NO_CHANGE, 0n, 0, TIMESTAMP, 1_000_000n, 123_456_789),
  ).toBe('ok');
  expect(probe.file('set-times', file, NO_CHANGE, 0n, 0, TIMESTAMP, -1n, 0)).toBe('overflow');
  expect(probe.file('link-at', root, 0, 'file', root, 'alias')).toBe('ok');
  probe.file('stat-at', root, 0, 'alias');
  const time = (at: number) => [probe.memory[at], probe.u64(at + 8), probe.u32(at + 16)];
  expect([TYPES[probe.memory[8]], probe.u64(16), probe.u64(24), time(32), time(56)]).toEqual([
    'regular-file',
    2n,
    8n,
    [1, 5n, 6],
    [1, 1_000_000n, 123_456_789],
  ]);
  probe.file('metadata-hash', file);
  expect(probe.u64(8)).toBe(statSync(join(folder, 'file'), { bigint: true }).ino);
  expect(['alias', 'other'].map((name) => probe.call('descriptor.is-same-object', file, open(name)))).toEqual(
    [1, 0],
  );
});
