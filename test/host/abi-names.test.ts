import { componentEmbed } from '@bytecodealliance/jco';
import { describe, expect, it } from 'vitest';
import { thrownBy } from '../support/project.js';
import { bindingsOf, failure, HEAP, moduleOf, pair } from './support.js';

/** Loads a guest whose functions, given as name and type, each report that they ran. */
async function traced(exports: string, functions: Record<string, string>, fields = '') {
  const { loadSync } = await bindingsOf(
    `imports: { env: { ran: { params: { index: u32 } } } }\nexports: ${exports}`,
  );
  const names = Object.keys(functions);
  const define = (name: string, index: number) =>
    `(func (export "${name}") ${functions[name]} (call $ran (i32.const ${index}))
      ${functions[name]!.includes('result') ? '(i32.const 0)' : ''})`;
  const bytes = await moduleOf('(import "env" "ran" (func $ran (param i32)))', fields, ...names.map(define));
  const ran: string[] = [];
  return {
    ran,
    load: () => loadSync(bytes, { env: { ran: (index: number) => ran.push(names[index]!) } }).exports,
  };
}

const DELETE = '{ delete: { result: u32 }, delete_post: { params: { id: u32 } } }';
const RETURNS = '(result i32)';
const TAKES = '(param i32)';

describe("a name of the ABI's own", () => {
  it("is not taken for a contract's function", async () => {
    const { load, ran } = await traced(DELETE, {
      'cm32p2||delete': RETURNS,
      'cm32p2||delete-post': TAKES,
      'cm32p2||delete_post': TAKES,
    });
    const exports = load();
    exports.deletePost(5);
    exports.delete();
    expect(ran).toEqual(['cm32p2||delete-post', 'cm32p2||delete', 'cm32p2||delete_post']);
  });

  it('does not stand in for a function that is missing', async () => {
    const { load } = await traced(DELETE, { 'cm32p2||delete': RETURNS, 'cm32p2||delete_post': TAKES });
    expect(thrownBy(load)).toMatchObject(failure('link', 'does not export "delete_post"'));
  });

  it.each([
    ['a clean-up', DELETE, { 'cm32p2||delete': RETURNS, delete_post: TAKES }],
    [
      'start-up',
      '{ delete: { result: u32 }, cm32p2_initialize: {} }',
      { delete: RETURNS, cm32p2_initialize: '' },
    ],
    [
      'start-up, behind a prefix',
      '{ delete: { result: u32 } }',
      { delete: RETURNS, 'cm32p2||_initialize': '' },
    ],
  ])("leaves a guest's other function alone, rather than run it as %s", async (_, exports, functions) => {
    const { load, ran } = await traced(exports, functions);
    load().delete();
    expect(ran).toEqual([Object.keys(functions)[0]]);
  });

  it('is refused where it could be either', async () => {
    const exports = "{ say_back: {}, other: { link: 'cabi_post_say-back' } }";
    const { load } = await traced(exports, { 'say-back': '', 'cabi_post_say-back': '' });
    expect(thrownBy(load)).toMatchObject(
      failure('link', /could be the contract's .* or the clean-up of "say_back"/),
    );
  });

  it('leaves room for a function called memory', async () => {
    const memory = '(memory (export "memory") 1)';
    const { load, ran } = await traced('{ memory: { link: recall } }', { 'cm32p2||memory': '' }, memory);
    load().memory();
    expect(ran).toEqual(['cm32p2||memory']);
  });
});

it("an entry's WIT name comes before another's link name", async () => {
  const { load, ran } = await traced('{ first: { link: second_one }, second_one: { link: last } }', {
    'cm32p2||first': '',
    'cm32p2||second-one': '',
    'cm32p2||second_one': '',
  });
  load().first();
  expect(ran).toEqual(['cm32p2||first']);
});

it('links in time that is linear in a name', async () => {
  const { loadSync } = await bindingsOf('exports: { run: {} }');
  const names = ['1', '1.', '1+', '@1'].map((unit) => `@${unit.repeat(1e6)}x!`);
  const hex = `gims_shapes_${'a'.repeat(2e6)}!`;
  const exports = ['run', hex, ...names].map((name) => `(export "${name}")`).join(' ');
  expect(loadSync(await moduleOf(`(func ${exports})`)).exports.run()).toBeUndefined();
});

describe("a module's embedded component type", async () => {
  const { loadSync } = await bindingsOf('exports: { echo: { params: { text: string }, result: string } }');
  const plain = await moduleOf(HEAP, pair('echo'));
  const embedded = (stringEncoding, binary = plain) =>
    componentEmbed({
      binary,
      witSource: 'package a:b; world w { export echo: func(text: string) -> string; }',
      stringEncoding,
    });

  it.each(['utf16', 'compact-utf16'])('is refused if it says %s', async (encoding) => {
    const bytes = await embedded(encoding);
    for (const source of [bytes, new WebAssembly.Module(bytes)]) {
      expect(thrownBy(() => loadSync(source))).toMatchObject(failure('link', `string-encoding=${encoding}`));
    }
  });

  it('is refused if only a later one says utf16', async () => {
    const bytes = await embedded('utf16', await embedded('utf8'));
    for (const source of [bytes, new WebAssembly.Module(bytes)]) {
      expect(thrownBy(() => loadSync(source))).toMatchObject(failure('link', 'string-encoding=utf16'));
    }
  });

  it('may say utf8', async () => {
    expect(loadSync(await embedded('utf8')).exports.echo('é')).toBe('é');
  });
});
