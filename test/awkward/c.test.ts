import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { CONTRACT } from '../conformance/cases.js';
import { buildC } from '../conformance/guests/c.js';
import { projectFor } from '../guests/projects.js';
import { mustRun } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers, EVERY_KIND_OF_GLUE, linkProblems } from './contracts.js';
import { contractOfResourceNames, EVERY_KIND_OF_HANDLE } from './resource-contracts.js';

const STRICT = ['-Wpedantic', '-Wconversion', '-Wshadow'];

async function check(contract: string, file?: string) {
  const { project, read, bindings } = await projectFor('c', contract, file);
  for (const libc of ['wasi', 'none'] as const) {
    expect(await linkProblems(bindings, buildC(project, libc, `-O0 -std=c11 ${STRICT.join(' ')}`))).toEqual(
      [],
    );
  }
  const asCpp = ['-x', 'c++', '-std=gnu++20', '-fsyntax-only', '-Wall', '-Wextra', '-Werror', ...STRICT];
  mustRun(tool('clang'), [...asCpp, '--target=wasm32-wasi', 'bindings.h'], { cwd: project });
  for (const file of ['bindings.h', 'bindings.c', 'freestanding.c', 'plugin.c']) {
    expect(read(file)).toBe(mustRun(tool('clang-format'), [file], { cwd: project }).stdout);
  }
}

describeWith(
  ['clang', 'make', 'wasi-libc', 'clang-format'],
  'a C starter builds, links, and suits C++ and clang-format',
  () => {
    it.each([...AWKWARD_CONTRACTS, { file: 'the conformance contract', path: CONTRACT }])(
      '$file',
      ({ path }) => check(readFileSync(path, 'utf8'), basename(path)),
    );

    it.each(['imports', 'exports'] as const)('its own identifiers as resources in %s', async (side) => {
      const { read } = await projectFor('c', EVERY_KIND_OF_HANDLE);
      await check(contractOfResourceNames(read('bindings.h') + read('bindings.c'), side));
    });

    it('the identifiers of its own glue', async () => {
      const { read } = await projectFor('c', EVERY_KIND_OF_GLUE);
      const contract = contractOfIdentifiers(read('bindings.h') + read('bindings.c'));
      // With this prefix, a name such as `allocate` becomes one of the glue's own.
      await check(contract.replace('"name":"identifiers"', '"name":"gims"'));
    });

    it.each([
      'name: int\ntypes: { Fast8: u64 }\nconstants: { MAX: { type: u8, value: 1 } }',
      'name: static\nexports: { assert: {}, cast: {} }',
      'name: gims\ntypes: { A: list<string> }\nexports: { allocate: {}, release: {}, bits: {}, shapes: {} }',
      'name: a\nexports: { b: { params: { a_string_free: string, a_string_t: string, result: string }, result: string } }',
    ])('a prefix that completes a name in use: %j', (contract) => check(contract));
  },
);
