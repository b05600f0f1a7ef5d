import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wasi } from 'gims/wasi';
import { describe, expect, it } from 'vitest';
import { contractFile, guestProject, sourcesIn, witFile } from '../conformance/guests/project.js';
import { buildTypeScript, checkTypes } from '../conformance/guests/typescript.js';
import { ROOT, scratch } from '../support/project.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers, EVERY_KIND_OF_GLUE } from './contracts.js';
import { CIRCULAR_WIT, contractOfResourceNames, EVERY_KIND_OF_HANDLE } from './resource-contracts.js';

/** A build takes seconds, so the other contracts are only type-checked. */
const BUILT = ['both-ways.wit', 'empty.yaml', 'keywords-typescript.yaml', 'links.yaml', 'resources.yaml'];

/** Has whatever a contract may ask a host for. */
const anything = new Proxy(function () {}, { get: () => anything });

describe('the TypeScript starter', () => {
  const app = scratch();
  let count = 0;

  async function generated(contract: string) {
    const made = await guestProject(contract, 'typescript', join(app, `out${count++}`));
    const glue = join(made.project, 'gims/glue.ts');
    writeFileSync(glue, readFileSync(glue, 'utf8').replace(/^\/\/ @ts-nocheck.*/m, ''));
    return made;
  }

  async function expectToStart({ project, bindings }) {
    const plugin = await bindings.load(buildTypeScript(project), anything, { wasi: new Wasi() });
    plugin.close();
  }

  async function identifiersFor(contract: string) {
    const { project } = await guestProject(contractFile(contract), 'typescript');
    return sourcesIn(project, '.ts');
  }

  it.each(AWKWARD_CONTRACTS)('is written for $file', async ({ file, path }) => {
    const made = await generated(path);
    expect(made.warnings.filter((warning) => !/leaves out the (global|memory)/.test(warning))).toEqual([]);
    if (BUILT.includes(file)) await expectToStart(made);
  });

  it('builds and starts for its own identifiers', async () => {
    await expectToStart(
      await generated(contractFile(contractOfIdentifiers(await identifiersFor(EVERY_KIND_OF_GLUE)))),
    );
  });

  it('passes `tsc` with its glue, for all of those and for resources named as its own identifiers', async () => {
    const identifiers = await identifiersFor(EVERY_KIND_OF_HANDLE);
    await generated(contractFile(contractOfResourceNames(identifiers, 'imports')));
    await generated(contractFile(contractOfResourceNames(identifiers, 'exports')));
    const { project } = await generated(witFile(CIRCULAR_WIT));
    const compilerOptions = {
      lib: ['es2024', 'esnext.disposable', 'dom'],
      paths: { 'gims/abi/v1/guest': [join(ROOT, 'dist/runtimes/script/v1.d.ts')] },
    };
    const config = {
      extends: join(project, 'tsconfig.json'),
      compilerOptions,
      files: [],
      include: ['*/*/guest'],
    };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify(config));
    checkTypes(app);
  });
});
