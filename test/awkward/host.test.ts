import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from 'gims/generator';
import { beforeAll, expect, it } from 'vitest';
import { CONTRACT, EXTRAS_CONTRACT } from '../conformance/cases.js';
import { RESOURCES_CONTRACT } from '../conformance/resources.js';
import { strictestTypeErrors } from '../support/typescript.js';
import { scratch } from '../support/project.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers, namesIn } from './contracts.js';

const out = scratch();
const options = { guests: [], styles: ['go', 'java', 'ruby'] } as const;
const contracts = [
  CONTRACT,
  EXTRAS_CONTRACT,
  RESOURCES_CONTRACT,
  ...AWKWARD_CONTRACTS.map(({ path }) => path),
];

/** The words of the code for handles, as a contract's own names. */
const members = {
  constructor: { params: { handles: 'u8', transfer: 'u8' } },
  methods: {
    drop: { params: { self_handle: 'u8', resource_a: 'borrow<A>', this: 'Symbol' } },
    then: {},
    close: {},
  },
  statics: {
    new: { params: { a: 'A', a_value: 'u8', a_handle: 'bool' }, result: 'Plugin' },
    name: {},
    prototype: {},
  },
};
const HANDLE_WORDS = JSON.stringify({
  name: 'handle_words',
  imports: { handles: { A: { resource: members }, Symbol: { resource: {} } } },
  exports: { Plugin: { resource: members }, Map: { resource: {} }, all: { result: 'map<u8, Map>' } },
});

/** Resources that share a name with each other and with the bindings' own types, on both sides. */
const SHARED_NAMES = `package a:b;
  interface io { resource error { constructor(); text: func() -> string; } resource %map; record pair { e: error } }
  interface fs { use io.{error as cause, pair}; resource error { of: static func(c: borrow<cause>, p: pair) -> error; } }
  interface root { resource imports; type input = imports; take: func(i: borrow<input>) -> list<input>; }
  world shared-names {
    resource promise { constructor() -> result<promise>; }
    import fs; import root; import spare: io;
    export io; export fs; export root; export run: func(p: promise);
  }`;

const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(join(out, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => join(out, folder, file));

beforeAll(async () => {
  for (const path of contracts) await generate(path, { ...options, out: join(out, 'ts') });

  const ownCode = (pattern: RegExp) => filesIn('ts', pattern).map((file) => readFileSync(file, 'utf8'));
  const written = [
    contractOfIdentifiers(ownCode(/^(extras|globals|shapes).\w+\.ts$/).join('\n')),
    HANDLE_WORDS,
    SHARED_NAMES,
  ];
  // The Java style names its class after the contract.
  for (const name of ['map', 'imports', 'symbol', 'a']) {
    const exports = { get: { params: { table: 'map<u8, bytes>' }, result: 'map<u8, bytes>' } };
    written.push(JSON.stringify({ name, constants: { A: { type: 'u8', value: 1 } }, exports }));
  }
  for (const [index, text] of written.entries()) {
    const path = join(out, `${index}.${text === SHARED_NAMES ? 'wit' : 'json'}`);
    writeFileSync(path, text);
    contracts.push(path);
    await generate(path, { ...options, out: join(out, 'ts') });
  }
  for (const path of contracts) await generate(path, { ...options, js: true, out: join(out, 'js') });
});

it('host bindings pass the strictest compiler settings, as .ts and as .d.ts', () => {
  const files = [...filesIn('ts', /\.ts$/), ...filesIn('js', /\.d\.ts$/)];
  expect(files).toHaveLength(contracts.length * 8);
  expect(strictestTypeErrors(files)).toBe('');
});

it('host bindings run as JavaScript', async () => {
  for (const file of filesIn('js', /\.js$/)) {
    const { loadSync } = await import(pathToFileURL(file).href);
    expect(() => loadSync(new Uint8Array()), file).toThrow('it is empty');
  }
});

it('asynchronous bindings and their workers pass those settings too, and keep the names of constants', async () => {
  const generateAsync = (path: string) =>
    generate(path, { guests: [], async: true, out: join(out, 'async') });
  await generateAsync(RESOURCES_CONTRACT);
  const wordsOf = (pattern: RegExp, folder: string) =>
    namesIn(
      filesIn(folder, pattern)
        .map((file) => readFileSync(file, 'utf8'))
        .join('\n'),
    );
  const synchronous = wordsOf(/^resources.index\.ts$/, 'ts');
  const ownWords = wordsOf(/(async\.ts|worker\.mts)$/, 'async').filter((word) => !synchronous.includes(word));
  const written = scratch({
    'words.json': contractOfIdentifiers(`Promise ${ownWords.join(' ')}`),
    'handles.json': HANDLE_WORDS.replaceAll('"then"', '"create"'),
    'shared.wit': SHARED_NAMES,
  });
  for (const file of readdirSync(written)) await generateAsync(join(written, file));
  await generateAsync(EXTRAS_CONTRACT);

  expect(strictestTypeErrors(filesIn('async', /(async\.ts|worker\.mts)$/))).toBe('');
  expect((await import(join(out, 'async/identifiers/async.ts'))).URL).toBe(1);
});

it('host bindings hold no `any` and make no code at run time', () => {
  for (const file of filesIn('ts', /^(conformance|extras|resources).\w+\.ts$/)) {
    expect(readFileSync(file, 'utf8')).not.toMatch(/\bany\b|\beval\b|new Function|@ts-/);
  }
});
