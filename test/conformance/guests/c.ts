import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { mustRun, ROOT } from '../../support/project.js';
import { tool } from '../../support/toolchains.js';
import type { Guest } from '../suite.js';

export type Libc = 'wasi' | 'none';

const SOURCES = join(ROOT, 'test/conformance/guests/c');

/** Builds a C project with its Makefile, refusing any warning, and returns the module's path. */
export function buildC(project: string, libc: Libc, flags = '-O2 -flto') {
  const settings = [`CLANG=${tool('clang')}`, `LIBC=${libc}`, `CFLAGS=${flags} -Wall -Wextra -Werror`];
  mustRun('make', ['-B', ...settings, 'LDFLAGS=-Wl,--fatal-warnings'], { cwd: project });
  return join(
    project,
    readdirSync(project).find((file) => file.endsWith('.wasm'))!,
  );
}

/** The C guest of the contract with this name. */
export const cGuest = (
  name: 'conformance' | 'extras' | 'ledger' | 'resources',
  libc: Libc = 'wasi',
): Guest => ({
  language: 'c',
  build(project) {
    rmSync(join(project, 'plugin.c'));
    for (const file of readdirSync(SOURCES).filter((each) => each.startsWith(name) || each.endsWith('.h'))) {
      copyFileSync(join(SOURCES, file), join(project, file));
    }
    return buildC(project, libc);
  },
});
