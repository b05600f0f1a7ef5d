import { describe, it } from 'vitest';
import {
  ASSEMBLYSCRIPT_EXTRAS_GUEST,
  ASSEMBLYSCRIPT_GUEST,
  ASSEMBLYSCRIPT_RESOURCES_GUEST,
  assemblyScriptGuest,
} from './guests/assemblyscript.js';
import { checkSamples, checkScenarios } from './guests/collecting.js';
import { resourceSuite } from './resources.js';
import { conformanceSuite, extrasSuite } from './suite.js';

function collectingGuest(file: string) {
  const settings = ['ASC_GC_GRANULARITY=1', 'ASC_GC_IDLEFACTOR=0', 'ASC_GC_SWEEPFACTOR=2000000000'];
  return assemblyScriptGuest(file, '--target', 'debug', ...settings.flatMap((setting) => ['--use', setting]));
}

describe('an AssemblyScript guest', () => {
  conformanceSuite(ASSEMBLYSCRIPT_GUEST);

  it('keeps its values when every allocation runs a whole collection', async () => {
    await checkSamples(collectingGuest('conformance.ts'), 20);
  });
});

describe('an AssemblyScript guest of the extras', () => {
  extrasSuite(ASSEMBLYSCRIPT_EXTRAS_GUEST);
});

describe('an AssemblyScript guest of resources', () => {
  resourceSuite(ASSEMBLYSCRIPT_RESOURCES_GUEST);

  it('keeps its objects when every allocation runs a whole collection', () =>
    checkScenarios(collectingGuest('resources.ts')));
});
