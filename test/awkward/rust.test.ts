import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { CONTRACT } from '../conformance/cases.js';
import { buildRust, LEAN } from '../conformance/guests/rust.js';
import { projectFor } from '../guests/projects.js';
import { mustRun } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers, EVERY_KIND_OF_GLUE, linkProblems } from './contracts.js';
import { contractOfResourceNames, EVERY_KIND_OF_HANDLE } from './resource-contracts.js';

async function check(contract: string, file?: string) {
  const { project, read, bindings } = await projectFor('rust', contract, file);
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
      ({ path }) => check(readFileSync(path, 'utf8'), basename(path)),
    );

    it.each(['imports', 'exports'] as const)('its own identifiers as resources in %s', async (side) => {
      const { read } = await projectFor('rust', EVERY_KIND_OF_HANDLE);
      await check(contractOfResourceNames(read('src/bindings.rs'), side));
    });

    it('the identifiers of its own glue', async () => {
      const { read } = await projectFor('rust', EVERY_KIND_OF_GLUE);
      await check(contractOfIdentifiers(read('src/bindings.rs')));
    });
  },
);
