// The tests of resources.yaml, whose docs say what a guest must do.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { ROOT, thrownBy } from '../support/project.js';
import { dropped, resourceHost, SCENARIOS, type Scenario, type World } from './resource-scenarios.js';
import { expectFlatMemory, generateProject, type Guest } from './suite.js';

export const RESOURCES_CONTRACT = join(ROOT, 'test/conformance/resources.yaml');

const MAX_HANDLES = 64;

export const scenariosExcept = (leftOut: string[]) =>
  Object.entries(SCENARIOS).filter(([name]) => !leftOut.includes(name));

export async function checkScenario(world: World, scenario: Scenario) {
  const pairs = await scenario(world);
  expect(pairs.map(([actual]) => actual)).toEqual(pairs.map(([, expected]) => expected));
  expect([world.exports.alive(), dropped(world)]).toEqual([0, []]);
}

/** Declares the tests of resources.yaml; call it inside a `describe`. Returns a way to start more instances. */
export function resourceSuite(
  guest: Guest,
  { contract = RESOURCES_CONTRACT, leftOut = [] as string[], handlesOfWasi = 0 } = {},
) {
  let load;
  beforeAll(async () => {
    const { bindings, project } = generateProject(contract, 'resources', guest.language);
    const generated = await import(pathToFileURL(bindings).href);
    const compiled = await generated.compile(await guest.build(project), guest.options?.());
    load = (imports) =>
      generated.load(compiled, imports, { ...guest.options?.(), maxHandles: MAX_HANDLES + handlesOfWasi });
  });
  const start = async () => {
    const host = resourceHost();
    const plugin = await load(host.imports);
    return { ...host, plugin, exports: plugin.exports };
  };

  it.each(scenariosExcept(leftOut))('%s', async (_, scenario) => checkScenario(await start(), scenario));

  it.each(scenariosExcept(leftOut))(
    '%s, and leaves no handle or memory after 10,000 times',
    async (_, scenario) => {
      const world = await start();
      await expectFlatMemory(guest, world.plugin.memory, () => scenario(world));
      await checkScenario(world, scenario);
      // Only a plug-in without any handle has room for exactly this many.
      const keep = () => world.exports.keep(new world.Token(0));
      expect(Array.from({ length: MAX_HANDLES }, keep).at(-1)).toBe(MAX_HANDLES);
      expect(thrownBy(keep).code).toBe('limit');
    },
  );

  it("has the host's objects disposed of when it is closed", async () => {
    const world = await start();
    world.exports.keep(new world.Token(1));
    world.exports.Holder.create(new world.Token(2));
    world.plugin.close();
    expect(dropped(world)).toEqual([1, 2]);
  });

  return start;
}
