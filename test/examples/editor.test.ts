import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { codeBlocksOf } from '../package/guide.js';
import { mustRun, ROOT, run, scratch } from '../support/project.js';

describe('examples/editor', () => {
  let cwd: string;
  beforeAll(() => {
    cwd = scratch();
    cpSync(join(ROOT, 'examples/editor'), cwd, {
      recursive: true,
      filter: (path) => !path.endsWith('build'),
    });
    mustRun(process.execPath, ['build.js'], { cwd });
  });

  it('prints what its README says', () => {
    const [commands, stdout] = codeBlocksOf('examples/editor/README.md').map(({ code }) => code);
    const args = /^node (host.*)/m.exec(commands!)![1]!.split(' ');
    expect(run(process.execPath, args, { cwd })).toEqual({ status: 0, stdout, stderr: '' });
  });

  it.each([
    [['Ann Lee', 'Bea'], 1, /^"Ann Lee" is not one word\n$/],
    [['road', 'path'], 1, /^The plug-in failed: .*maxMemoryBytes.*\n$/],
    [['Ann'], 2, /^usage: .*\n$/],
  ])('fails for %j', (args, status, message) => {
    expect(run(process.execPath, ['host.js', ...args], { cwd })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});
