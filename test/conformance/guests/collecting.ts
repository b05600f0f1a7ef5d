import { expect } from 'vitest';
import { CASES, CONTRACT, MEMORY_CASES, sampleCalls } from '../cases.js';
import { resourceHost } from '../resource-scenarios.js';
import { checkScenario, RESOURCES_CONTRACT, scenariosExcept } from '../resources.js';
import { Host, type Guest } from '../suite.js';
import { guestProject } from './project.js';

const texts = (count: number, text: string) =>
  Array.from({ length: count }, () => ({ tag: 'text', val: text }));

/** Checks every call that goes through memory, for a guest that is too slow for the whole suite. */
export async function checkSamples(guest: Guest, samples: number) {
  const { project, bindings } = await guestProject(CONTRACT, guest.language!);
  const host = new Host(CASES);
  const plugin = await bindings.load(await guest.build(project), { host: host.functions }, guest.options?.());
  for (const [name, calls] of Object.entries(MEMORY_CASES)) {
    for (const call of sampleCalls(calls, samples)) host.check(plugin.exports, name, call);
  }

  // These outgrow the glue's first buffer part way through a value, on the way in and on the way out.
  const [long, short] = ['1'.repeat(70_000), '2'.repeat(50_000)];
  const large = host.call(plugin.exports, 'passMixedList', {
    args: [texts(5, long)],
    importResult: texts(20, short),
  });
  expect(large).toEqual({
    received: [['passMixedList', [texts(5, long + long)]]],
    result: texts(20, short + short),
  });
}

/** Runs each scenario of resources once, for a guest that is too slow for the whole suite. */
export async function checkScenarios(guest: Guest) {
  const { project, bindings } = await guestProject(RESOURCES_CONTRACT, guest.language!);
  const host = resourceHost();
  const { exports } = await bindings.load(await guest.build(project), host.imports, guest.options?.());
  for (const [, scenario] of scenariosExcept([])) await checkScenario({ ...host, exports }, scenario);
}
