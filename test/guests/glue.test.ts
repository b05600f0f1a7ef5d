import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { contractFile, guestProject } from '../conformance/guests/project.js';

/** The files with a language's private helpers, and what finds the name of each. */
const GLUE = {
  rust: {
    files: ['src/bindings.rs'],
    helper: /^ {4}(?:pub\(crate\) )?(?:unsafe fn|fn|struct) (\w+)[<( ](?!.*;$)/gm,
  },
  c: { files: ['bindings.c'], helper: /^(?:static \w+ \*?|\} )(\w+)[(;]/gm },
  go: {
    files: ['gims/abi_wasip1.go', 'gims/scratch_wasip1.go'],
    helper: /(?<!wasmexport .*\n)^func (?!init\b)(\w+)/gm,
  },
  assemblyscript: {
    files: ['assembly/gims/abi.ts'],
    helper: /^function (\w+)|(\w+)(?=[\w, ]* \} from '.\/scratch')/gm,
  },
};

const CONTRACTS = {
  text: 'exports: { count: { params: { text: string }, result: "tuple<u32, string>" } }',
  'one option': 'exports: { pick: { params: { choice: option<u8> } } }',
  'a lent list': 'imports: { env: { send: { params: { lines: list<string> } } } }',
};

async function glueOf(language: keyof typeof GLUE, entries: string) {
  const { project } = await guestProject(contractFile(`name: small\n${entries}`), language);
  const text = GLUE[language].files.map((file) => readFileSync(join(project, file), 'utf8')).join('\n');
  return text.replace(/\/\/ .*/g, '');
}

describe.each(Object.keys(GLUE) as (keyof typeof GLUE)[])('the %s glue', (language) => {
  it.each(Object.entries(CONTRACTS))('holds only the helpers that it calls, for %s', async (_, entries) => {
    const code = await glueOf(language, entries);
    const helpers = [...code.matchAll(GLUE[language].helper)].map((match) => match[1] ?? match[2]!);
    const words = code.split(/\W+/);
    expect(helpers.length).toBeGreaterThan(0);
    expect(helpers.filter((name) => words.indexOf(name) === words.lastIndexOf(name))).toEqual([]);
  });

  it("names core parameters for the contract's", async () => {
    expect(await glueOf(language, CONTRACTS.text)).toMatch(/text_?address\b.*\btext_?count\b/i);
  });
});
