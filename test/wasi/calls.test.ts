import { readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { OutputCapture } from 'gims/wasi';
import { scratch, thrownBy } from '../support/project.js';
import {
  APPEND,
  CREATE,
  DATA,
  END,
  OUT,
  PARAMS,
  Probe,
  READ,
  ROOT_FD,
  TEXTS,
  VECTOR,
  WRITE,
  type CallName,
} from './probe.js';

const withFiles = (files: Record<string, string>, options = {}) => {
  const folder = scratch(files);
  return { folder, probe: new Probe({ directories: [{ host: folder, guest: '/' }] }, options) };
};

function pollClock(probe: Probe, { nanoseconds, clockOffset = 16 }) {
  probe.memory.fill(0, DATA, DATA + 56);
  probe.memory.writeBigUInt64LE(77n, DATA);
  probe.memory.writeUInt32LE(1, DATA + clockOffset);
  probe.memory.writeBigUInt64LE(nanoseconds, DATA + clockOffset + 8);
  return probe.call('poll_oneoff', DATA, TEXTS, 1, OUT);
}

describe('by default', () => {
  it('a guest has no arguments, environment, input or files', () => {
    const probe = new Probe();
    for (const name of ['args_sizes_get', 'environ_sizes_get'] as const) {
      probe.memory.fill(9, OUT, OUT + 8);
      expect([probe.call(name, OUT, OUT + 4), probe.memory.readBigUInt64LE(OUT)]).toEqual(['ok', 0n]);
    }
    expect(probe.read(0)).toBe('');
    expect(probe.write(1, 'discarded')).toBe('ok');
    expect(probe.call('fd_prestat_get', ROOT_FD, OUT)).toBe('badf');
    expect(probe.open('package.json')).toBe('badf');
    expect(probe.open('package.json', { at: 0 })).toBe('notdir');
    expect(probe.call('sock_shutdown', 1, 1)).toBe('notsock');
  });
});

describe('standard streams', () => {
  it('read fixed input in pieces', () => {
    const probe = new Probe({ stdin: { text: 'inherit' } });
    expect([probe.read(0, 2), probe.read(0, 0), probe.read(0), probe.read(0)]).toEqual([
      'in',
      '',
      'herit',
      '',
    ]);
  });

  it('ask an input function only for what is needed', () => {
    const chunks = ['abc', new Uint8Array([100])];
    const probe = new Probe({ stdin: () => chunks.shift() });
    expect([probe.read(0, 2), probe.read(0), chunks.length]).toEqual(['ab', 'c', 1]);
    expect([probe.read(0), probe.read(0)]).toEqual(['d', '']);
  });

  it('give an output function copies', () => {
    const chunks: Uint8Array[] = [];
    const probe = new Probe({ stderr: (chunk) => chunks.push(chunk) });
    probe.write(2, 'one');
    probe.write(2, 'two');
    expect(chunks.map((chunk) => Buffer.from(chunk).toString())).toEqual(['one', 'two']);
  });

  it('pass on what a function throws, even a file system error', () => {
    const error = Object.assign(new Error('disk full'), { code: 'ENOSPC' });
    const raise = () => {
      throw error;
    };
    const probe = new Probe({ stdin: raise, stdout: raise });
    expect(thrownBy(() => probe.write(1, 'x'))).toBe(error);
    expect(thrownBy(() => probe.read(0))).toBe(error);
  });

  it('bound captured output', () => {
    const stdout = new OutputCapture({ maxBytes: 5 });
    const probe = new Probe({ stdout });
    probe.write(1, 'abcde');
    expect(stdout.truncated).toBe(false);
    expect(probe.write(1, 'f')).toBe('ok');
    expect([stdout.text(), stdout.truncated]).toEqual(['abcde', true]);
    stdout.clear();
    probe.write(1, 'é');
    expect([[...stdout.bytes()], stdout.truncated]).toEqual([[0xc3, 0xa9], false]);
  });

  it('go one way and cannot seek', () => {
    const probe = new Probe();
    expect([probe.write(0, 'x'), probe.read(1)]).toEqual(['badf', '<badf>']);
    expect(probe.call('fd_seek', 1, 0n, 0, OUT)).toBe('spipe');
  });
});

describe('clocks, random and polling', () => {
  it('tell the real time', () => {
    const probe = new Probe();
    const before = Date.now();
    probe.call('clock_time_get', 0, 0n, OUT);
    const told = Number(probe.memory.readBigUInt64LE(OUT) / 1_000_000n);
    expect([before <= told, told <= Date.now()]).toEqual([true, true]);
    expect(probe.call('clock_time_get', 4, 0n, OUT)).toBe('inval');
  });

  it('fill exactly the range asked for', () => {
    const probe = new Probe();
    expect(probe.call('random_get', 1, END - 2)).toBe('ok');
    expect([probe.memory[0], probe.memory[END - 1], new Set(probe.memory).size]).toEqual([0, 0, 256]);
  });

  it.each([
    ['preview1', 16],
    ['unstable', 24],
  ] as const)('sleep for at least the time asked (%s)', (version, clockOffset) => {
    const probe = new Probe({}, { version });
    const start = performance.now();
    expect(pollClock(probe, { nanoseconds: 20_000_000n, clockOffset })).toBe('ok');
    expect(performance.now() - start).toBeGreaterThanOrEqual(20);
    expect([probe.memory.readUInt32LE(OUT), probe.memory.readBigUInt64LE(TEXTS)]).toEqual([1, 77n]);
  });

  it('end an endless sleep at the timeout', () => {
    const probe = new Probe({}, { limits: { timeoutMs: 300 } });
    expect(thrownBy(() => pollClock(probe, { nanoseconds: -1n & (2n ** 64n - 1n) })).code).toBe('timeout');
  });

  it('report waiting input, and a closed descriptor in its own event', () => {
    const probe = new Probe({ stdin: { text: 'four' } });
    for (const [index, fd] of [0, 9].entries()) {
      probe.memory.writeUInt8(1, DATA + index * 48 + 8);
      probe.memory.writeUInt32LE(fd, DATA + index * 48 + 16);
    }
    expect(probe.call('poll_oneoff', DATA, TEXTS, 2, OUT)).toBe('ok');
    const { memory } = probe;
    expect([
      memory.readUInt32LE(OUT),
      memory.readBigUInt64LE(TEXTS + 16),
      memory.readUInt16LE(TEXTS + 40),
    ]).toEqual([2, 4n, 8]);
    expect(probe.read(0)).toBe('four');
  });
});

describe('files', () => {
  it.each([
    ['preview1', { start: 0, current: 1, end: 2 }, 32, 64],
    ['unstable', { current: 0, end: 1, start: 2 }, 24, 56],
  ] as const)('seek and report status as %s does', (version, whence, sizeOffset, statusBytes) => {
    const { probe } = withFiles({ digits: '0123456789' }, { version });
    const fd = probe.mustOpen('digits');
    const after = (offset: bigint, from: number) =>
      probe.call('fd_seek', fd, offset, from, OUT) + probe.read(fd, 1);
    expect([after(4n, whence.start), after(2n, whence.current), after(-1n, whence.end)]).toEqual([
      'ok4',
      'ok7',
      'ok9',
    ]);
    expect(after(-1n, whence.start)).toBe('inval');

    probe.memory.fill(0xff, OUT, OUT + 72);
    probe.call('fd_filestat_get', fd, OUT);
    const { memory } = probe;
    const links = memory.readUInt32LE(version === 'unstable' ? 20 : 24);
    expect([memory[16], links, memory.readBigUInt64LE(sizeOffset), memory[statusBytes]]).toEqual([
      4,
      1,
      10n,
      0xff,
    ]);
  });

  it('move through several buffers in order, and through none', () => {
    const { probe, folder } = withFiles({ file: 'abcdef' });
    const fd = probe.mustOpen('file', { rights: READ | WRITE });
    const move = (name: 'fd_read' | 'fd_write', ...vectors: number[]) => {
      probe.memory.set(new Uint8Array(Uint32Array.from(vectors).buffer), VECTOR);
      return [probe.call(name, fd, VECTOR, vectors.length / 2, OUT), probe.memory.readUInt32LE(OUT)];
    };
    expect(move('fd_read', DATA + 4, 2, DATA, 0, DATA, 100)).toEqual(['ok', 6]);
    expect(probe.memory.toString('utf8', DATA, DATA + 6)).toBe('cdefab');
    expect([move('fd_read'), move('fd_write', DATA, 0)]).toEqual(Array(2).fill(['ok', 0]));
    expect(move('fd_write', DATA + 5, 1, DATA, 2)).toEqual(['ok', 3]);
    expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('abcdefbcd');
  });

  it('reach all of a memory that has grown since the last call', () => {
    const { probe } = withFiles({ file: 'abcdef' });
    const fd = probe.mustOpen('file');
    const readAtEnd = () => probe.call('fd_read', fd, ...probe.vector(2, END), OUT);
    expect([probe.read(fd, 2), readAtEnd()]).toEqual(['ab', 'fault']);
    probe.instance.exports.getMemory('memory').grow(1);
    expect([probe.read(fd, 2), readAtEnd()]).toEqual(['cd', 'ok']);
    expect(probe.memory.toString('utf8', END, END + 2)).toBe('ef');
  });

  it('append until the flag is cleared', () => {
    const { probe, folder } = withFiles({ log: 'a' });
    const fd = probe.mustOpen('log', { rights: WRITE, flags: 1 });
    probe.write(fd, 'b');
    probe.call('fd_fdstat_set_flags', fd, 0);
    probe.call('fd_seek', fd, 0n, 0, OUT);
    probe.write(fd, 'c');
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('cb');
  });

  it('give back a time to the nanosecond until the host changes it', () => {
    const { probe, folder } = withFiles({ file: '' });
    const modified = () => (
      probe.call('path_filestat_get', ROOT_FD, 0, 'file', OUT),
      probe.memory.readBigUInt64LE(48)
    );
    probe.call('path_filestat_set_times', ROOT_FD, 0, 'file', 0n, 1_700_000_000_123_456_789n, 4);
    expect(modified()).toBe(1_700_000_000_123_456_789n);
    expect(statSync(join(folder, 'file'), { bigint: true }).mtimeNs / 1000n).toBe(1_700_000_000_123_456n);
    utimesSync(join(folder, 'file'), 5, 5);
    expect(modified()).toBe(5_000_000_000n);
  });

  it('are bounded in number, and a refused open creates nothing', () => {
    const folder = scratch({ file: '' });
    const probe = new Probe({ directories: [{ host: folder }], maxDescriptors: 6 });
    expect([probe.open('file'), probe.open('file'), probe.open('new', { how: CREATE })]).toEqual([
      4,
      5,
      'mfile',
    ]);
    expect(readdirSync(folder)).toEqual(['file']);
    probe.call('fd_close', 4);
    expect(probe.open('file')).toBe(4);
  });

  it('are released by close()', () => {
    const openCount = () => readdirSync('/dev/fd').length;
    const before = openCount();
    const { probe } = withFiles({ 'a/b/file': '' });
    probe.call('fd_renumber', probe.mustOpen('a/b/file'), probe.mustOpen('a/b'));
    expect(probe.open('a/b/missing/file')).toBe('noent');
    const reopened = probe.mustOpen('a/b/file', { rights: WRITE });
    expect(probe.call('fd_fdstat_set_flags', reopened, APPEND)).toBe('ok');
    probe.call('fd_close', reopened);
    expect(openCount()).toBe(before + 2);
    probe.instance.close();
    expect(openCount()).toBe(before);
  });
});

describe('bad arguments', () => {
  it('are an errno, and have no effect', () => {
    const stdout = new OutputCapture();
    const folder = scratch();
    const probe = new Probe({
      args: ['app'],
      stdin: { text: 'kept' },
      stdout,
      directories: [{ host: folder }],
    });
    expect([
      probe.call('args_get', OUT, END - 3),
      probe.call('fd_write', 1, END - 4, 1, OUT),
      probe.call('fd_write', 1, DATA, -1, OUT),
      probe.call('fd_write', 1, ...probe.vector(2, 0xffffffff), OUT),
      probe.call('fd_write', 1, ...probe.vector(2), END - 3),
      probe.call('fd_read', 0, ...probe.vector(2), -4),
      probe.call('random_get', 1, END),
      probe.call('path_open', ROOT_FD, 0, 'new', CREATE, READ, 0n, 0, END),
    ]).toEqual(Array(8).fill('fault'));
    expect([stdout.text(), probe.read(0), readdirSync(folder)]).toEqual(['', 'kept', []]);

    probe.memory[DATA] = 0xff;
    expect(probe.call('path_create_directory', ROOT_FD, DATA, 1)).toBe('ilseq');
    expect(probe.open('a\0b')).toBe('inval');
    expect(probe.open('a/'.repeat(3000))).toBe('nametoolong');
  });

  it('never become an exception in the host', () => {
    const i32 = fc.oneof(fc.nat(5), fc.nat(5), fc.constantFrom(DATA, END - 1, END, -1, -(2 ** 31)));
    const i64 = fc.constantFrom(0n, 1n, 66n, 4096n, 2n ** 53n, 2n ** 63n - 1n, -1n);
    const anyCall = fc
      .constantFrom(...(Object.keys(PARAMS) as CallName[]).filter((name) => name !== 'poll_oneoff'))
      .chain((name) =>
        fc.tuple(fc.constant(name), ...[...PARAMS[name]].map((kind) => (kind === 'I' ? i64 : i32))),
      );
    const outcomes = new Set<string>();
    for (const calls of fc.sample(fc.array(anyCall, { minLength: 200, maxLength: 200 }), {
      seed: 4,
      numRuns: 60,
    })) {
      const { probe } = withFiles({ f: 'text' });
      probe.mustOpen('f', { rights: READ | WRITE });
      for (const [name, ...args] of calls) {
        probe.memory.write('ffffff', OUT);
        outcomes.add(probe.call(name, ...args));
      }
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['ok', 'fault', 'badf', 'inval', 'noent']));
  });
});
