// Packages under deps/ in the binary format, as jco's wasm-tools encodes them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { componentEmbed, parse } from '@bytecodealliance/jco';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fingerprintExports } from '../../spec/fingerprint.js';
import { readWit, readWitFolder } from '../../spec/wit/read.js';
import { witOf } from '../../test/components/support.js';
import { gims, ROOT, scratch } from '../../test/support/project.js';

/** The section that `jco embed` adds to a module is a package that holds the world. */
async function encode(witSource: string) {
  const module = new WebAssembly.Module(await componentEmbed({ witSource, dummy: true }));
  return new Uint8Array(WebAssembly.Module.customSections(module, 'component-type')[0]);
}

const readWith = (body: string, ...packages: Uint8Array[]) =>
  readWitFolder({
    root: [{ file: 'w.wit', content: `package my:app; world w { ${body} }` }],
    dependencies: [],
    binaries: packages.map((content, index) => ({ file: `${index}.wasm`, content })),
  });

const LIBRARY = `package x:lib@1.0.0-rc.1;
  interface base { resource file { size: func() -> u64; } record %record { id: u32 } type feed = stream<u8>; }
  interface user { use base.{%record as row}; get: func(keys: map<string, u8>) -> result<_, row>; }
  world all { use user.{row}; import clock: interface { now: func() -> u64; } export run: func(row: row); export user; import spare: ping; }
  interface ping { ping: func(); }`;
const RESOURCES = `package x:res;
  interface files {
    resource file { constructor(name: string); %list: async func(other: borrow<file>) -> list<file>; open: static func() -> file; }
    resource %flags { constructor() -> result<%flags, string>; }
    type handle = file;
  }
  interface users { use files.{handle as doc}; record pair { lent: borrow<doc>, given: doc } f: func(p: pair); }
  world all { resource clock { constructor(); now: func() -> u64; } import users; export files; export users; export run: func(c: clock); }`;
const INCLUDE = 'include x:lib/all@1.0.0-rc.1;';

describe('a package in the binary format', () => {
  it('gives the functions and types that its text gives', async () => {
    const conformance = readFileSync(
      await witOf(join(ROOT, 'test/conformance/contract.yaml'), 'conformance'),
      'utf8',
    );
    const fingerprints = ({ contract }) =>
      fingerprintExports(contract)
        .flatMap((name) => name.match(/[\da-f]{20}/g))
        .sort();
    for (const text of [conformance, LIBRARY, RESOURCES]) {
      const [, owner, version = ''] = /package ([^@;]+)(@[^;]+)?/.exec(text);
      const fromText = readWit(text);
      const decoded = readWith(`include ${owner}/${fromText.contract.name}${version};`, await encode(text));
      expect(decoded.diagnostics).toEqual([]);
      expect(fingerprints(decoded)).toEqual(fingerprints(fromText));
    }
  });

  const WAT = '(component (type (export "i") (component (export "d:d/i" (instance (export "f" (func)))))))';
  const check = (deps: Record<string, string | Uint8Array>) =>
    gims(['check', 'wit', 'g.wat'], {
      cwd: scratch({
        'g.wat': '(module (import "d:d/i" "f" (func)))',
        'wit/w.wit': 'package a:b; world w { import d:d/i; }',
        ...Object.fromEntries(Object.entries(deps).map(([name, content]) => [`wit/deps/${name}`, content])),
      }),
    });

  it('is found under deps/, as .wasm or .wat', async () => {
    expect(check({ 'd.wat': WAT })).toMatchObject({ status: 0, stderr: '' });
    expect(check({ 'd.wasm': await parse(WAT) })).toMatchObject({ status: 0, stderr: '' });
  });

  it('gives way to the same package as text, and is left out if it cannot be read', async () => {
    const { status, stderr } = check({
      'd.wit': 'package d:d; interface i { f: func(); }',
      'd.wasm': await parse(WAT.replace('"f"', '"g"')),
      'module.wasm': await parse('(module)'),
      'torn.wat': '(component',
    });
    expect([status, stderr.match(/\w+\.\w+(?=:1:1: warning: this file is left out)/g)]).toEqual([
      0,
      ['module.wasm', 'torn.wat'],
    ]);
  });

  it('cannot stand for more text than the limit', async () => {
    const doubling = Array.from({ length: 50 }, (_, index) => `(type (tuple ${index} ${index}))`).join('');
    const { diagnostics } = readWith('', await parse(`(component (type (component (type u8) ${doubling})))`));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('limit of 4 MiB') }]);
  });

  it('never makes the reader throw, however it is damaged', async () => {
    const bytes = await encode(LIBRARY);
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.nat(255), (index, byte) => {
        const { contract, diagnostics } = readWith(INCLUDE, bytes.with(index, byte));
        expect(contract === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      }),
      { seed: 3, numRuns: 2000 },
    );
  });
});
