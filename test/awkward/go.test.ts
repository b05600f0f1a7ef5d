import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Wasi } from 'gims/wasi';
import { expect, it } from 'vitest';
import { EXTRAS_CONTRACT, SEED } from '../conformance/cases.js';
import { buildGo, GO_WASM_ENV } from '../conformance/guests/go.js';
import { contractFile, guestProject, sourcesIn, witFile } from '../conformance/guests/project.js';
import { run } from '../support/project.js';
import { describeWith, tool } from '../support/toolchains.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers } from './contracts.js';
import { CIRCULAR_WIT, contractOfResourceNames, EVERY_KIND_OF_HANDLE } from './resource-contracts.js';

const SILENT = { status: 0, stdout: '', stderr: '' };

function expectClean(project: string) {
  const gofmt = join(run(tool('go'), ['env', 'GOROOT']).stdout.trim(), 'bin/gofmt');
  expect(run(gofmt, ['-d', '.'], { cwd: project })).toEqual(SILENT);
  expect(run(tool('go'), ['vet', './...'], { cwd: project, env: GO_WASM_ENV })).toEqual(SILENT);
}

/** Builds the starter with every optional export, and links it. */
async function link(contract: string) {
  const { project, bindings, warnings } = await guestProject(contract, 'go');
  expectClean(project);
  const optional = readdirSync(join(project, 'gims')).filter((name) => !name.endsWith('.go'));
  const imports = optional.map((name) => `import _ "guest/gims/${name}"\n`);
  writeFileSync(join(project, 'optional.go'), `package main\n${imports.join('')}`);
  expect(warnings).toEqual([]);
  await bindings.compile(buildGo(project), { wasi: new Wasi() });
}

describeWith(['go'], 'the Go starter', () => {
  const isGlobals = ({ file }: { file: string }) => file === 'globals.yaml';

  it.each(AWKWARD_CONTRACTS.filter((each) => !isGlobals(each)))('is clean and links for $file', ({ path }) =>
    link(path),
  );

  it('builds without globals, and warns that a host will miss them', async () => {
    const { project, warnings } = await guestProject(AWKWARD_CONTRACTS.find(isGlobals)!.path, 'go');
    expect(warnings.join('\n')).toMatch(/leaves out the global `counter`[^]*`optional: true`/);
    expectClean(project);
    buildGo(project);
  });

  it('is clean and links for its own identifiers', async () => {
    const { project } = await guestProject(EXTRAS_CONTRACT, 'go');
    await link(contractFile(contractOfIdentifiers(sourcesIn(project, '.go'))));
  });

  it.each(['imports', 'exports'] as const)(
    'is clean and links for its own identifiers as resources in %s',
    async (side) => {
      const { project } = await guestProject(contractFile(EVERY_KIND_OF_HANDLE), 'go');
      await link(contractFile(contractOfResourceNames(sourcesIn(project, '.go'), side)));
    },
  );

  it('is clean and links for an exported interface of the package `go`', () => link(witFile(CIRCULAR_WIT)));

  it("links exports that have the names of the toolchain's symbols", async () => {
    const links = [
      'main',
      'init',
      'run',
      'resume',
      'getsp',
      'memchr',
      'cmpbody',
      'runtime.main',
      'main.main',
      'a b',
    ];
    const exports = Object.fromEntries(links.map((link, index) => [`f${index}`, { link }]));
    await link(contractFile(JSON.stringify({ name: 'symbols', exports })));
  });

  it('links resources under their WIT names, where it cannot write their own', () =>
    link(
      contractFile(`name: spaces
imports: { files: { link: my files, File: { resource: { methods: { size: { result: u32 } } } } } }
exports:
  Note: { resource: {} }
  pin: { link: pin it, params: { note: Note, file: borrow<File> } }`),
    ));

  it('is left as it is by gofmt, whatever the docs say', async () => {
    const pieces = [
      '\n',
      '\n',
      '\n\n',
      ' ',
      '\t',
      '\u00a0',
      'Title',
      'word',
      '.',
      ':',
      '- ',
      '* ',
      '1. ',
      '# ',
      '#',
    ];
    const marks = [
      '`',
      "'",
      '[',
      ']',
      '[a]: ',
      'https://example.com',
      '{',
      '}',
      '\\',
      '+build ',
      'go:x',
      'line ',
    ];
    const text = fc.string({ unit: fc.constantFrom(...pieces, ...marks), maxLength: 14, size: 'max' });
    const docs = fc.sample(text, { seed: SEED, numRuns: 1500 });
    const types = Object.fromEntries(
      docs.map((doc, index) => [`T${index}`, { doc, record: { a: { type: 'u8', doc } } }]),
    );
    expectClean((await guestProject(contractFile(JSON.stringify({ name: 'docs', types })), 'go')).project);
  });
});
