import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ImportObject, Instance, Module, Store, wat2wasm } from 'gims';
import { generate } from 'gims/generator';
import { Wasi } from 'gims/wasi';
import { bindingsOf } from '../../components/support.js';
import { gims, ROOT, scratch, thrownBy } from '../../support/project.js';
import { forwarder } from './probe.js';
import { EVERYTHING, FUNCTIONS, IMPORTS_ALL, worldWith } from './standard.js';

const contract = join(scratch({ 'empty.yaml': 'name: empty' }), 'empty.yaml');
const { loadSync } = await bindingsOf(contract, 'empty');
const instantiate = (bytes: Uint8Array, imports = new ImportObject().extend(new Wasi())) =>
  new Instance(new Module(new Store(), bytes), imports);

describe('every function of the standard links', () => {
  it.each([
    ['cm32p2', async () => IMPORTS_ALL],
    ['0.2.0', () => forwarder('0.2.0')],
    ['0.2.99', () => forwarder('0.2.99')],
  ])('under the names of %s', async (_, build) => {
    const bytes = await build();
    expect(FUNCTIONS.length).toBeGreaterThan(190);
    expect(loadSync(bytes, {}, { wasi: new Wasi() }).exports).toEqual({});
    expect(instantiate(bytes).exports.length).toBeGreaterThan(0);
    expect(thrownBy(() => loadSync(bytes, {})).message).toMatch(
      /^[^\n]*\n {2}- the module needs WASI[^\n]*$/,
    );
    expect(thrownBy(() => instantiate(bytes, new ImportObject())).message).toMatch(/^.*\n.*needs WASI.*$/);
  });

  it('with the same types, down to the name and place of each field and case', async () => {
    const fingerprintsOf = async (path: string) => {
      const { folder } = await generate(path, { out: scratch(), guests: [] });
      return readFileSync(join(folder, 'index.ts'), 'utf8').match(/fingerprint: '\w+'/g)!;
    };
    const standard = await fingerprintsOf(worldWith(EVERYTHING));
    const ours = await fingerprintsOf(join(ROOT, 'runtimes/wasi/preview2/contract.yaml'));
    expect(standard.length).toBeGreaterThan(160);
    expect(standard.filter((fingerprint) => !ours.includes(fingerprint))).toEqual([]);
  });

  it('for gims check', () => {
    const cwd = scratch({ 'guest.wasm': IMPORTS_ALL });
    expect(gims(['check', contract, 'guest.wasm'], { cwd }).stdout).toMatch(/ok .*needs the `wasi` option/);
  });
});

describe('a link error names', () => {
  it.each([
    ['wasi:random/random@0.3.0', 'get-random-u64', /which the contract does not have/],
    ['wasi:random/random@0.2.0-rc-2023-11-10', 'get-random-u64', /which the contract does not have/],
    ['wasi:random/random@0.2.0', 'get-random-u128', /get-random-u128.*which the host does not have/],
    ['wasi:cli/exit@0.2.0', 'exit', /but the host has \(i32\) -> \(\)/],
  ])('%s %s', async (namespace, name, message) => {
    const bytes = await wat2wasm(`(module (import "${namespace}" "${name}" (func (result i64))))`);
    const error = thrownBy(() => loadSync(bytes, {}, { wasi: new Wasi() }));
    expect([error.code, error.message]).toEqual(['link', expect.stringMatching(message)]);
  });

  it.each([
    ['', /export it as "memory"/],
    ['(memory (export "memory") 1)', /export it as "cabi_realloc"/],
  ])('what a call needs that the module lacks', async (rest, message) => {
    const { exports } = instantiate(await forwarder('0.2.0', rest));
    expect(exports.getFunction('random.get-random-u64').call()).toBeTypeOf('bigint');
    const error = thrownBy(() => exports.getFunction('environment.get-arguments').call(0));
    expect([error.code, error.message]).toEqual(['link', expect.stringMatching(message)]);
  });
});

it("the Store API keeps a host's own interface, and starts a cm32p2 reactor", async () => {
  const bytes = await wat2wasm(`(module
    (import "cm32p2|wasi:random/random@0.2" "get-random-u64" (func $random (result i64)))
    (global $seed (export "seed") (mut i64) (i64.const 0))
    (func (export "cm32p2_initialize") (global.set $seed (call $random))))`);
  const imports = new ImportObject().register('cm32p2|wasi:random/random@0.2', {
    'get-random-u64': () => 4n,
  });
  expect(instantiate(bytes, imports.extend(new Wasi())).exports.getGlobal('seed').value).toBe(4n);
});
