import { describe, expect, it } from 'vitest';
import { describeWith } from '../support/toolchains.js';
import { refusal, workspace } from './support.js';

const windows1252 = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const WAT = '(module (memory 1)\n  (data (i32.const 0) "café"))';

describe('a source file that is not UTF-8', () => {
  it.each(['build a.wat', 'run a.wat', 'build .', 'inspect a.wat'])(
    'is refused at its place by gims %s',
    (args) => {
      const { gims, list } = workspace({ 'a.wat': windows1252(WAT), 'guest.wat': windows1252(WAT) });
      expect(gims(args)).toMatchObject(refusal('.wat:2:27: this is not UTF-8', 'Windows-1252'));
      expect(list()).toEqual(['a.wat', 'guest.wat']);
    },
  );

  it.each(['a.rs', 'a.go', 'a.ts'])('is refused as %s', (name) => {
    const { gims } = workspace({ [name]: windows1252('\n"é"') });
    expect(gims(`build ${name}`)).toMatchObject(refusal(`${name}:2:2: this is not UTF-8`));
  });

  it('is refused when AssemblyScript imports it', () => {
    const { gims } = workspace({
      'a.ts': "export { NAME } from './name';",
      'name.ts': windows1252("export const NAME = 'é';"),
    });
    expect(gims('build a.ts')).toMatchObject(refusal('name.ts:1:22: this is not UTF-8'));
  });

  it.each(['rs', 'c', 'go', 'ts', 'wat'])('has UTF-16 named in a .%s file', (extension) => {
    const { gims } = workspace({ [`a.${extension}`]: utf16('\ufeff// text') });
    expect(gims(`build a.${extension}`)).toMatchObject(refusal(`a.${extension} is UTF-16; save it as UTF-8`));
  });

  it.each([
    ['UTF-16', 'big-endian', utf16(`\ufeff${WAT}`).swap16()],
    ['UTF-16', 'without a mark', utf16(WAT)],
    ['UTF-16', 'big-endian, without a mark', utf16(WAT).swap16()],
    [
      'UTF-32',
      'with a mark',
      new Uint8Array(Uint32Array.from(`\ufeff${WAT}`, (each) => each.charCodeAt(0)).buffer),
    ],
  ])('has %s named, %s', (encoding, _, bytes) => {
    expect(workspace({ 'a.wat': bytes }).gims('inspect a.wat')).toMatchObject(
      refusal(`a.wat is ${encoding}`),
    );
  });
});

describeWith(['clang'], 'a C file that is not UTF-8', () => {
  it('keeps its bytes, except in a contract', () => {
    const { gims } = workspace({
      'a.c': windows1252('// ©\nint get(void) { return (unsigned char)"é"[0]; }'),
      'b.c': windows1252('// ```gims\n// doc: café\n// ```'),
    });
    expect(gims('run a.c --invoke get').stdout).toBe('233\n');
    expect(gims('build b.c')).toMatchObject(refusal('b.c:2:12: this is not UTF-8'));
  });
});

it('comments hide no code from gims, and show it none', () => {
  const contract = ';; ```gims\n;; exports: { get: { params: { text: string }, result: u32 } }\n;; ```\n';
  const { gims } = workspace({
    'a.wat': `${contract}(module (; (; nested ;) (memory 1) ;) (func (export "get") (param i32 i32) (result i32) (local.get 1)))`,
    'b.ts': '/**/ export const a = 1;\n/*\n```gims\n*/',
  });
  expect(gims('run a.wat --invoke get abc').stdout).toBe('3\n');
  expect(gims('build b.ts').status).toBe(0);
});

// Each would take minutes or more in a search that starts again at every character.
const LONG = 2_000_000;

it.each([
  ['spaces after a fence', `;; \`\`\`${' '.repeat(LONG)}\`\n(module)`, 0],
  ['a word after a fence', `;; \`\`\`${'x'.repeat(LONG)}\`\n(module)`, 0],
  ['a margin in a block comment', `(;\n${' '.repeat(LONG)}\n;) (module)`, 0],
  ['comments that never close', `(module) ${'(; '.repeat(LONG)}`, 1],
  ['a string that never closes', `(module (data "${'\\"'.repeat(LONG)}`, 1],
])('a .wat file may have %s', (_, text, status) => {
  expect(workspace({ 'a.wat': text }).gims('build a.wat').status).toBe(status);
});

describeWith(['clang'], 'a C file', () => {
  it('may have any number of blank lines', () => {
    expect(workspace({ 'a.c': `int a;${'\n'.repeat(LONG)}int b;` }).gims('build a.c').status).toBe(0);
  });
});
