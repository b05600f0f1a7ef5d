// What `gims diff` says is checked: by real guests for one side, and by the TypeScript compiler for the other.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { compareContracts } from '../../spec/compatibility/index.js';
import { readContract } from '../../spec/read.js';
import { readWit } from '../../spec/wit/read.js';
import { gims, gimsGen, scratch } from '../../test/support/project.js';
import { checkModules } from '../check/index.js';
import { generate } from '../generate/index.js';

const OLD = `name: lamp
version: 1.0.0
constants:
  LIMIT: { type: u32, value: 8 }
types:
  Color: { record: { r: u8, g: u8 } }
  Mode: { enum: [solid, pulse] }
  Level: { enum: [low, high] }
  Status: { record: { lit: bool, hours: u32 } }
imports:
  env:
    log: { params: { text: string, level: Level } }
    now: { result: f64 }
exports:
  paint: { params: { color: Color, mode: Mode } }
  move_to: { params: { x: i32, y: i32 } }
  status: { result: Status }
  describe: { result: u32, optional: true }
  heap: { memory: { min: 1, max: 4 } }
  count: { global: i32, mutable: true }
`;

/** Leans on every part of the old bindings, as hard as ordinary code would. */
const HOST = `import { load, LIMIT, type Color, type Level } from './lamp/index.js';
const prefixes: Record<Level, string> = { low: '', high: '!' };
const { exports } = await load('lamp.wasm', {
  env: { log: (text, level) => void (prefixes[level] + text.trim()), now: () => 1.5 },
});
const color: Color = { r: LIMIT, g: 2 };
exports.paint(color, 'solid');
exports.paint({ r: 1, g: 2 }, 'pulse');
exports.moveTo(1, 2);
export const read: [boolean, number, number | undefined, ArrayBufferLike] = [
  exports.status().lit, exports.status().hours, exports.describe?.(), exports.heap.buffer,
];
exports.count.value = 1;
`;

// `unseen`: guests load, and misbehave.
const CHANGES = [
  ['a doc', 'status: {', 'status: { doc: Now.,', 'safe', /documentation changed/],
  ['the version', '1.0.0', '1.1.0', 'safe', /^version: changed from `1.0.0` to `1.1.0`$/],
  ['the major version', '1.0.0', '2.0.0', 'safe', /built from the WIT form/],
  ['a new optional export', 'exports:', 'exports:\n  more: { optional: true }', 'safe', /added an optional/],
  ['a new required export', 'exports:', 'exports:\n  more:', 'guests', /^exports.more: added a required/],
  ['a removed export', /.*move_to.*\n/, '', 'host', /^exports.move_to: removed/],
  ['an export made required', ', optional: true', '', 'guests', /became required/],
  ['an export made optional', 'result: Status', 'result: Status, optional: true', 'host', /became optional/],
  ['a renamed export', 'status: {', 'state: {', 'guests host', /removed a required/],
  ['a renamed export that keeps its link', 'status: {', 'state: { link: status,', 'host', /renamed from/],
  ['a respelled export', 'move_to', 'moveTo', 'guests', /name in the .wasm file changed/],
  ['a new import', '  env:', '  env:\n    more:', 'host', /^imports.env.more: added/],
  ['a removed import', /.*now.*\n/, '', 'guests host', /^imports.env.now: removed/],
  ['a relinked module', '  env:', '  env:\n    link: host', 'guests', /`env.log` to `host.log`/],
  ['a renamed parameter', 'x: i32', 'column: i32', 'safe', /renamed the parameter `x` to `column`/],
  ['swapped parameters', 'x: i32, y: i32', 'y: i32, x: i32', 'guests unseen', /reordered the parameters/],
  ['a new parameter of an export', 'y: i32', 'y: i32, z: i32', 'guests host', /added the parameter `z`/],
  ['a new parameter of an import', 'level: Level', 'level: Level, at: u8', 'guests', /added the parameter/],
  ['a parameter of another sign', 'x: i32', 'x: u32', 'guests', /`x` changed from `i32` to `u32`/],
  ['a wider parameter', 'x: i32', 'x: i64', 'guests', /`i32` to `i64`/],
  ['a wider result', 'hours: u32', 'hours: u64', 'guests host', /`hours` changed from `u32` to `u64`/],
  ['a new result', 'y: i32 }', 'y: i32 }, result: bool', 'guests', /from nothing to `bool`/],
  ['a reordered record', 'r: u8, g: u8', 'g: u8, r: u8', 'guests', /fields\nexports.paint: uses `Color`/],
  ['a renamed field', 'g: u8', 'green: u8', 'guests host', /renamed the field `g` to `green`/],
  ['a new field that the host gives', 'g: u8', 'g: u8, b: u8', 'guests host', /added the field `b`/],
  ['a new optional field', 'g: u8', 'g: u8, b: option<u8>', 'guests host', /added the field `b`/],
  ['a wider field', 'g: u8', 'g: u64', 'guests host', /`u8` to `u64`/],
  ['a field made optional', 'g: u8', 'g: option<u8>', 'guests', /`u8` to `option<u8>`/],
  ['a new field that the host gets', 'hours: u32', 'hours: u32, hot: bool', 'guests', /added the field/],
  ['a new case that the host gives', 'pulse', 'pulse, fade', 'guests', /added the case `fade`/],
  ['a new case that the host gets', 'high', 'high, top', 'guests host', /added the case `top`/],
  ['a renamed type', /Color/g, 'Tint', 'host', /^types.Tint: added/],
  ['an alias in place of a type', /(types:)([^]*)x: i32/, '$1\n  X: i32$2x: X', 'safe', /`i32` to `X`/],
  ["a constant's value", 'value: 8', 'value: 9', 'guests unseen', /keep the old value/],
  ["a constant's type", 'type: u32', 'type: u64', 'host', /`u32` to `u64`/],
  ['a removed constant', /.*LIMIT.*\n/, '', 'host', /removed a constant/],
  ['a looser memory', 'max: 4', 'max: 8', 'safe', /1\.\.4 to 1\.\.8/],
  ['a stricter memory', 'min: 1', 'min: 2', 'guests', /1\.\.4 to 2\.\.4/],
  ['a frozen global', ', mutable: true', '', 'guests host', /became immutable/],
  ['a fingerprint turned off', 'status: {', 'status: { fingerprint: false,', 'safe', /turned off/],
];

const WITH_RESOURCES = `name: lamp
imports:
  kv:
    Bucket:
      resource:
        constructor: { params: { name: string } }
        methods:
          get: { params: { key: u32 }, result: u32 }
        statics:
          count: { result: u32 }
    Token: { resource: {} }
exports:
  Parser:
    resource:
      constructor: {}
      methods:
        feed: { params: { text: string } }
  Cursor: { resource: {} }
  index: { params: { from: borrow<Bucket> }, result: Bucket }
  seek: { params: { at: borrow<Cursor> } }
`;

const HOST_WITH_RESOURCES = `import { load, type Token } from './lamp/index.js';
class Bucket {
  static count = () => 0;
  constructor(readonly name: string) {}
  get = (key: number) => key;
}
const { exports } = await load('lamp.wasm', { kv: { Bucket } });
export const read: [number, Token] = [exports.index(new Bucket('a')).get(1), {}];
new exports.Parser().feed('text');
export const seek = (at: unknown) => at instanceof exports.Cursor && exports.seek(at);
`;

const above = (line: string, added: string) => [line, `${added}\n${line}`];

const RESOURCE_CHANGES = [
  ["a resource's doc", 'Token: {', 'Token: { doc: New.,', 'safe', /^imports.kv.Token: the documentation/],
  [
    'a host resource with only methods',
    ...above('  kv:', '  fs: { File: { resource: { methods: { size: } } } }'),
    'safe',
    /^imports.fs.File: added a resource of the host's$/,
  ],
  [
    'a host resource with a constructor',
    ...above('    Token', '    File: { resource: { constructor: } }'),
    'host',
    /^imports.kv.File: added[^\n]*$/,
  ],
  [
    'a guest resource with no members',
    ...above('  Cursor', '  Mark: { resource: {} }'),
    'safe',
    /^exports.Mark: added a resource of the guest's$/,
  ],
  [
    'a guest resource with a method',
    ...above('  Cursor', '  Mark: { resource: { methods: { at: } } }'),
    'guests',
    /^exports.Mark: added[^\n]*$/,
  ],
  ['a removed host resource', /.*Token.*\n/, '', 'guests host', /^imports.kv.Token: removed a resource/],
  [
    'a removed guest resource',
    / {2}Parser:[^]*?(?= {2}Cursor)/,
    '',
    'guests host',
    /^exports.Parser: removed[^\n]*$/,
  ],
  ['a renamed resource', 'Token', 'Ticket', 'guests host', /Ticket: added.*\n.*Token: removed/],
  ['a respelled resource', 'Token', 'token', 'safe', /^imports.kv.token: renamed from `imports.kv.Token`$/],
  ['a relinked module', '  kv:', '  kv:\n    link: store', 'guests', /`kv.token` to `store.token`/],
  [
    'a resource in another module',
    /( {4}Bucket:[^]*)( {4}Token.*\n)/,
    '$2  db:\n$1',
    'guests host',
    /imports.db.Bucket: moved from `imports.kv.Bucket`\n/,
  ],
  [
    'another implementer',
    /(exports:[^]*) {2}(Cursor.*\n)/,
    '    $2$1',
    'guests host',
    /`exports.Cursor`, so the host now implements it\nexports.seek: uses `borrow<Cursor>`, which changed$/,
  ],
  [
    'a new host method',
    ...above('          get', '          put:'),
    'host',
    /^imports.kv.Bucket.put: added an imported method$/,
  ],
  [
    'a new host static',
    ...above('          count', '          open:'),
    'host',
    /added an imported static function$/,
  ],
  ['a removed host method', /.*get:.*\n/, '', 'guests host', /Bucket.get: removed an imported method$/],
  [
    'a new parameter of a host method',
    'key: u32',
    'key: u32, at: u8',
    'guests host',
    /added the parameter `at`$/,
  ],
  [
    'a new guest method',
    ...above('        feed', '        reset:'),
    'guests',
    /^exports.Parser.reset: added a required method$/,
  ],
  ['a removed guest method', /.*feed.*\n/, '', 'host', /removed a required method$/],
  [
    'a removed guest constructor',
    'constructor: {}',
    '',
    'host',
    /Parser.constructor: removed a required constructor$/,
  ],
  [
    'a method made static',
    '      methods:\n        feed',
    '      statics:\n        feed',
    'guests host',
    /added a required static function\n.*removed a required method$/,
  ],
  [
    'a constructor that may fail',
    'constructor: {}',
    'constructor: { result: result<Parser> }',
    'guests host',
    /from `Parser` to `result<Parser>`/,
  ],
  [
    'a borrow made owned',
    'borrow<Bucket>',
    'Bucket',
    'guests',
    /`from` changed from `borrow<Bucket>` to `Bucket`$/,
  ],
  [
    'a handle to another resource',
    'result: Bucket',
    'result: Token',
    'guests host',
    /from `Bucket` to `Token`$/,
  ],
];

const compare = (before, after) =>
  compareContracts(readContract(before).contract, readContract(after).contract);

describe.each([
  ['entries and types', OLD, HOST, CHANGES],
  ['resources', WITH_RESOURCES, HOST_WITH_RESOURCES, RESOURCE_CHANGES],
])('what a change to %s breaks', (_, old, host, edits) => {
  const cases = edits.map(([name, from, to, breaks, says], index) => ({
    name,
    text: old.replace(from, to),
    breaks,
    says,
    index,
  }));
  const folder = scratch({ 'old.yaml': old });
  const guests = [join(folder, 'lamp/guest/wat/guest.wat'), join(folder, 'least.wat')];
  let program;

  beforeAll(async () => {
    expect(gimsGen(['old.yaml', '-o', '.', '--guest', 'wat'], { cwd: folder }).status).toBe(0);
    writeFileSync(guests[1], readFileSync(guests[0], 'utf8').replace('(export "describe")', ''));
    const hosts = [];
    for (const { text, index } of cases) {
      const out = join(folder, `${index}`);
      writeFileSync(`${out}.yaml`, text);
      await generate(`${out}.yaml`, { out, guests: [] });
      hosts.push(join(out, 'host.ts'));
      writeFileSync(hosts[index], host);
    }
    const options = {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ESNext,
      types: [],
    };
    program = ts.createProgram(hosts, options);
  });

  it.each(cases)('$name: $breaks', async ({ text, breaks, says, index }) => {
    const { guestsWork, hostCompiles, changes } = compare(old, text);
    expect(changes.map(({ path, message }) => `${path}: ${message}`).join('\n')).toMatch(says);
    expect([guestsWork, hostCompiles]).toEqual([!breaks.includes('guests'), !breaks.includes('host')]);

    const { ok } = await checkModules(readContract(text).contract, guests);
    expect(ok).toBe(guestsWork || breaks.includes('unseen'));
    const errors = program.getSemanticDiagnostics(program.getSourceFile(join(folder, `${index}/host.ts`)));
    expect(
      errors.length === 0,
      errors.map((each) => ts.flattenDiagnosticMessageText(each.messageText, '')).join(),
    ).toBe(hostCompiles);
  });
});

describe('comparing', () => {
  it('judges types that share their parts once each', () => {
    const doubling = Array.from(
      { length: 40 },
      (_, n) => `  T${n + 1}: { record: { a: list<T${n}>, b: list<T${n}> } }`,
    );
    const text = (leaf) =>
      `name: x\ntypes:\n  T0: ${leaf}\n${doubling.join('\n')}\nexports: { f: { result: T40 } }`;
    expect(compare(text('u8'), text('u16')).changes.map(({ path }) => path)).toEqual([
      'types.T0',
      'exports.f',
    ]);
  });

  const FILES = `package a:b@1.0.0;
    interface files { resource file { size: func() -> u64; } }
    interface more { resource file; }
    world w { import files; export files; }`;

  it.each([
    ['1.0.0', '1.1.0', 'safe', /^version: [^\n]*$/],
    ['1.0.0', '2.0.0', 'guests', /exports.files.file: its name in the .wasm file changed/],
    ['import files;', 'import files; import more;', 'host', /host changed from `File` to `FilesFile`/],
    ['export files;', '', 'guests host', /^exports.files.file: removed a resource of the guest's$/],
  ])("follows WIT's resources from %s to %s", (from, to, breaks, says) => {
    const [old, now] = [FILES, FILES.replace(from, to)].map((text) => readWit(text).contract);
    const { guestsWork, hostCompiles, changes } = compareContracts(old, now);
    expect(changes.map(({ path, message }) => `${path}: ${message}`).join('\n')).toMatch(says);
    expect([guestsWork, hostCompiles]).toEqual([!breaks.includes('guests'), !breaks.includes('host')]);
  });
});

describe('the command', () => {
  const wit = (version, fields) =>
    `package a:b@${version};\ninterface api { record p { ${fields} } f: func(p: p); }\nworld w { export api; }\nworld other {}`;
  const cwd = scratch({
    'old.yaml': OLD,
    'new.yaml': OLD.replace('r: u8, g: u8', 'g: u8, r: u8').replace('  env:', '  env:\n    more:'),
    'safe.yaml': OLD.replace('  env:', '  env:\n    more:'),
    'bad.yaml': 'name: x\nexprts:',
    'worse.yaml': 'nmae: x',
    '1.0.wit': wit('1.0.0', 'x: u8, y: u8'),
    '1.1.wit': wit('1.1.0', 'x: u8, y: u8'),
    '1.2.wit': wit('1.2.0', 'y: u8, x: u8'),
    '2.0.wit': wit('2.0.0', 'x: u8, y: u8'),
  });
  const diff = (...args) => gims(['diff', ...args], { cwd });

  it('lists each change, and exits 1 when guests break', () => {
    expect(diff('old.yaml', 'new.yaml')).toEqual({
      status: 1,
      stderr: '',
      stdout: `breaks guests  types.Color: reordered the fields
breaks host    imports.env.more: added an imported function
breaks guests  exports.paint: uses \`Color\`, which changed

Guests built for the old contract break (2 changes).
Host source may need editing (1 change).
`,
    });
  });

  it('exits 0 when only the host must change', () => {
    const { status, stdout } = diff('old.yaml', 'safe.yaml', '--json');
    const change = { path: 'imports.env.more', kind: 'added', message: 'added an imported function' };
    expect([status, JSON.parse(stdout)]).toEqual([
      0,
      {
        guestsWork: true,
        hostCompiles: false,
        changes: [{ ...change, breaksGuests: false, breaksHost: true }],
      },
    ]);
  });

  it('says when nothing changed', () => {
    expect(diff('old.yaml', 'old.yaml')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No changes/),
    });
  });

  it('takes WIT, where compatible versions link alike', () => {
    const results = ['1.1', '1.2', '2.0'].map((version) => diff('1.0.wit', `${version}.wit`, '--world', 'w'));
    expect(results.map(({ status, stderr }) => [status, stderr])).toEqual([
      [0, ''],
      [1, ''],
      [1, ''],
    ]);
  });

  it('reports the problems of both files', () => {
    const { status, stdout, stderr } = diff('bad.yaml', 'worse.yaml');
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^bad.yaml:2:1: error[^]*\nworse.yaml:1:1: error/);
  });

  it.each([[[]], [['new.yaml', '--world', 'w']], [['1.0.wit', '--world', 'w', '--world', 'x']]])(
    'exits 2 for old.yaml %j',
    (args) => expect(diff('old.yaml', ...args).status).toBe(2),
  );
});
