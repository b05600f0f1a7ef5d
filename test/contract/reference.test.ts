// The contract as its authors meet it: in an editor, in the reference and in error messages.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { generate } from 'gims/generator';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { AWKWARD_CONTRACTS } from '../awkward/contracts.js';
import { gimsGen, ROOT, scratch } from '../support/project.js';

const read = (path) => readFileSync(path, 'utf8');
const fitsSchema = new Ajv().compile(createRequire(import.meta.url)('gims/schema.json'));
const editorErrors = (text) =>
  fitsSchema(parse(text, { stringKeys: true, maxAliasCount: -1 })) ? [] : fitsSchema.errors;
const readAsContract = (text) =>
  generate(join(scratch({ 'c.yaml': text }), 'c.yaml'), { guests: [], check: true });

const REFERENCE = read(join(ROOT, 'docs/contract.md'));
const blocks = (language) =>
  [...REFERENCE.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

describe('the JSON Schema', () => {
  it.each([
    ...[
      'bindings/indicator/contract.yaml',
      'test/conformance/contract.yaml',
      'test/conformance/extras.yaml',
      'test/conformance/resources.yaml',
    ].map((path) => [path, join(ROOT, path)]),
    ...AWKWARD_CONTRACTS.filter(({ file }) => file.endsWith('.yaml')).map(({ file, path }) => [file, path]),
  ])('accepts %s', (_, path) => expect(editorErrors(read(path))).toEqual([]));

  it.each([
    'doc: No name.',
    'name: 1st',
    'name: x\nexprts: {}',
    'name: x\ngims: 2',
    'name: x\nconstants: { C: { type: u8 } }',
    'name: x\ntypes: { T: { enum: [] } }',
    'name: x\ntypes: { T: { enum: [a], flags: [b] } }',
    'name: x\ntypes: { T: { record: [a] } }',
    'name: x\nimports: { env: { f: { optional: true } } }',
    'name: x\nexports: { f: { returns: u8 } }',
    'name: x\nexports: { f: { optional: yes } }',
    'name: x\nexports: { g: { global: u8 } }',
    'name: x\nexports: { m: { memory: { min: -1 } } }',
    'name: x\ntypes: { R: { resource: {} } }',
    'name: x\nexports: { R: { resource: {}, optional: true } }',
    'name: x\nexports: { R: { resource: { method: {} } } }',
    'name: x\nexports: { R: { resource: { constructor: { returns: R } } } }',
    'name: x\nimports: { env: { R: { resource: { statics: [a] } } } }',
  ])('refuses %j, as the reader does', async (text) => {
    expect(editorErrors(text)).not.toEqual([]);
    await expect(readAsContract(text)).rejects.toMatchObject({ code: 'contract' });
  });
});

describe('the reference', () => {
  const examples = blocks('yaml').filter((text) => !text.includes('strng'));

  it.each(examples.map((text, index) => [index, /^name:/m.test(text) ? text : `name: x\n${text}`]))(
    'has a valid example %i',
    async (_, text) => {
      expect((await readAsContract(text)).warnings).toEqual([]);
      expect(editorErrors(text)).toEqual([]);
    },
  );

  it('has a valid example in WIT', async () => {
    const path = join(scratch({ 'c.wit': blocks('wit')[0] }), 'c.wit');
    expect((await generate(path, { guests: [], check: true })).warnings).toEqual([]);
  });

  it('shows what gims-gen prints for a bad contract: every problem, and nothing written', () => {
    const cwd = scratch({ 'contract.yaml': blocks('yaml').find((text) => text.includes('strng')) });
    expect(gimsGen(['contract.yaml'], { cwd })).toEqual({ status: 1, stdout: '', stderr: blocks('text')[0] });
    expect(readdirSync(cwd)).toEqual(['contract.yaml']);
  });
});
