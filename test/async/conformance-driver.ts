// Runs the conformance suite through asynchronous bindings. It is bundled, for each Node and for a browser.
import fc from 'fast-check';
import { Wasi } from 'gims/wasi';
import { CASES, EXTRA_CASES, sampleCalls, SEED, type Cases } from '../conformance/cases.js';
import { dropped, resourceHost, SCENARIOS } from '../conformance/resource-scenarios.js';

export interface Plan {
  /** The URL of the folder that holds each contract's bindings and guests, under the contract's name. */
  readonly base: string;
  /** The file name of the guests. */
  readonly guest: string;
  readonly options: object;
}

const SAMPLES = 25;
const MAX_HANDLES = 64;
/** More than `MAX_HANDLES`, so that one handle left behind each time shows. */
const SCENARIO_ROUNDS = 70;

/** Gives an answer at once, through a settled promise, or after a timer, by a seeded choice. */
function randomDelays() {
  const choices = fc.sample(fc.nat(15), { seed: SEED, numRuns: 997 });
  let calls = 0;
  return (value: unknown) => {
    const choice = choices[calls++ % choices.length]!;
    if (choice < 5) return value;
    if (choice < 15) return Promise.resolve(value);
    return new Promise((resolve) => setTimeout(resolve, calls % 3, value));
  };
}

/** A text that differs if the values do, whatever the order of a map or of an object's fields. */
function show(value): string {
  if (Array.isArray(value)) return `[${value.map(show)}]`;
  if (value instanceof Map) return `Map[${[...value].map(show).sort()}]`;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return fc.stringify(value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return `{${keys.sort().map((key) => `${key}: ${show(value[key])}`)}}`;
}

export async function runConformance({ base, guest, options }: Plan) {
  const answer = randomDelays();
  const failures: string[] = [];
  let checks = 0;
  const check = (name: string, actual: unknown, expected: unknown) => {
    checks++;
    if (show(actual) !== show(expected)) failures.push(`${name}: ${show(actual)}, not ${show(expected)}`);
  };
  const start = async (contract: string, imports: object) => {
    const { load } = await import(`${base}/${contract}/async.js`);
    const allOptions = { ...options, wasi: new Wasi(), maxHandles: MAX_HANDLES };
    return load(new URL(`${base}/${contract}/${guest}`), imports, allOptions);
  };

  async function checkValues(contract: string, cases: Cases) {
    let [received, importResult]: [unknown[], unknown] = [[], undefined];
    const receive =
      (name: string) =>
      (...args: unknown[]) => {
        received.push([name, args]);
        return answer(importResult);
      };
    const host = Object.fromEntries(Object.keys(cases).map((name) => [name, receive(name)]));
    const plugin = await start(contract, { host });
    for (const [name, calls] of Object.entries(cases)) {
      for (const call of sampleCalls(calls, SAMPLES)) {
        [received, importResult] = [[], call.importResult];
        const result = await plugin.exports[name](...call.args);
        check(name, [received, result], [[[name, call.importArgs]], call.result]);
      }
    }
    const place = plugin.memory ? 'the calling thread' : 'a worker';
    plugin.close();
    return place;
  }

  const place = await checkValues('conformance', CASES);
  await checkValues('extras', EXTRA_CASES);

  const host = resourceHost(answer);
  const plugin = await start('resources', host.imports);
  const world = { ...host, exports: plugin.exports };
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    for (let round = 0; round < SCENARIO_ROUNDS; round++) {
      for (const [actual, expected] of await scenario(world)) check(name, actual, expected);
      check(name, [await plugin.exports.alive(), dropped(world)], [0, []]);
    }
  }
  await plugin.exports.keep(new host.Token(1));
  await plugin.exports.Holder.create(new host.Token(2));
  plugin.close();
  check('close', dropped(world), [1, 2]);
  return { place, checks, failures: failures.slice(0, 3).map((text) => text.slice(0, 2000)) };
}
