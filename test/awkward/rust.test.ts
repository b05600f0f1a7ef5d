import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CONTRACT } from '../conformance/cases.js';
import { buildRust, LEAN } from '../conformance/guests/rust.js';
import { projectFor } from '../guests/projects.js';
import { mustRun } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers, EVERY_KIND_OF_GLUE, linkProblems } from './contracts.js';

async function check(contract: string) {
  const { project, read, bindings } = await projectFor('rust', contract);
  const crate = /name = "(.*)"/.exec(read('Cargo.toml'))![1]!;
  expect(await linkProblems(bindings, buildRust(project, crate, 'debug'))).toEqual([]);
  mustRun(tool('clippy'), ['clippy', '--', '-D', 'warnings'], {
    cwd: project,
    env: { ...process.env, ...LEAN },
  });
  const starter = read('src/lib.rs');
  expect(starter).toBe(mustRun(tool('rustfmt'), ['--edition', '2021'], { input: starter }).stdout);
}

describeWith(
  ['rustc for wasm32', 'clippy', 'rustfmt'],
  'a Rust starter builds, links, and suits clippy and rustfmt',
  () => {
    it.each([...AWKWARD_CONTRACTS, { file: 'the conformance contract', path: CONTRACT }])(
      '$file',
      ({ path }) => check(readFileSync(path, 'utf8')),
    );

    it('the identifiers of its own glue', async () => {
      const { read } = await projectFor('rust', EVERY_KIND_OF_GLUE);
      await check(contractOfIdentifiers(read('src/bindings.rs')));
    });
  },
);
