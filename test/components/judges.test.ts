// Each of our conformance guests, made a component, under two hosts that share no code with ours, and ours.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { CASES, CONTRACT, sampleCalls, type Call } from '../conformance/cases.js';
import { ASSEMBLYSCRIPT_GUEST } from '../conformance/guests/assemblyscript.js';
import { cGuest } from '../conformance/guests/c.js';
import { GO_GUEST } from '../conformance/guests/go.js';
import { rustGuest } from '../conformance/guests/rust.js';
import { conformanceSuite, generateProject, Host, type Guest } from '../conformance/suite.js';
import { mustRun } from '../support/project.js';
import { describeWith, tool, type Need } from '../support/toolchains.js';
import {
  asComponent,
  catchingErr,
  makeComponent,
  throwingErr,
  transpiled,
  wasiImports,
  withoutMaps,
} from './support.js';

const GUESTS: { guest: Guest; needs: Need[] }[] = [
  { guest: rustGuest('conformance'), needs: ['rustc for wasm32'] },
  { guest: cGuest('conformance'), needs: ['clang', 'make', 'wasi-libc'] },
  { guest: GO_GUEST, needs: ['go'] },
  { guest: ASSEMBLYSCRIPT_GUEST, needs: [] },
];

const JUDGE = fileURLToPath(new URL('wasmtime_judge.py', import.meta.url));

/** A map's order is the guest's choice: Go sorts it and the others keep it, so sorted maps suit them all. */
const inGoOrder = (a, b) => (typeof a === 'string' ? Buffer.from(a).compare(Buffer.from(b)) : Number(a - b));
const CALLS = Object.entries(CASES).map(
  ([name, calls]) => [name, withoutMaps(sampleCalls(calls, 50), inGoOrder) as Call[]] as const,
);

/** jco turns a `result` that a function returns into a value or an exception. */
const THROWING = ['passResult', 'passOkOnly', 'passErrOnly', 'passBareResult'];

const adapted = (functions, adapt) => ({
  ...functions,
  ...Object.fromEntries(THROWING.map((name) => [name, adapt(functions[name])])),
});

/** Numbers go as text, since JSON has no NaN, -0 or 64-bit integer; `undefined` goes as null. */
function toJson(value: unknown) {
  return JSON.stringify(value, (_, item) => {
    if (typeof item === 'number' || typeof item === 'bigint')
      return Object.is(item, -0) ? '-0' : String(item);
    return ArrayBuffer.isView(item) ? [...item] : (item ?? null);
  });
}

const kebab = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

for (const { guest, needs } of GUESTS) {
  describeWith(needs, `our ${guest.language} guest as a component`, () => {
    let component: string;
    beforeAll(async () => {
      const { project } = generateProject(CONTRACT, 'conformance', guest.language);
      component = makeComponent(CONTRACT, await guest.build(project));
    });

    describe('under gims', () => void conformanceSuite(asComponent(guest, () => component)));

    describe('under jco', () => {
      const host = new Host(CASES);
      let exports;
      beforeAll(async () => {
        const instantiate = await transpiled(readFileSync(component));
        const imports = { ...wasiImports(), 'gims:conformance/host': adapted(host.functions, throwingErr) };
        exports = adapted(instantiate(imports), catchingErr);
      });

      it.each(CALLS)('%s', (name, calls) => {
        for (const call of calls) host.check(exports, name, call);
      });
    });

    describeWith(['python with wasmtime'], 'under Wasmtime', () => {
      let verdicts;
      beforeAll(() => {
        const input = toJson(Object.fromEntries(CALLS.map(([name, calls]) => [kebab(name), calls])));
        verdicts = JSON.parse(
          mustRun(tool('python with wasmtime'), ['-B', JUDGE, component], { input }).stdout,
        );
      });

      it.each(CALLS)('%s', (name, calls) => {
        expect(verdicts[kebab(name)]).toHaveLength(calls.length);
        for (const { actual, expected } of verdicts[kebab(name)]) expect(actual).toBe(expected);
      });
    });
  });
}
