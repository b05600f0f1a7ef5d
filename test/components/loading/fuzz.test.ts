// Seeded mutations of our own components. FUZZ_SCALE multiplies the number of cases, and FUZZ_SEED picks others.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { GimsError } from 'gims';
import { components } from 'gims/components';
import { expect, it } from 'vitest';
import { CONTRACT } from '../../conformance/cases.js';
import { contractWithinWit } from '../resources/contract.js';
import { bindingsOf, witOf } from '../support.js';
import { componentFor, componentOf, generateWorld, HEAP, importFrom, RUN } from './support.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const numRuns = 600 * Number(process.env.FUZZ_SCALE ?? 1);

const LINKED_BY_HAND = `
  (component $Inner ${HEAP}
    (type $R (resource (rep i32))) (core func $new (canon resource.new $R))
    (core module $Base (global (export "base") i32 (i32.const 8)) (table (export "table") 2 funcref))
    (core instance $base (instantiate $Base))
    (core module $Main (import "base" "base" (global $base i32)) (import "base" "table" (table 2 funcref))
      (import "" "memory" (memory 1)) (import "" "new" (func $new (param i32) (result i32)))
      (data (i32.add (global.get $base) (i32.const 4)) "\\05") (elem (i32.const 1) $load)
      (func $load (result i32) (call $new (i32.load (i32.const 12))))
      (func $start (drop (call $load))) (start $start)
      (func (export "run") (result i32) (call_indirect (result i32) (i32.const 1))))
    (core instance $main (instantiate $Main (with "base" (instance $base))
      (with "" (instance (export "memory" (memory $memory)) (export "new" (func $new))))))
    ${RUN})
  (instance $inner (instantiate $Inner)) (export "run" (func $inner "run"))`;

async function ofContract(contract: string, name: string) {
  const bytes = await componentFor(readFileSync(await witOf(contract, name), 'utf8'));
  return { bytes, bindings: await bindingsOf(contract, name) };
}

const SUBJECTS = {
  values: () => ofContract(CONTRACT, 'conformance'),
  resources: () => ofContract(contractWithinWit(), 'resources'),
  instances: async () => ({
    bytes: await componentOf(LINKED_BY_HAND),
    bindings: await importFrom(await generateWorld('export run: func() -> u32;')),
  }),
};

/** Has a function for every name, at any depth. */
const ANY_IMPORTS = new Proxy(function () {}, {
  get: (_, key) => (key === 'then' ? undefined : ANY_IMPORTS),
});

/** Small numbers are likely indices, and those near 0x70 are the codes of types. */
const byte = fc.oneof(fc.nat(8), fc.integer({ min: 0x60, max: 0x80 }), fc.nat(255));

/** All but the custom ones. Each is an id, a size in LEB128, and that many bytes. */
function sectionsOf(bytes: Uint8Array) {
  const sections: { header: number; end: number }[] = [];
  for (let at = 8; at < bytes.length;) {
    const header = at++;
    let size = 0;
    do size += (bytes[at] & 0x7f) << (7 * (at - header - 1));
    while (bytes[at++] & 0x80);
    at += size;
    if (bytes[header] !== 0) sections.push({ header, end: at });
  }
  return sections;
}

/** A section is picked first, so that a large core module does not take most of the changes. */
function mutationsOf(bytes: Uint8Array) {
  const sections = sectionsOf(bytes);
  const place = fc
    .tuple(fc.constantFrom(...sections), fc.noBias(fc.nat()))
    .map(([{ header, end }, offset]) => header + (offset % (end - header)));
  const changed = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 }).map((changes) => {
    const copy = new Uint8Array(bytes);
    for (const [at, value] of changes) copy[at] = value;
    return copy;
  });
  const spliced = (from: number, to: number) => Buffer.concat([bytes.subarray(0, from), bytes.subarray(to)]);
  const wholeSections = fc.tuple(fc.constantFrom(...sections), fc.constantFrom(...sections));
  return fc.oneof(
    { weight: 8, arbitrary: changed },
    place.map((at) => bytes.subarray(0, at)),
    // Leaves sections out, or repeats them.
    wholeSections.map(([a, b]) => spliced(a.end, b.end)),
  );
}

it.each(Object.keys(SUBJECTS))('a damaged component of %s loads, or gets a clear error', async (name) => {
  const { bytes, bindings } = await SUBJECTS[name]();
  const outcomes = new Set<string>();
  const outcomeOf = (source: Uint8Array) => {
    try {
      bindings.loadSync(source, ANY_IMPORTS, { components, gas: 1e5, maxMemoryBytes: 1 << 24 }).close();
      return 'loaded';
    } catch (error) {
      if (!(error instanceof GimsError)) throw error;
      // The engine would say this of what the linker wrote, and any TypeError would be a fault of the reader's.
      expect(error.message).not.toMatch(/^not a valid WebAssembly module: .*@\+|Cannot read|undefined/);
      return error.code;
    }
  };
  bindings.loadSync(bytes, ANY_IMPORTS, { components }).close();
  const check = (mutated: Uint8Array) => void outcomes.add(outcomeOf(mutated));
  fc.assert(fc.property(mutationsOf(bytes), check), { seed, numRuns, endOnFailure: true });
  expect([...outcomes]).toEqual(expect.arrayContaining(['loaded', 'compile', 'link']));
});
