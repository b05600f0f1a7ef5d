import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from 'gims/generator';
import { beforeAll, expect, it } from 'vitest';
import { CONTRACT, EXTRAS_CONTRACT } from '../conformance/cases.js';
import { RESOURCES_CONTRACT } from '../conformance/resources.js';
import { strictestTypeErrors } from '../support/typescript.js';
import { scratch } from '../support/project.js';
import { AWKWARD_CONTRACTS, contractOfIdentifiers } from './contracts.js';

const out = scratch();
const options = { guests: [], styles: ['go', 'java', 'ruby'] } as const;
/** Asynchronous bindings too, unless the contract has a method called `then`, which they refuse. */
async function generateAll(path: string, more: object) {
  await generate(path, { ...options, ...more, async: true }).catch((error) => {
    expect(error.message).toContain('a method `then`');
    return generate(path, { ...options, ...more });
  });
}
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
  for (const path of contracts) await generateAll(path, { out: join(out, 'ts') });

  const ownCode = (pattern: RegExp) => filesIn('ts', pattern).map((file) => readFileSync(file, 'utf8'));
  const written = [
    contractOfIdentifiers(ownCode(/^(extras|globals|shapes).\w+\.ts$/).join('\n')),
    HANDLE_WORDS,
    HANDLE_WORDS.replace('handle_words', 'async_words').replaceAll('"then"', '"turns"'),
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
    await generateAll(path, { out: join(out, 'ts') });
  }
  for (const path of contracts) await generateAll(path, { js: true, out: join(out, 'js') });
});

it('host bindings pass the strictest compiler settings, as .ts and as .d.ts', () => {
  const files = [...filesIn('ts', /\.m?ts$/), ...filesIn('js', /\.d\.ts$/)];
  expect(files.filter((file) => !/(async|worker)[.\w]+$/.test(file))).toHaveLength(contracts.length * 8);
  expect(filesIn('ts', /async\.ts$/).length).toBeGreaterThan(contracts.length - 4);
  expect(strictestTypeErrors(files)).toBe('');
});

it('host bindings run as JavaScript', async () => {
  for (const file of filesIn('js', /\.js$/)) {
    const { load } = await import(pathToFileURL(file).href);
    await expect(load(new Uint8Array()), file).rejects.toThrow('it is empty');
  }
});

it('host bindings hold no `any` and make no code at run time', () => {
  for (const file of filesIn('ts', /^(conformance|extras|resources).\w+\.ts$/)) {
    expect(readFileSync(file, 'utf8')).not.toMatch(/\bany\b|\beval\b|new Function|@ts-/);
  }
});
