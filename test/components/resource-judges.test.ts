// Each of our guests of the resources contract, made a component, under two hosts that share no code with ours, and ours.
import { afterAll, beforeAll, describe, it } from 'vitest';
import { ASSEMBLYSCRIPT_RESOURCES_GUEST } from '../conformance/guests/assemblyscript.js';
import { cGuest } from '../conformance/guests/c.js';
import { GO_RESOURCES_GUEST } from '../conformance/guests/go.js';
import { rustGuest } from '../conformance/guests/rust.js';
import {
  checkScenario,
  RESOURCES_CONTRACT,
  resourceSuite,
  scenariosExcept,
} from '../conformance/resources.js';
import { resourceHost } from '../conformance/resource-scenarios.js';
import { generateProject, type Guest } from '../conformance/suite.js';
import { describeWith, type Need } from '../support/toolchains.js';
import { BEYOND_WIT, contractWithinWit } from './resources/contract.js';
import { startUnderJco } from './resources/jco.js';
import { startUnderWasmtime } from './resources/wasmtime.js';
import { asComponent, makeComponent } from './support.js';

const GUESTS: { guest: Guest; needs: Need[]; handlesOfWasi?: number }[] = [
  { guest: rustGuest('resources'), needs: ['rustc for wasm32'] },
  { guest: cGuest('resources'), needs: ['clang', 'make', 'wasi-libc'] },
  // The adapter for WASI preview 1 holds its three streams.
  { guest: GO_RESOURCES_GUEST, needs: ['go'], handlesOfWasi: 3 },
  { guest: ASSEMBLYSCRIPT_RESOURCES_GUEST, needs: [] },
];

/** From the second time on, handles and memory are reused. */
const TIMES = 5;

for (const { guest, needs, handlesOfWasi } of GUESTS) {
  describeWith(needs, `our ${guest.language} guest with resources, as a component`, () => {
    let component: string;
    beforeAll(async () => {
      const { project } = generateProject(RESOURCES_CONTRACT, 'resources', guest.language);
      component = makeComponent(contractWithinWit(), await guest.build(project));
    });

    function itPassesScenarios(start) {
      const host = resourceHost();
      let started;
      beforeAll(async () => {
        started = await start(component, host);
      });
      afterAll(() => started?.stop?.());
      it.each(scenariosExcept(BEYOND_WIT))('%s', async (_, scenario) => {
        for (let time = 0; time < TIMES; time++)
          await checkScenario({ ...host, exports: started.exports }, scenario);
      });
    }

    describe('under gims', () => {
      resourceSuite(
        asComponent(guest, () => component),
        { contract: contractWithinWit(), leftOut: BEYOND_WIT, handlesOfWasi },
      );
    });
    describe('under jco', () => itPassesScenarios(startUnderJco));
    describeWith(['python with wasmtime', 'mkfifo'], 'under Wasmtime', () =>
      itPassesScenarios(startUnderWasmtime),
    );
  });
}
