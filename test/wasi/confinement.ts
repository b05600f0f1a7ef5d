import { lstatSync, readdirSync, readFileSync, readlinkSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Wasi } from 'gims/wasi';
import { mustRun, scratch, thrownBy } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { PathProbe } from './preview2/path-probe.js';
import {
  APPEND,
  CREATE,
  DATA,
  DIRECTORY,
  FOLLOW,
  OUT,
  Probe,
  READ,
  ROOT_FD,
  TRUNCATE,
  WRITE,
} from './probe.js';

type ProbeClass = typeof Probe | typeof PathProbe;

/** Everything about a folder that a guest could change. */
function snapshot(path: string): unknown {
  const stats = lstatSync(path, { bigint: true });
  const contents = stats.isDirectory()
    ? readdirSync(path).map((name) => [name, snapshot(join(path, name))])
    : stats.isSymbolicLink()
      ? readlinkSync(path)
      : readFileSync(path, 'utf8');
  return [stats.mtimeNs, stats.nlink, contents];
}

/** The guest is given `box`, in which the host has left links that lead to `outside`. */
function setUpFor(Probe: ProbeClass, { readOnly = false } = {}) {
  const top = scratch({ 'box/file': 'mine', 'box/a/b/deep': 'deep', 'outside/secret': 'secret' });
  const [box, outside] = [join(top, 'box'), join(top, 'outside')];
  symlinkSync('../outside', join(box, 'up'));
  symlinkSync(outside, join(box, 'absolute'));
  symlinkSync('../outside/secret', join(box, 'to-secret'));
  symlinkSync('../outside/new', join(box, 'dangling'));
  symlinkSync('up', join(box, 'chain'));
  symlinkSync('../../file', join(box, 'a/b/back'));
  const before = snapshot(outside);
  const probe = new Probe({ directories: [{ host: box, guest: '/', readOnly }] });
  const expectUntouched = () => {
    expect(snapshot(outside)).toEqual(before);
    expect(readdirSync(top)).toEqual(['box', 'outside']);
  };
  return { box, outside, probe, expectUntouched };
}

/** Every call that takes a path, with `path` in each position. */
function everyUse(probe: InstanceType<ProbeClass>, path: string, at = ROOT_FD) {
  return [
    probe.open(path, { at }),
    probe.open(path, { at, how: CREATE | TRUNCATE, rights: WRITE }),
    probe.call('path_filestat_get', at, FOLLOW, path, OUT),
    probe.call('path_filestat_set_times', at, FOLLOW, path, 0n, 0n, 5),
    probe.call('path_link', at, FOLLOW, path, ROOT_FD, 'stolen'),
    probe.call('path_readlink', at, path, DATA, 100, OUT),
    probe.call('path_link', ROOT_FD, 0, 'file', at, path),
    probe.call('path_symlink', 'file', at, path),
    probe.call('path_create_directory', at, path),
    probe.call('path_rename', at, path, ROOT_FD, 'stolen'),
    probe.call('path_rename', ROOT_FD, 'file', at, path),
    probe.call('path_unlink_file', at, path),
    probe.call('path_remove_directory', at, path),
  ];
}

export function confinementTests() {
  describe('through preview 1', () => waysOut(Probe));
  describe('through WASI 0.2', () => waysOut(PathProbe));

  it('does not describe the parent of the mapped directory in a listing, which only preview 1 has it in', () => {
    const box = scratch();
    const probe = new Probe({ directories: [{ host: box }] });
    const [SECOND_ENTRY, INODE_OFFSET] = [1n, 8];
    expect(probe.call('fd_readdir', ROOT_FD, DATA, 100, SECOND_ENTRY, OUT)).toBe('ok');
    expect(probe.memory.readBigUInt64LE(DATA + INODE_OFFSET)).toBe(lstatSync(box, { bigint: true }).ino);
  });
}

function waysOut(Probe: ProbeClass) {
  const setUp = (options?: { readOnly: boolean }) => setUpFor(Probe, options);

  it('follows `..` and links that stay inside', () => {
    const { probe } = setUp();
    expect(probe.call('path_symlink', '../a/b/', ROOT_FD, 'a/short')).toBe('ok');
    for (const path of ['a/../file', 'a/b/back', 'a/short/back', 'a/short/../../file', './a//./../file']) {
      expect(probe.read(probe.mustOpen(path)), path).toBe('mine');
    }
  });

  it.each([
    '..',
    '../outside/secret',
    'a/../../outside/secret',
    '../box/file',
    'up/secret',
    'up/new',
    'absolute/secret',
    'chain/secret',
    'up/../box/file',
  ])('refuses %s in every call', (path) => {
    const { probe, expectUntouched } = setUp();
    expect(new Set(everyUse(probe, path))).toEqual(new Set(['perm']));
    expectUntouched();
  });

  it('refuses an absolute path, even to a file inside', () => {
    const { probe, box, outside, expectUntouched } = setUp();
    for (const path of [join(outside, 'secret'), join(box, 'file')]) {
      expect(new Set(everyUse(probe, path))).toEqual(new Set(['perm']));
    }
    expect(probe.call('path_readlink', ROOT_FD, 'absolute', DATA, 100, OUT)).toBe('perm');
    expectUntouched();
  });

  it.each(['to-secret', 'dangling', 'up/', 'absolute/'])(
    'does not follow the link %s at the end of a path',
    (path) => {
      const { probe, expectUntouched } = setUp();
      expect(everyUse(probe, path).slice(0, 5)).toEqual(Array(5).fill('perm'));
      expectUntouched();
    },
  );

  it('makes no link that points outside, and follows none that a rename turns outward', () => {
    const { probe, outside, expectUntouched } = setUp();
    expect(probe.call('path_symlink', '../outside', ROOT_FD, 'link')).toBe('perm');
    expect(probe.call('path_symlink', outside, ROOT_FD, 'link')).toBe('perm');
    expect(probe.call('path_symlink', '../outside', ROOT_FD, 'a/link')).toBe('ok');
    expect(probe.call('path_rename', ROOT_FD, 'a/link', ROOT_FD, 'link')).toBe('ok');
    expect(new Set(everyUse(probe, 'link/secret'))).toEqual(new Set(['perm']));
    expectUntouched();
  });

  it("makes a link through a subfolder's descriptor if it stays inside the mapped directory", () => {
    const { probe, expectUntouched } = setUp();
    const at = probe.mustOpen('a', { how: DIRECTORY });
    expect(probe.call('path_symlink', '../file', at, 'near')).toBe('ok');
    expect(probe.call('path_symlink', '../../file', at, 'b/far')).toBe('ok');
    expect(['a/near', 'a/b/far'].map((path) => probe.read(probe.mustOpen(path)))).toEqual(['mine', 'mine']);
    expect(probe.open('near', { at })).toBe('perm');
    expect(probe.call('path_symlink', '../../outside', at, 'out')).toBe('perm');
    expect(probe.call('path_symlink', '../../../outside', at, 'b/out')).toBe('perm');
    expectUntouched();
  });

  it('judges a new link by where its directory is now', () => {
    const { probe } = setUp();
    const at = probe.mustOpen('a/b', { how: DIRECTORY });
    expect(probe.call('path_rename', ROOT_FD, 'a/b', ROOT_FD, 'b')).toBe('ok');
    expect(probe.call('path_symlink', '../../outside', at, 'link')).toBe('perm');
    expect(probe.call('path_symlink', '../file', at, 'link')).toBe('ok');
  });

  it('lets no link climb from a directory that was moved to another mapping', () => {
    const probe = new Probe({ directories: [{ host: scratch({ 'a/b/file': '' }) }, { host: scratch() }] });
    const at = probe.mustOpen('a/b', { how: DIRECTORY });
    expect(probe.call('path_rename', 3, 'a/b', 4, 'b')).toBe('ok');
    expect(probe.call('path_symlink', '../../x', at, 'link')).toBe('perm');
    expect(probe.call('path_symlink', 'file', at, 'link')).toBe('ok');
  });

  it('keeps what is open usable when it, or a directory above it, is renamed', () => {
    const { probe } = setUp();
    probe.call('path_create_directory', ROOT_FD, 'ab');
    const [outer, inner, bystander] = ['a', 'a/b/.', 'ab'].map((path) =>
      probe.mustOpen(path, { how: DIRECTORY }),
    );
    const file = probe.mustOpen('a/b/deep', { rights: WRITE });
    expect(probe.call('path_rename', probe.mustOpen('.'), 'a', ROOT_FD, 'moved')).toBe('ok');
    expect(probe.call('path_rename', outer, 'b', outer, 'c')).toBe('ok');
    expect(probe.call('fd_fdstat_set_flags', file, APPEND)).toBe('ok');
    expect(probe.write(file, 'er')).toBe('ok');
    expect(probe.read(probe.mustOpen('c/deep', { at: outer }))).toBe('deeper');
    expect(probe.read(probe.mustOpen('deep', { at: inner }))).toBe('deeper');
    expect(probe.call('path_create_directory', bystander, 'new')).toBe('ok');
  });

  it('keeps an open directory from being swapped for a link', () => {
    const { probe, expectUntouched } = setUp();
    const at = probe.mustOpen('a', { how: DIRECTORY });
    expect(probe.open('../file', { at })).toBe('perm');
    expect(probe.call('path_rename', ROOT_FD, 'a', ROOT_FD, 'moved')).toBe('ok');
    expect(probe.call('path_rename', ROOT_FD, 'up', ROOT_FD, 'a')).toBe('ok');
    expect(probe.open('secret', { at })).toBe('noent');
    everyUse(probe, 'secret', at);
    probe.call('fd_readdir', at, DATA, 1000, 0n, OUT);
    expectUntouched();
  });

  it('refuses a mapped directory that a link has replaced', () => {
    const top = scratch({ 'box/a/b/file': '', 'outside/b/secret': '' });
    const wasi = new Wasi({ directories: [{ host: join(top, 'box/a/b') }] });
    renameSync(join(top, 'box/a'), join(top, 'box/moved'));
    symlinkSync('../outside', join(top, 'box/a'));
    const open = readdirSync('/dev/fd').length;
    expect(thrownBy(() => new Probe(wasi)).message).toMatch(/a symbolic link has taken its place/);
    expect(readdirSync('/dev/fd')).toHaveLength(open);
  });

  it('does not take another directory for an open one that the host has moved', () => {
    const { probe, box, outside } = setUp();
    const at = probe.mustOpen('a', { how: DIRECTORY });
    renameSync(join(box, 'a'), join(box, 'moved'));
    renameSync(outside, join(box, 'a'));
    expect(probe.open('secret', { at })).toBe('noent');
    expect(probe.open('b/deep', { at })).toEqual(process.platform === 'linux' ? expect.any(Number) : 'noent');
  });

  it('renames nothing by a path that ends in a dot', () => {
    const { probe } = setUp();
    probe.call('path_create_directory', ROOT_FD, 'empty');
    expect(probe.call('path_rename', ROOT_FD, 'a/b/..', ROOT_FD, 'new')).toBe('busy');
    expect(probe.call('path_rename', ROOT_FD, 'a', ROOT_FD, 'empty/.')).toBe('busy');
  });

  it('makes a hard link to a symbolic link only where that cannot follow it', () => {
    const { probe, expectUntouched } = setUp();
    const errno = probe.call('path_link', ROOT_FD, 0, 'to-secret', ROOT_FD, 'alias');
    expect(errno).toBe(process.platform === 'linux' ? 'ok' : 'perm');
    expectUntouched();
  });

  it('wants a directory behind a link whose target ends in a slash', () => {
    const { probe, box } = setUp();
    symlinkSync('file/', join(box, 'slash'));
    expect(probe.open('slash')).toBe('notdir');
  });

  it('ends a loop of links', () => {
    const { probe } = setUp();
    probe.call('path_symlink', 'self', ROOT_FD, 'self');
    expect(probe.open('self')).toBe('loop');
  });

  describeWith(['mkfifo'], 'that holds a pipe', () => {
    it('does not open it', () => {
      const { probe, box } = setUp();
      mustRun(tool('mkfifo'), [join(box, 'pipe')]);
      expect(probe.open('pipe')).toBe('perm');
    });
  });

  it('changes nothing in a read-only directory', () => {
    const { probe, box } = setUp({ readOnly: true });
    const before = snapshot(box);
    const fd = probe.mustOpen('file');
    expect(probe.read(fd)).toBe('mine');
    const at = probe.mustOpen('a', { how: DIRECTORY });
    expect(new Set(everyUse(probe, 'new', at))).toEqual(new Set(['noent', 'rofs']));
    everyUse(probe, 'b/deep', at);
    expect([
      probe.open('file', { rights: READ | WRITE }),
      probe.open('file', { how: TRUNCATE }),
      probe.call('fd_filestat_set_size', fd, 0n),
      probe.call('fd_allocate', fd, 0n, 100n),
      probe.call('fd_filestat_set_times', fd, 0n, 0n, 5),
      probe.call('fd_filestat_set_times', ROOT_FD, 0n, 0n, 5),
    ]).toEqual(Array(6).fill('rofs'));
    expect(probe.write(fd, 'x')).toBe('badf');
    expect(snapshot(box)).toEqual(before);
  });

  it('lets no hard link or rename carry a file out of a read-only directory', () => {
    const [fixed, free] = [scratch({ file: 'fixed' }), scratch({ other: '' })];
    const probe = new Probe({ directories: [{ host: fixed, readOnly: true }, { host: free }] });
    expect([
      probe.call('path_link', 3, 0, 'file', 4, 'alias'),
      probe.call('path_rename', 3, 'file', 4, 'moved'),
      probe.call('path_link', 4, 0, 'other', 3, 'alias'),
      probe.call('path_rename', 4, 'other', 3, 'file'),
    ]).toEqual(Array(4).fill('rofs'));
  });

  it('holds against random sequences of calls', () => {
    const name = fc.constantFrom(
      'a',
      'a',
      'b',
      'x',
      '.',
      '..',
      'up',
      'chain',
      'outside',
      'secret',
      'to-secret',
      '',
    );
    const path = fc
      .array(name, { minLength: 1, maxLength: 3 })
      .map((names) => names.join('/').replace(/^\/+/, ''));
    const steps = fc.array(fc.tuple(fc.nat(6), fc.nat(), path, path), { minLength: 150, maxLength: 150 });
    for (const sequence of fc.sample(steps, { seed: 4, numRuns: 40 })) {
      const { probe, expectUntouched } = setUp();
      const directories = [ROOT_FD];
      for (const [action, pick, first, second] of sequence) {
        const at = directories[pick % directories.length];
        const fd = probe.open(first, { at });
        if (typeof fd === 'number') {
          const text = probe.read(fd);
          expect(text).not.toBe('secret');
          if (text === '<badf>') directories.push(fd);
        }
        if (action < 2) probe.call('path_rename', at, first, ROOT_FD, second);
        else if (action === 2) probe.call('path_symlink', first, at, second);
        else if (action === 3) probe.call('path_link', at, pick & FOLLOW, first, ROOT_FD, second);
        else if (action === 4) probe.call('path_create_directory', at, first);
        else if (action === 5) probe.open(first, { at, how: CREATE | TRUNCATE, rights: WRITE });
        else probe.call('path_unlink_file', at, first);
      }
      expectUntouched();
      probe.instance.close();
    }
  });
}
