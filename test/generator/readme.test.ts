// What a host's owner publishes for the authors of plug-ins: `gims gen --no-host`, and each project's README.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'gims/generator';
import { describe, expect, it } from 'vitest';
import { gims, scratch } from '../support/project.js';

const CONTRACT = `name: lint
version: 1.2.0
doc: Checks a document.
constants:
  FENCE: { type: string, value: "\`a\`", doc: Opens code. }
types:
  Finding:
    doc: One problem.
    record: { line: { type: u32, doc: Counts from 1. }, text: string }
imports:
  editor:
    Document:
      doc: An open file.
      resource:
        methods:
          line: { params: { index: u32 }, result: option<string>, doc: Reads a line. }
    tab_width: { global: u32 }
exports:
  check:
    doc: Runs on each save.
    params: { document: { type: borrow<Document>, doc: Lent for the call. } }
    result: list<Finding>
  reset: { optional: true }
`;

function sdk(text = CONTRACT) {
  const out = scratch({ 'contract.yaml': text });
  const [contract, readme] = [join(out, 'contract.yaml'), join(out, 'lint/guest/c/README.md')];
  return {
    contract,
    readme,
    gen: async (check = false) =>
      (await generate(contract, { out, guests: ['c'], host: false, check })).changed,
    read: () => readFileSync(readme, 'utf8'),
  };
}

describe("a guest project's README", () => {
  it('has all of the contract, with its docs', async () => {
    const { gen, read } = sdk();
    await gen();
    expect(read()).toMatch(
      /^# Write a plug-in for `lint` in C or C\+\+\n\nChecks a document\.[^]*version 1\.2\.0/m,
    );
    expect(read()).toContain('- the C guest leaves out the global `tab_width`');
    expect(read().slice(read().indexOf('## What')).trim().split(/\n+/)).toEqual([
      '## What your plug-in provides',
      '### `check(document: borrow<Document>) -> list<Finding>`',
      'Runs on each save.',
      '- `document: borrow<Document>`: Lent for the call.',
      '### `reset()`',
      'Optional: a plug-in may leave it out.',
      '## What the host provides',
      '### `global editor.tab_width: u32`',
      '### `resource Document`',
      'An open file.',
      '### `Document.line(index: u32) -> option<string>`',
      'Reads a line.',
      '## Types',
      '### `record Finding`',
      'One problem.',
      '- `line: u32`: Counts from 1.',
      '- `text: string`',
      '## Constants',
      "### `FENCE: string = '\\x60a\\x60'`",
      'Opens code.',
    ]);
  });

  it.each([
    ['<script>a</script> <!--', '\\<script>a\\</script> \\<!--'],
    ['![a](b) {{name}} \\<b>', '!\\[a](b) {{name}} \\\\\\<b>'],
    ['# a\n> # b\nc\n===\nd\n---', '\\# a\n> \\# b\nc\n\\===\nd\n--\\-'],
    ['```\nnever closed\n~~~', '\\`\\`\\`\nnever closed\n\\~\\~\\~'],
    ['a `list<u8>`\n\n```c\n#include <a.h>\n```\n<b>', 'a `list<u8>`\n\n```c\n#include <a.h>\n```\n\\<b>'],
  ])('keeps the doc %j as text', async (doc, shown) => {
    const { gen, read } = sdk(`name: lint\ndoc: ${JSON.stringify(doc)}`);
    await gen();
    expect(read()).toContain(`\n\n${shown}\n\n`);
  });

  it("follows the contract, gives way to the author's own, and is not missed by a check", async () => {
    const { contract, readme, gen, read } = sdk();
    await gen();
    writeFileSync(contract, CONTRACT.replace('each save', 'each key'));
    expect(await gen(true)).toContain(readme);
    await gen();
    expect(read()).toContain('each key');

    writeFileSync(readme, '# Mine');
    expect([await gen(), read()]).toEqual([[], '# Mine']);
    rmSync(readme);
    expect(await gen(true)).toEqual([]);
  });
});

describe('gims gen', () => {
  const cwd = scratch({ 'contract.yaml': CONTRACT });
  const gen = (flags: string) => gims(`gen contract.yaml ${flags}`.split(' '), { cwd });

  it('is in the help, as gims-gen', () => {
    expect(gims(['--help']).stdout).toMatch(/gims gen <contract> .*gims-gen/);
  });

  it('with --no-host writes only the guest projects', () => {
    expect(gen('--no-host --guest go,wat').status).toBe(0);
    const list = (path: string) => readdirSync(join(cwd, 'bindings/lint', path));
    expect([list('.'), list('guest')]).toEqual([['guest'], ['go', 'wat']]);
  });

  it.each([
    ['--no-host --js', 'are for the host'],
    ['--no-host --guest none', 'nothing to write'],
  ])('refuses %s', (flags, message) => {
    expect(gen(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
