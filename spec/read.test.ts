import { Buffer } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { formatDiagnostics } from './diagnostics.js';
import { readContract } from './read.js';
import { formatType } from './types.js';

const CLEAN = `name: lamp
version: "1.10"
doc: Café’s lamp – 5 €.
constants:
  LIMIT: { type: u32, value: 8 }
types:
  Color: { record: { r: u8, g: { type: u8, doc: Green. } } }
  Mode: { enum: [solid, pulse] }
imports:
  env:
    log:
      params: { text: string }
exports:
  paint:
    params: { colors: "map<string, tuple<Color, Mode>>" }
    result: result<_, string>
`;

function read(source) {
  const { contract, diagnostics, text } = readContract(source);
  if (!contract) throw new Error(formatDiagnostics(diagnostics, 'c.yaml', text));
  return contract;
}

const meaning = (source) =>
  JSON.stringify(read(source), (key, value) =>
    key === 'place' ? undefined : typeof value === 'bigint' ? `${value}` : value,
  );

const problemsOf = (source) =>
  readContract(source).diagnostics.map(
    ({ place, message, hint }) => `${place?.line}:${place?.column} ${message} (${hint})`,
  );

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');
const withTypes = (types) => `name: x\ntypes:\n${types}`;

describe('files as people save them', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)).buffer);

  it.each([
    ['a BOM', Buffer.from(`\ufeff${CLEAN}`)],
    ['UTF-16LE', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 without a mark', utf16(CLEAN)],
    ['UTF-32', utf32(`\ufeff${CLEAN}`)],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['document markers', `%YAML 1.1\n---\n${CLEAN}...\n---\n`],
    ['JSON', JSON.stringify(parse(CLEAN))],
    ['JSON with tabs and a schema', JSON.stringify({ $schema: 'x', gims: 1, ...parse(CLEAN) }, null, '\t')],
    ['unquoted commas and versions', CLEAN.replaceAll('"', '')],
    ['an anchor', CLEAN.replace('r: u8', 'r: &byte u8').replace('type: u8', 'type: *byte')],
    ['a merge key', CLEAN.replace('{ type: u32, value: 8 }', '{ value: 8, <<: { type: u32, value: 1 } }')],
    ['a whole number with a point', CLEAN.replace('value: 8', 'value: 8.0')],
  ])('reads %s like a clean file', (_, source) => {
    expect(meaning(source)).toBe(meaning(CLEAN));
    expect(problemsOf(source)).toEqual([]);
  });

  it('reads Windows-1252 with a warning', () => {
    const bytes = Buffer.from(CLEAN.replace('’', '\x92').replace('–', '\x96').replace('€', '\x80'), 'latin1');
    expect(meaning(bytes)).toBe(meaning(CLEAN));
    expect(problemsOf(bytes)).toEqual([expect.stringMatching(/^3:9 .*Windows-1252/)]);
  });

  it('rejoins types that YAML split, however many commas they hold', () => {
    const { types } = read(
      withTypes(
        '  R: { record: { a: &t tuple<u8, u8, map<s8, bytes>>, b: *t, c: { type: result<u8, u8>, doc: a < b } } }',
      ),
    );
    expect(types[0].fields.map(({ type }) => formatType(type))).toEqual([
      'tuple<u8, u8, map<i8, list<u8>>>',
      'tuple<u8, u8, map<i8, list<u8>>>',
      'result<u8, u8>',
    ]);
  });
});

describe('reading as typed', () => {
  it('takes any word as a name', () => {
    const names = ['on', 'off', 'null', 'true', 'constructor', 'prototype', 'toString', 'type', 'doc'];
    const { types } = read(
      withTypes(`  E: { enum: [${names}] }\n  R: { record: { ${names.map((name) => `${name}: u8`)} } }`),
    );
    expect(types[0].cases.map(({ name }) => name)).toEqual(names);
    expect(types[1].fields.map(({ name }) => name)).toEqual(names);
  });

  it.each([
    ['u64', '18446744073709551615', 2n ** 64n - 1n],
    ['s64', '-9223372036854775808', -(2n ** 63n)],
    ['u64', '"9007199254740993"', 9007199254740993n],
    ['i16', '-0x10', -16n],
    ['u32', '1_000', 1000n],
    ['f64', '-.inf', -Infinity],
    ['f64', 'Infinity', Infinity],
    ['f64', 'NaN', NaN],
    ['f32', '1e3', 1000],
    ['bool', 'false', false],
    ['char', '😀', '😀'],
    ['string', '1.10', '1.10'],
  ])('keeps the %s constant %s', (type, text, value) => {
    expect(read(`name: x\nconstants: { C: { type: ${type}, value: ${text} } }`).constants[0].value).toBe(
      value,
    );
  });

  it.each([
    ['string', 'null', /read as text/],
    ['u8', '017', /read as the decimal 17/],
  ])('warns of the %s constant %s, which YAML tools read otherwise', (type, text, warning) => {
    const source = `name: x\nconstants: { C: { type: ${type}, value: ${text} } }`;
    expect(text).toContain(`${read(source).constants[0].value}`);
    expect(problemsOf(source)).toEqual([expect.stringMatching(warning)]);
  });

  it("tells a module's link and doc from entries of those names", () => {
    const [first, second] = read(
      'name: x\nimports:\n  a: { link: "a b", doc: Text. }\n  b: { link: null, doc: {} }',
    ).imports;
    expect(first).toMatchObject({ link: 'a b', doc: 'Text.', entries: [] });
    expect(second).toMatchObject({ link: 'b', entries: [{ name: 'link' }, { name: 'doc' }] });
  });

  it('keeps a type apart from the built-in one of its name', () => {
    const source = withTypes(
      '  string: { enum: [a] }\n  list: u8\n  T: tuple<string, String, list, list<list>>',
    );
    expect(read(source).types[2].target.items.map(({ kind }) => kind)).toEqual([
      'string',
      'enum',
      'alias',
      'list',
    ]);
    expect(problemsOf(source)).toEqual([expect.stringMatching(/^3:3 .*built-in.*write `String`/)]);
  });
});

describe('a mistake gives one problem, with its cause and place', () => {
  it.each([
    ['', /^1:1 the contract is empty/],
    ['doc: x', /^1:1 .*needs the key `name`/],
    ['nmae: x', /^1:1 unknown key `nmae`.*did you mean `name`/],
    ['{"name": null}', /^1:10 expected a name/],
    ['name: ../x', /^1:7 `..\/x` is not a valid name/],
    ['name: x\ngims: 2', /^2:7 `gims` must be `1`/],
    ['name: x\nname: y', /^2:1 duplicate key `name`.*line 1/],
    ['name: x\nexports:\n\tf:', /^3:1 .*indented with a tab/],
    ['name: x\n\tdoc: y', /^2:1 .*indented with a tab/],
    ['name:\u00a0x\ndoc: y', /^1:6 .*non-breaking/],
    ['// about\n{\n"name": "x"\n}', /^1:1 .*`\/\/`/],
    ['name: x\ndoc: Note: this', /^2:6 invalid YAML.*needs quotes/],
    ['name: x\n---\nname: y', /^3:1 a second YAML document/],
    ['name: *x', /^1:7 .*no anchor/],
    ['name: x\ntypes: &t { A: *t }', /^2:16 .*inside the value/],
    [Buffer.from('\0asm\x01\0\0\0'), /WebAssembly module, not a contract/],
    [Buffer.from([0xff, 0xfe, 0x61, 0x00, 0x62]), /encoding is damaged/],
    [Buffer.concat([Buffer.from('name: x\ndoc: éé'), Buffer.of(0xe9)]), /^2:8 .*UTF-8 elsewhere/],
    [withTypes('  A: { enum: a }'), /^3:14 `enum` must be a list/],
    [withTypes('  A: option<strng>'), /^3:13 unknown type `strng`.*did you mean `string`/],
    [withTypes('  A: double'), /^3:6 .*did you mean `f64`/],
    [withTypes('  A: map<u8>'), /^3:6 `map` cannot take one type/],
    [withTypes('  A: { record: { a: list<u8, b: u8 } }'), /^3:28 expected `,` or `>`/],
    [withTypes('  A: { record: { a:u8 } }'), /^3:18 .*a colon needs a plain space/],
    [withTypes('  A: { enum: [a], flags: [b] }'), /both `enum` and `flags`/],
    [withTypes('  A: { enum: { a: 1 } }'), /^3:19 .*cannot be given a value/],
    [withTypes('  A: { enum: { a: Steady, bright } }'), /^3:27 .*the rest of a doc/],
    ['%YAML 1.1\n---\nname: !!pairs [a]', /^3:7 invalid YAML/],
    [withTypes('  A: { enum: [a, a] }'), /^3:18 duplicate name `a`/],
    [withTypes('  A: { record: { a_b: u8, aB: u8 } }'), /^3:27 `aB` and `a_b` \(line 3\) become one name/],
    [withTypes('  A: { flags: [a_1, a1] }'), /`a1` and `a_1`/],
    [withTypes('  A: list<B>\n  B: { variant: { a: A } }'), /^3:3 .*recursive \(A → B → A\)/],
    [`${withTypes('  A: A')}\nconstants: { C: { type: A, value: 1 } }`, /recursive \(A → A\)/],
    ...['record: {}', 'enum: []', 'flags: []', 'variant: null'].map((body) => [
      withTypes(`  A: { ${body} }`),
      /at least one.*no empty types/,
    ]),
    [withTypes('  A: tuple<>'), /at least one.*no empty types/],
    [withTypes('  K: { record: { a: u8 } }\n  A: map<K, u8>'), /^4:3 .*by identity/],
    [withTypes('  A: map<f64, u8>'), /NaN/],
    ['name: x\nconstants: { C: { type: i8, value: 128 } }', /^2:36 .*from -128 to 127/],
    ['name: x\nconstants: { C: { type: u8, value: 1.5 } }', /whole number/],
    ['name: x\nconstants: { C: { type: f32, value: 1e39 } }', /within its range/],
    ['name: x\nconstants: { C: { type: char, value: ab } }', /one Unicode character/],
    ['name: x\nconstants: { C: { type: bytes, value: 1 } }', /cannot be of kind `list`/],
    ['name: x\nimports: { log: { params: { a: u8 } } }', /`log` is an import module/],
    ['name: x\nimports: { env: { f: { optional: true } } }', /only an export can be optional/],
    ['name: x\nimports: { a: { link: b }, b: {} }', /both `b` in the .wasm file/],
    ['name: x\nexports: { a: { link: b }, b: {} }', /both `b` in the .wasm file/],
    ['name: x\nexports: { a: { link: "\\ud800" } }', /not Unicode text/],
    ['name: x\nexports: { a: { constructor: 1 } }', /unknown key `constructor`/],
    ['name: x\nexports: { a: { returns: u8 } }', /did you mean `result`/],
    ['name: x\nexports: { a: { global: u8 } }', /`global` must be `i32`/],
    ['name: x\nexports: { a: { memory: { min: 2, max: 1 } } }', /`max` is less than `min`/],
    ['name: x\nexports: { a: { memory: { min: 65537 } } }', /from 0 to 65536/],
    ...['memory', 'cabi_realloc', '_initialize', 'cabi_post_f', 'gims_shapes_0'].map((link) => [
      `name: x\nexports: { f: {}, g: { link: ${link} } }`,
      /^2:19 a guest exports/,
    ]),
  ])('%j', (source, pattern) => {
    expect(problemsOf(source)).toEqual([expect.stringMatching(pattern)]);
    expect(readContract(source).contract).toBeUndefined();
  });
});

describe('limits', () => {
  const chain = (length) =>
    withTypes(repeat(length - 2, (n) => `  T${n}: T${n + 1}\n`) + `  T${length - 2}: u8`);
  const nested = (depth) => withTypes(`  T: ${'list<'.repeat(depth - 2)}u8${'>'.repeat(depth - 2)}`);
  const doubling = (count) =>
    withTypes(`  T0: u8\n${repeat(count, (n) => `  T${n + 1}: { record: { a: T${n}, b: T${n} } }\n`)}`);
  const flags = (count) => withTypes(`  F: { flags: [${repeat(count, (n) => `f${n},`)}] }`);
  const params = (count) => `name: x\nexports: { f: { params: { ${repeat(count, (n) => `p${n}: u8,`)} } } }`;

  it.each([
    ['file size', (size) => 'name: x #'.padEnd(size), 4 << 20, /limit of 4 MiB/],
    ['name length', (length) => `name: ${'a'.repeat(length)}`, 200, /at most 200 characters/],
    ['depth through aliases', chain, 100, /limit of 100 levels/],
    ['depth in one type', nested, 100, /limit of 100 levels/],
    ['type size', doubling, 20, /2097152 bytes, more than the limit of 1 MiB/],
    ['flags', flags, 32, /at most 32/],
    ['parameters', params, 1000, /limit of 1000/],
  ])('%s is exact', (_, make, limit, pattern) => {
    expect(problemsOf(make(limit))).toEqual([]);
    expect(problemsOf(make(limit + 1))).toEqual([expect.stringMatching(pattern)]);
  });

  it.each([
    ['a long chain of aliases', chain(15_000), /limit of 100 levels/],
    ['a deep type', nested(100_000), /limit of 100 levels/],
    ['records that double', doubling(40), /limit of 1 MiB/],
    ['deep YAML', `a: ${'['.repeat(9e5)}`, /limit of 32 levels/],
    ['a flood of brackets', ']'.repeat(9e5), /invalid YAML/],
    ['a flood of words', `a: [${'a,'.repeat(2e6)}]`, /limit of 1000000 YAML tokens/],
    [
      'aliases that double',
      `a0: &a0 x\n${repeat(60, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`)}`,
      /aliases expand/,
    ],
  ])('refuses %s with one problem', (_, source, pattern) => {
    expect(problemsOf(source)).toEqual([expect.stringMatching(pattern)]);
  });

  it('stops after 1000 problems, and says so', () => {
    const diagnostics = problemsOf(withTypes(repeat(1500, (n) => `  T${n}: nope\n`)));
    expect(diagnostics).toHaveLength(1001);
    expect(diagnostics[1000]).toMatch(/stopped after 1000 problems/);
  });
});

it('answers any damaged contract with a model or a placed error, fit for a terminal', () => {
  const piece = fc.constantFrom(
    ...'{}[]<>,:-?&*!|#"\'\n\t \x1b\u202e',
    '',
    'null',
    '<<: ',
    '&a ',
    '*a',
    '!!set ',
    '!!binary ',
    '!!omap ',
    '!!pairs ',
    '---\n',
  );
  const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(12), piece), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(edits, (list) => {
      const source = list.reduce(
        (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
        CLEAN,
      );
      const { contract, diagnostics, text } = readContract(source);
      expect(contract === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      expect(diagnostics.every(({ place }) => place.line >= 1 && place.column >= 1)).toBe(true);
      expect(formatDiagnostics(diagnostics, 'c.yaml', text)).not.toMatch(
        /undefined|Invalid type|(?!\n)[\p{Cc}\p{Cf}]/u,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});
