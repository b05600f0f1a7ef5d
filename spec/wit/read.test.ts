import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatType } from '../types.js';
import { readWit, readWitFolder } from './read.js';

function read(text: string, world?: string) {
  const { contract, diagnostics } = readWit(text, { world });
  expect(diagnostics).toEqual([]);
  return contract!;
}

/** The body starts on line 2. */
const inPackage = (body: string) => `package my:pkg@1.2.3;\n${body}`;

const problemsOf = (text: string, world?: string) =>
  readWit(text, { world }).diagnostics.map(
    ({ place, message, hint }) =>
      `${place ? `${place.line}:${place.column} ` : ''}${message}${hint ? ` (${hint})` : ''}`,
  );

function outline(text: string, world?: string) {
  const { imports, exports } = read(text, world);
  return [
    ...imports.flatMap((module) =>
      module.entries.map((entry) => `import ${module.name}.${entry.name} = ${module.link} ${entry.link}`),
    ),
    ...exports.map(({ group, name, link }) => `export ${group ? `${group.name}.` : ''}${name} = ${link}`),
  ];
}

describe('a world', () => {
  it('links every kind of item as wit-bindgen does', () => {
    const text = inPackage(`
      interface log { write: func(); }
      world plugin {
        import log;
        import spare: log;
        import clock: interface { now: func(); }
        import beep: func();
        export log;
        export hooks: interface { start: func(); }
        export run: func();
      }`);
    expect(read(text)).toMatchObject({ name: 'plugin', version: '1.2.3' });
    expect(outline(text)).toEqual([
      'import log.write = my:pkg/log@1.2.3 write',
      'import spare.write = spare write',
      'import clock.now = clock now',
      'import root.beep = $root beep',
      'export run = run',
      'export log.write = my:pkg/log@1.2.3#write',
      'export hooks.start = hooks#start',
    ]);
  });

  it('imports an interface that lends a type, unless an export borrows from an export', () => {
    const interfaces = `
      interface base { type id = u32; make: func() -> id; }
      interface user { use base.{id as key}; get: func(id: key); }`;
    expect(outline(inPackage(`${interfaces} world w { export user; }`))).toEqual([
      'import base.make = my:pkg/base@1.2.3 make',
      'export user.get = my:pkg/user@1.2.3#get',
    ]);
    expect(read(inPackage(`${interfaces} world w { export user; export base; }`)).imports).toEqual([]);
  });

  it('takes in the worlds that it includes, renamed', () => {
    const text = inPackage(`
      use other:lib/log as logging;
      world base { import logging; export run: func(); }
      world all { include base with { run as first } include base; }
      package other:lib { interface log { write: func(); } }`);
    expect(outline(text, 'all')).toEqual([
      'import log.write = other:lib/log write',
      'export first = first',
      'export run = run',
    ]);
  });

  it('is chosen by its short or full name', () => {
    const text = inPackage('world a {} world b {} package other:lib@2.0.0 { world c {} }');
    const names = ['b', 'my:pkg/a', 'my:pkg/b@1.2.3', 'other:lib/c'].map((world) => read(text, world).name);
    expect(names).toEqual(['b', 'a', 'b', 'c']);
    expect(problemsOf(text)).toEqual(['2:18 there is more than one world (choose with --world: a, b)']);
    expect(problemsOf(text, 'c')).toEqual([
      'package `my:pkg@1.2.3` has no world `c` (choose with --world: a, b, other:lib/c@2.0.0)',
    ]);
  });

  it('leaves out what is unstable, and ignores what it does not reach', () => {
    const text = inPackage(`
      interface unused { resource file { constructor(); read: async func() -> stream<u8>; } }
      world w {
        @unstable(feature = fancy) export later: func() -> future;
        @since(version = 1.0.0) @external-id("a\\"b") export now: func();
      }`);
    expect(outline(text)).toEqual(['export now = now']);
  });

  it('keeps doc comments and no others', () => {
    const contract = read(
      inPackage(`
      /// First.
      ///
      ///   Indented.
      // Private. /* Not a block.
      world w {
        /* Private /* and nested. */ */
        /**
         * A block.
         */
        record r { /// A field.
          a: u8 }
        /// Old.
        @since(version = 1.0.0) @deprecated(version = 1.1.0)
        export f: func();
      }`),
    );
    expect(contract).toMatchObject({
      doc: 'First.\n\n  Indented.',
      types: [{ doc: 'A block.', fields: [{ doc: 'A field.' }] }],
      exports: [{ doc: 'Old.\n\nDeprecated since 1.1.0.' }],
    });
  });
});

describe('types', () => {
  it.each([
    ['tuple<s8, s16, s32, s64, bool, char, string,>', 'tuple<i8, i16, i32, i64, bool, char, string>'],
    ['map<u8, list<option<f32>>>', 'map<u8, list<option<f32>>>'],
    ['result', 'result'],
    ['result<u8>', 'result<u8>'],
    ['result<_,u8>', 'result<_, u8>'],
    ['result<u16, f64>', 'result<u16, f64>'],
  ])('reads %s', (written, expected) => {
    const [alias] = read(inPackage(`world w { type t = ${written}; }`)).types;
    expect(formatType(alias.target)).toBe(expected);
  });

  it('lengthens clashing names, whatever their order', () => {
    const part = (version: string) =>
      `package a:b@${version} { interface io { enum error { x } f: func(); } }`;
    for (const versions of [
      ['1.0.0', '2.0.0'],
      ['2.0.0', '1.0.0'],
    ]) {
      const { types, imports } = read(
        inPackage(`
        interface disk { enum error { y } type %string = u8; type size = u32; }
        world w { import disk; ${versions.map((version) => `import a:b/io@${version};`).join('')} }
        ${versions.map(part).join('')}`),
      );
      const suffixes = versions.map((version) => `v${version.replaceAll('.', 'x')}`);
      expect(imports.map(({ name }) => name)).toEqual(suffixes.map((suffix) => `a-b-io-${suffix}`));
      expect(types.map(({ name }) => name)).toEqual([
        'disk-error',
        'disk-string',
        'size',
        ...suffixes.map((suffix) => `a-b-io-error-${suffix}`),
      ]);
    }
  });

  it('numbers the names that nothing else tells apart', () => {
    const inline = 'x: interface { type t = u8; f: func(); }';
    const { types } = read(inPackage(`world w { import ${inline} export ${inline} }`));
    expect(types.map(({ name }) => name)).toEqual(['t1', 't2']);
  });
});

describe('a bad file', () => {
  it('has every unsupported feature refused by name and line', () => {
    const text = inPackage(`world w {
resource file { read: async func() -> stream<u8>; }
export a: async func(f: borrow<file>, g: file);
export b: func(s: stream<u8>) -> future;
export c: func(e: error-context) -> list<u8, 4>;
}`);
    expect(problemsOf(text)).toEqual([
      '3:39 gims does not support `stream` types',
      '5:19 gims does not support `stream` types',
      '5:34 gims does not support `future` types',
      '6:19 gims does not support `error-context` types',
      '6:37 gims does not support fixed-length lists',
    ]);
  });

  it.each([
    ['world w { export f: func() }', '2:28 expected `;`, found `}`'],
    ['world w { export f: func(a: u8 b: u8); }', '2:32 expected `,` or `)`, found `b`'],
    [
      'world w {',
      '2:10 expected `import`, `export`, `include`, `use`, a type definition or `}`, found the end',
    ],
    [
      'interface i { list: func(); }',
      '2:15 expected a name, found `list` (`list` is a keyword: write `%list`)',
    ],
    ['interface i { type: func(); }', '2:15 expected a name, found `type` (`type` is a keyword'],
    ['world w { export set_led: func(); }', '2:18 `set_led` is not a WIT name'],
    ['world w { export setLed: func(); }', '2:18 `setLed` is not a WIT name'],
    ['world w { \x1b }', '2:11 unexpected character `\\u{1b}`'],
    ['/* /* */ world w {}', '2:1 this comment is never closed'],
    ['@cool(x) world w {}', '2:2 unknown annotation `@cool`'],
    ['world w { import a:b/c@1.0; }', '2:24 expected a version such as 1.0.0, found `1`'],
    ['world w { type t = map<u8>; }', '2:20 `map` takes 2 types'],
    ['world w { type t = strng; }', '2:20 unknown type `strng` in `w` (did you mean `string`?)'],
    ['world w { type t = i32; }', '2:20 unknown type `i32` in `w` (WIT spells it `s32`)'],
    ['world w { type t = u8; type u = own<t>; }', '2:33 `own` takes a resource'],
    ['world w { record a { b: list<a> } }', '2:30 the type `a` is recursive'],
    ['interface a { use b.{t}; } interface b { use a.{t}; } world w { import a; }', 'is recursive'],
    ['world w { record a {} }', '2:18 the record `a` needs at least one field'],
    ['world w { type a = u8; enum a { x } }', '2:29 duplicate name `a`'],
    ['world w { export f: func(); export f: func(); }', '2:36 duplicate name `f`'],
    ['interface logs {} world w { import log; }', '2:36 package `my:pkg@1.2.3` has no interface `log` (did'],
    ['world w { import wasi:io/poll@0.2.0; }', '2:18 unknown package `wasi:io@0.2.0` (put it under deps/'],
    ['world w { include w; }', '2:19 world `w` includes itself'],
    ['world w { include a:b/v with { f as g } } package a:b { world v {} }', '2:32 world `v` has no `f`'],
    ['interface i {}', 'package `my:pkg@1.2.3` has no world (a contract is a world'],
  ])('%j', (body, expected) => {
    expect(problemsOf(inPackage(body))).toEqual([expect.stringContaining(expected)]);
  });

  it('needs a package', () => {
    expect(problemsOf('')).toEqual([expect.stringContaining('1:1 the package has no name')]);
  });

  const lines = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');

  it.each([
    ['nested types', `world w { type t = ${'list<'.repeat(100_000)} }`, '100 levels'],
    ['chained types', `world w { ${lines(50_000, (i) => `type t${i} = t${i + 1};`)} }`, '100 levels'],
    [
      'chained includes',
      `world w { include w0; } ${lines(20_000, (i) => `world w${i} { include w${i + 1}; }`)}`,
      '100 levels',
    ],
    [
      'doubling includes',
      `world w { include w0; } world w60 {} ${lines(60, (i) => `world w${i} { include w${i + 1}; include w${i + 1}; }`)}`,
      '100000 items',
    ],
    [
      'doubling types',
      `world w { type t60 = u8; ${lines(60, (i) => `type t${i} = tuple<t${i + 1}, t${i + 1}>;`)} }`,
      '1 MiB',
    ],
    [
      'resources under many labels',
      `interface i { ${lines(1000, (i) => `resource r${i};`)} } world w { ${lines(1000, (i) => `import l${i}: i;`)} }`,
      '100000 items',
    ],
    [
      'methods under many labels',
      `interface i { resource r { ${lines(1000, (i) => `m${i}: func(${'a'.repeat(99)}: u8);`)} } } world w { ${lines(1000, (i) => `import l${i}: i;`)} }`,
      '4 MiB',
    ],
    ['a long name', `world ${'w'.repeat(1_000_000)} {}`, '200 characters'],
    ['a large file', ' '.repeat(5_000_000), '4 MiB'],
  ])('is stopped by the limit on %s', (_, body, limit) => {
    expect(problemsOf(inPackage(body), 'w')).toEqual([expect.stringContaining(`limit of ${limit}`)]);
  });

  it('never makes the reader throw', () => {
    const tokens = inPackage(`
      use a:b/c@1.0.0 as d;
      interface i { use d.{t as u}; resource r { constructor(p: v) -> result<r>; m: func(o: borrow<r>); s: static func() -> r; } variant v { a(result<_, u>), b } flags f { x } g: func(p: v) -> f; }
      world w { import i; export e: interface { h: func(); } include a:b/z@1.0.0 with { y as k } }
      package a:b@1.0.0 { interface c { record t { m: map<u8, string> } } world z { export y: func(); } }`)
      .split(/(?<=[\s{}<>(),;])/)
      .filter((token) => token.trim());
    expect(outline(tokens.join(' '))).toHaveLength(6);
    const edit = fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom('', ...tokens));
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const { contract, diagnostics } = readWit(
          Object.assign([...tokens], Object.fromEntries(edits)).join(' '),
        );
        expect(contract === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});

it('names the file of each problem in a folder', () => {
  const file = (name: string, content: string) => ({ file: name, content });
  const { diagnostics } = readWitFolder({
    root: [file('a.wit', 'package my:pkg;'), file('b.wit', 'world w { import x:y/z; }')],
    dependencies: [[file('deps/y.wit', 'package x:y;\ninterface z { f: func() -> future; }')]],
  });
  expect(diagnostics).toMatchObject([{ place: { line: 2, source: { file: 'deps/y.wit' } } }]);
});
