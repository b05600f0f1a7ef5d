// Each input is so long that work in proportion to its square would not end within the test's time limit.
import { describe, expect, it } from 'vitest';
import { distinctNames } from './init/names.js';
import { explain } from './run/explain.js';
import { parseTypedArgument } from './run/from-json.js';
import { parseReal } from './run/numbers.js';
import { chooseFreeNames } from '../generator/wit/names.js';
import { GimsError } from '../runtimes/core/errors.js';
import { stillCompiles } from '../spec/compatibility/host-types.js';
import { readContract } from '../spec/read.js';
import { withCompatibleVersion, witModuleName } from '../spec/wit-names.js';
import { readWit } from '../spec/wit/read.js';

const DIGITS = '1'.repeat(2_000_000);
const U8 = { kind: 'u8' } as const;

const times = <Item>(count: number, item: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => item(index));

/** A different name for each index, made by joining the same letters with `zero` or `one`. */
const variant = (index: number, zero: string, one: string) =>
  `a${[...index.toString(2).padStart(16, '0')].map((bit) => (bit === '0' ? zero : one)).join('')}`;

describe('a long text', () => {
  it('is no version in a link name', () => {
    const link = `a:b/c@${DIGITS}x`;
    expect(withCompatibleVersion(link) === link).toBe(true);
  });

  it("is no contract's version", () => {
    const { contract } = readContract(`name: c\nversion: ${DIGITS}.0.0\nimports: { env: {} }`);
    expect(witModuleName(contract, contract.imports[0])).toHaveLength('gims:c/env'.length);
    expect(readWit(`package a:b@${DIGITS}.0.0; world w {}`).diagnostics[0].message).toContain('limit of 256');
  });

  it('is no number', () => expect(parseReal(`${DIGITS}x`, 'f64')).toBeUndefined());

  it("is no frame of a trap's stack", () => {
    const cause = {
      stack: `  at ${' (wasm://'.repeat(500_000)}\n  at run (wasm://wasm/1:wasm-function[0]:0x1)`,
    };
    const error = new GimsError('trap', 'unreachable', { cause: Object.assign(new Error(), cause) });
    expect(explain(error, false)).toMatchObject({ message: 'unreachable\n  in run' });
  });

  it('cannot be the link name of a module with many entries', () => {
    const entries = times(100, (index) => `f${index}: {}`).join();
    const { diagnostics } = readContract(`name: c\nimports: { env: { link: x${DIGITS}, ${entries} } }`);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('limit of 64 MiB') }]);
  });

  it('cannot be imported under many labels', () => {
    const { diagnostics } = readWit(`package a:b;
      interface i { f: func(a: list<tuple<${'u8,'.repeat(100_000)}>>); }
      world w { ${times(40_000, (index) => `import i${index}: i;`).join('')} }`);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('this world repeats') }]);
  });
});

describe('many names', () => {
  it('are told apart for a derived contract', () => {
    const names = distinctNames(
      times(30_000, (index) => variant(index, '_b', '-b')),
      'item',
    );
    expect(new Set(names).size).toBe(30_000);
  });

  it('are told apart for WIT', () => {
    const types = times(30_000, (index) => ({ name: variant(index, 'b', '_b') }));
    const names = chooseFreeNames({ name: 'c', imports: [], exports: [], resources: [], types } as never);
    expect(new Set(names.definitions.values()).size).toBe(30_000);
  });

  it('are told apart in WIT', () => {
    const types = times(30_000, (index) => `type ${variant(index, '-b', '-B')} = u8;`).join('');
    expect(readWit(`package a:b; world w { ${types} }`).contract.types).toHaveLength(30_000);
  });

  it('are searched for a suggestion only for the first mistakes', () => {
    const uses = times(500, (index) => `type t${index} = strng;`).join('');
    const { diagnostics } = readWit(`package a:b; world w { ${uses} }`);
    expect([diagnostics.length, diagnostics.filter(({ hint }) => hint).length]).toEqual([500, 20]);
  });

  it("are not searched one by one for an argument's fields", () => {
    const fields = times(50_000, (index) => ({ name: `field_${index}`, type: U8 }));
    const json = JSON.stringify(Object.fromEntries(times(50_000, (index) => [`field${index}`, 1])));
    expect(parseTypedArgument(json, { kind: 'record', name: 'R', fields }, 'r')).toEqual(JSON.parse(json));
  });

  it('are not gathered again for each type that theirs replaces', () => {
    const wide = {
      kind: 'record',
      name: 'W',
      fields: times(30_000, (index) => ({ name: `f${index}`, type: U8 })),
    } as const;
    const narrow = wide.fields.map((field) => ({ ...wide, fields: [field] }));
    expect(narrow.every((type) => stillCompiles(type, wide, 'receives'))).toBe(true);
  });
});
