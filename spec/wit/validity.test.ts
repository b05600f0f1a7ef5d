// WIT that gims reads though other tools do not, and the reverse. jco's wasm-tools is the judge.
import { componentEmbed } from '@bytecodealliance/jco';
import { describe, expect, it } from 'vitest';
import { readWit } from './read.js';

/** Supplies a package and the world `w`, unless the text has its own. */
const whole = (text: string) =>
  (text.startsWith('package') ? '' : 'package a:b@1.10.0; ') +
  text +
  (text.includes('world w') ? '' : ' world w {}');
const judge = (text: string) => componentEmbed({ witSource: whole(text), world: 'w', dummy: true });
const read = (text: string) => readWit(whole(text), { world: 'w' });

const CHAIN =
  'interface i { type t = u8; } interface j { use i.{t}; } interface k { use j.{t}; f: func(x: t); }';

describe('a file that is not valid WIT', () => {
  it.each([
    ['interface i {} world w { import i; import i; }', 'already imports `i`'],
    ['interface i {} use i as j; world w { export i; export j; }', 'already exports `j`'],
    ['world v { export f: func(); export f: func(); }', 'already exports `f`'],
    ['world w { type t = u8; import t: func(); }', 'a type or an import called `t`'],
    ['world w { type t = u8; import T: interface {} }', 'a type or an import called `T`'],
    ['world v { type t = u8; } world w { type t = u8; include v; }', 'a type or an import called `t`'],
    ['interface i { type t = u8; t: func(); } world w { import i; }', 'a type or a function called `t`'],
    [`${CHAIN} world w { export i; export k; }`, '`k` uses the exported `i` through the imported `j`'],
    [`${CHAIN} world w { export i; export x: interface { use k.{t}; } }`, '`x` uses the exported `i`'],
    [
      'interface i { use j.{b}; type a = u8; } interface j { use i.{a}; type b = u8; } world w { import i; }',
      'the interface `i` depends on itself',
    ],
    ['world v { include v; }', 'the world `v` depends on itself'],
    [
      'package a:b; interface j { type t = u8; } world w { import c:d/i; } package c:d { interface i { use a:b/j.{t}; } }',
      'the package `a:b` depends on itself',
    ],
    ['interface i { use nowhere.{t}; }', 'no interface `nowhere`'],
    ['use x:y/z;', 'no interface `x:y/z`'],
    ['world v { include nowhere; }', 'no world `nowhere`'],
    ['interface j {} interface i { use j.{t}; }', 'no type `t` in `j`'],
    ['world v { import x: interface { f: func(a: list<t>); } }', 'no type `t` in `x`'],
    ['interface i { type a = list<b>; record b { a: a } }', 'the type `a` is recursive'],
    ['interface i { enum e {} }', 'has no cases'],
    ['interface i { f: func(a: u8, a: u8); }', 'a parameter called `a`'],
    ['interface i { type t = u8; f: func(a: borrow<t>); }', '`borrow` takes a resource'],
    ['interface i { resource r; f: func() -> option<borrow<r>>; }', 'a result cannot hold'],
    ['interface i { resource r { f: func(); f: static func(); } }', 'already has a function called `f`'],
    ['interface i { resource r { f: func(a: t); } }', 'no type `t` in `i`'],
    ['world w { resource r { constructor() -> r; } }', 'a constructor returns a `result`'],
    ['world w { enum e { a } export f: func(a: map<e, u8>); }', "a map's key"],
    ['world w { @since(version = 1.11.0) export f: func(); }', "later than the package's 1.10.0"],
    ['package a:b@1.0.0-rc.1; @since(version = 1.0.0) interface i {}', 'later than'],
    ['package a:b@1.0.0-rc.9; @since(version = 1.0.0-rc.10) interface i {}', 'later than'],
    ['package a:b; @since(version = 1.0.0) interface i {}', 'to have a version'],
    ['@since(version = 1.0.0) @since(version = 1.0.0) interface i {}', 'only one `@since`'],
    ['@since(version = 1.0.0) @unstable(feature = x) interface i {}', 'both `@since` and `@unstable`'],
    ['@deprecated(version = 1.0.0) interface i {}', '`@deprecated` needs'],
    ['package a:b@01.0.0;', 'not a semantic version'],
    ['world w { type t = list<u8,>; }', 'cannot end in a comma'],
    ['world w { type t = result<>; }', 'is written `result`'],
    ['world v { import f: func(); } world w { include v with { f } }', 'needs `as`'],
    ['world v { import f: func(); } world w { include v with { f as g }; }', 'no `;` follows'],
    ['// \u202e\n', 'the character `\\u{202e}`'],
    ['/* \u0149 */', 'the character `\u0149`'],
  ])('is read with a warning: %j', async (text, reason) => {
    await expect(judge(text)).rejects.toThrow();
    expect(read(text)).toMatchObject({
      contract: { name: 'w' },
      diagnostics: [{ severity: 'warning', message: expect.stringContaining(reason), place: { line: 1 } }],
    });
  });
});

describe('valid WIT', () => {
  it.each([
    'world w { type t = u8; export t: func(); }',
    'interface i {} world v { import i; } world w { import i; export i; include v; }',
    'world v { type t = u8; } world w { type t = u8; include v with { t as u } }',
    `${CHAIN} world w { export i; import j; }`,
    `${CHAIN} world w { export i; export j; export k; }`,
    '@since(version = 1.9.0) @deprecated(version = 2.0.0) interface i {}',
    '@since(version = 1.10.0-rc.1) interface i {} package c:d@2.0.0 { @since(version = 2.0.0) interface j {} }',
    'interface i { resource r; type s = r; f: func(a: borrow<s>) -> own<r>; type t = tuple<u8,>; }',
  ])('gets no warning: %j', async (text) => {
    await judge(text);
    expect(read(text).diagnostics).toEqual([]);
  });

  const FILES = `interface files {
    resource file { size: func() -> u64; }
    record entry { file: file } type entries = list<entry>; type feed = stream<u8>;
    record point { x: u32 }
  }`;

  it.each([
    `${FILES} world w { use files.{point, entries}; export f: func(p: point); }`,
    'interface i { resource file; record point { x: u32 } } world w { import i; }',
  ])('may define a resource that the world does not need: %j', async (text) => {
    await judge(text);
    expect(read(text)).toMatchObject({ diagnostics: [], contract: { types: [{ name: 'point' }] } });
  });

  it.each([
    `${FILES} world w { use files.{entries}; export f: func() -> entries; }`,
    `${FILES} world w { import files; }`,
    'interface i { resource file; } world w { export i; }',
  ])('has one that it does need: %j', (text) => {
    expect(read(text)).toMatchObject({ diagnostics: [], contract: { resources: [{ name: 'file' }] } });
  });

  it('is told the ways round a function called `memory`, and they work', () => {
    const exported = 'export memory: func() -> u32;';
    expect(read(`world w { ${exported} }`).diagnostics[0].hint).toMatch(/exported interface.*include … with/);
    expect(read('world w { export x: interface { memory: func(); } }').diagnostics).toEqual([]);
    expect(
      read(`world v { ${exported} } world w { include v with { memory as recall } }`).diagnostics,
    ).toEqual([]);
  });
});
