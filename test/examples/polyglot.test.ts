import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { wat2wasm } from 'gims';
import { Wasi } from 'gims/wasi';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { codeBlocksOf } from '../package/guide.js';
import { gims, gimsGen, ROOT, run, scratch } from '../support/project.js';
import { describeWith, type Need } from '../support/toolchains.js';

const EXAMPLE = join(ROOT, 'examples/polyglot');
const GUESTS: { language: string; source: string; needs: Need[] }[] = [
  { language: 'assemblyscript', source: 'assembly/index.ts', needs: [] },
  { language: 'c', source: 'plugin.c', needs: ['clang', 'make', 'wasi-libc'] },
  { language: 'go', source: 'main.go', needs: ['go'] },
  { language: 'rust', source: 'src/lib.rs', needs: ['rustc for wasm32'] },
  { language: 'typescript', source: 'src/index.ts', needs: [] },
];

const [commands, sampleFindings] = codeBlocksOf('examples/polyglot/README.md').map(({ code }) => code);

/** The words after `program` in the README's command that mentions `topic`. */
function readmeArguments(program: string, topic = '') {
  const line = commands.split('\n').find((each) => each.startsWith(`${program} `) && each.includes(topic));
  return line.slice(program.length + 1).split(' ');
}

/** The example as a fresh clone has it, after the README's first command. */
function generatedCopy() {
  const cwd = scratch();
  const sources = GUESTS.map(({ language, source }) => `bindings/linter/guest/${language}/${source}`);
  for (const file of ['contract.yaml', 'host.js', 'sample.txt', 'settings.json', ...sources]) {
    cpSync(join(EXAMPLE, file), join(cwd, file));
  }
  expect(gimsGen(readmeArguments('npx gims-gen'), { cwd })).toMatchObject({ status: 0, stderr: '' });
  return cwd;
}

let folder: string;
beforeAll(() => void (folder = generatedCopy()));

const moduleOf = (language: string) => join(folder, `build/${language}.wasm`);

function build(language: string) {
  if (!existsSync(moduleOf(language))) {
    const { status, stderr } = gims(readmeArguments('npx gims', `guest/${language} `), { cwd: folder });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toMatch(/warning/i);
  }
  return moduleOf(language);
}

const WORD = '[A-Za-z0-9\\u{80}-\\u{10ffff}]';

/** The rules once more, by regular expressions, which no plug-in uses. Those that match this match each other. */
function reference(text: string, { maxColumns, banned }) {
  const bad = banned.find(({ word }) => !new RegExp(`^${WORD}+$`, 'u').test(word));
  if (bad) return { tag: 'err', val: `cannot ban "${bad.word}": it is not one word` };
  const val = [];
  for (const [index, line] of text.split(/\r?\n|\r$/).entries()) {
    const reportAfter = (before: string | string[], rule: string, message: string) =>
      val.push({ line: index + 1, column: [...before].length + 1, rule, message });
    for (const { 0: word, index: start } of line.matchAll(new RegExp(`${WORD}+`, 'gu'))) {
      const before = line.slice(0, start);
      const ban = banned.find((each) => each.word === word);
      const advice = ban?.instead === undefined ? 'avoid' : `write "${ban.instead}", not`;
      if (ban) reportAfter(before, 'banned-word', `${advice} "${word}"`);
      if (new RegExp(`(?<!${WORD})${word} $`, 'u').test(before)) {
        reportAfter(before, 'repeated-word', `"${word}" is repeated`);
      }
    }
    const trimmed = line.replace(/[ \t]+$/, '');
    if (trimmed !== line) reportAfter(trimmed, 'trailing-space', 'the line ends in white space');
    const columns = [...line];
    if (columns.length > maxColumns)
      reportAfter(columns.slice(0, maxColumns), 'long-line', 'the line is too long');
  }
  return { tag: 'ok', val };
}

const SETTINGS = { maxColumns: 10, banned: [{ word: 'très', instead: '🔥' }, { word: 'very' }] };
const CASES = [
  ['empty text', '', []],
  ['clean text', 'every\n\nthe, the\n', []],
  [
    'lines that end in CRLF',
    '0123456789\r\nvery \r\n',
    ['2:1 avoid "very"', '2:5 the line ends in white space'],
  ],
  [
    'non-ASCII text',
    '🍰🍰 très 日本 日本\n🍰🍰🍰🍰🍰🍰🍰🍰🍰🍰',
    ['1:4 write "🔥", not "très"', '1:12 "日本" is repeated', '1:11 the line is too long'],
  ],
];

const words = fc.constantFrom('a', 'a', 'A', 'z9', 'é', '日本', '🍰', '\ufeff', '\u0080', '\u2028');
const separators = fc.constantFrom(' ', ' ', ' ', ' ', '\n', '\r\n', '\r', '\t', '\0', '\x7f', ...'%"/:@[`{');
const texts = fc
  .array(
    fc.oneof(
      words,
      separators,
      words.map((word) => `${word} ${word}`),
    ),
    { maxLength: 60, size: 'max' },
  )
  .map((parts) => parts.join(''));
const bans = fc.record({
  word: fc.oneof({ arbitrary: words, weight: 9 }, { arbitrary: texts, weight: 1 }),
  instead: fc.option(fc.oneof(fc.constant(''), texts), { nil: undefined, freq: 2 }),
});
const settings = fc.record({
  maxColumns: fc.oneof(fc.nat(30), fc.constant(2 ** 32 - 1)),
  banned: fc.array(bans, { maxLength: 4 }),
});

for (const { language, needs } of GUESTS) {
  describeWith(needs, `the linter in ${language}`, () => {
    let plugin;
    beforeAll(async () => {
      const { load } = await import(pathToFileURL(join(folder, 'bindings/linter/index.js')).href);
      plugin = await load(build(language), {}, { gas: 1e9, maxMemoryBytes: 64 << 20, wasi: new Wasi() });
    });
    afterAll(() => plugin?.close());

    it.each(CASES)('lints %s', (_, text, expected) => {
      const { val } = plugin.exports.lint(text, SETTINGS);
      expect(val.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual(expected);
    });

    it.each(['', 'déjà vu', 'a\0b'])('returns an error for the ban %j', (word) => {
      expect(plugin.exports.lint('very', { maxColumns: 80, banned: [{ word: 'very' }, { word }] })).toEqual({
        tag: 'err',
        val: `cannot ban "${word}": it is not one word`,
      });
    });

    it('gives the same results as the reference, and so as the other languages', () => {
      const seen = new Set();
      const agrees = fc.property(texts, settings, (text, chosen) => {
        const result = plugin.exports.lint(text, chosen);
        expect(result).toEqual(reference(text, chosen));
        for (const { rule } of result.tag === 'ok' ? result.val : [{ rule: 'err' }]) seen.add(rule);
      });
      fc.assert(agrees, { seed: 5, numRuns: 500 });
      expect([...seen].sort()).toEqual([
        'banned-word',
        'err',
        'long-line',
        'repeated-word',
        'trailing-space',
      ]);
    });

    it('frees its arguments: 128 MiB of them pass through 64 MiB', () => {
      const large = { maxColumns: 80, banned: [{ word: '', instead: 'x'.repeat(1 << 19) }] };
      for (let call = 0; call < 128; call++)
        expect(plugin.exports.lint('x'.repeat(1 << 19), large).tag).toBe('err');
    });
  });
}

describe('the host', () => {
  const host = (cwd: string, args = readmeArguments('node')) => {
    const result = run(process.execPath, args, { cwd });
    return { ...result, stdout: result.stdout.replace(/\([1-9][\d,]* gas\)/g, '(gas)') };
  };
  const built = () =>
    GUESTS.map(({ language }) => language).filter((language) => existsSync(moduleOf(language)));
  beforeAll(() => void build('assemblyscript'));

  it("prints the README's findings for each plug-in that is built", () => {
    const stdout = built().map((language) => `${language}.wasm (gas)\n${sampleFindings}`);
    expect(host(folder)).toEqual({ status: 0, stdout: stdout.join(''), stderr: '' });
  });

  it("reports each plug-in's error", () => {
    writeFileSync(join(folder, 'bad.json'), '{ "maxColumns": 80, "banned": [{ "word": "two words" }] }');
    const stderr = built().map(
      (language) => `${language}.wasm: cannot ban "two words": it is not one word\n`,
    );
    expect(host(folder, ['host.js', 'sample.txt', 'bad.json'])).toEqual({
      status: 1,
      stdout: '',
      stderr: stderr.join(''),
    });
  });

  it.each([
    [['sample.txt'], 2, /^usage: .*\n$/],
    [['absent.txt', 'settings.json'], 1, /^cannot read absent.txt: .*\n$/],
    [['sample.txt', 'sample.txt'], 1, /^cannot read sample.txt: .*JSON.*\n$/],
  ])('refuses the arguments %j', (args, status, message) => {
    expect(host(folder, ['host.js', ...args])).toEqual({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('says when nothing is built, and outlives plug-ins that pass its limits', async () => {
    const cwd = generatedCopy();
    expect(host(cwd)).toMatchObject({ status: 1, stderr: expect.stringContaining('no plug-in yet') });

    const spinner = (pages: number) =>
      wat2wasm(`(module
      (memory (export "memory") ${pages})
      (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32) (i32.const 16))
      (func (export "lint") (param i32 i32 i32 i32 i32) (result i32) (loop (br 0)) (unreachable)))`);
    mkdirSync(join(cwd, 'build'));
    writeFileSync(join(cwd, 'build/greedy.wasm'), await spinner(1025));
    writeFileSync(join(cwd, 'build/spinning.wasm'), await spinner(1));
    writeFileSync(join(cwd, 'build/working.wasm'), readFileSync(moduleOf('assemblyscript')));
    expect(host(cwd)).toEqual({
      status: 1,
      stdout: `working.wasm (gas)\n${sampleFindings}`,
      // On a slow machine the time runs out before the gas.
      stderr: expect.stringMatching(/^greedy.wasm: .*maxMemoryBytes.*\nspinning.wasm: .*(gas|time).*\n$/),
    });
  });
});
