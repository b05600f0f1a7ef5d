import { Wasi } from 'gims/wasi';
import { expect, it } from 'vitest';
import { describeWith } from '../support/toolchains.js';
import { checkSamples } from './guests/collecting.js';
import { collectingOverlay, GO_EXTRAS_GUEST, GO_GUEST, GO_RESOURCES_GUEST, goGuest } from './guests/go.js';
import { resourceSuite } from './resources.js';
import { conformanceSuite, extrasSuite } from './suite.js';

describeWith(['go'], 'a Go guest', () => {
  conformanceSuite(GO_GUEST);

  it('keeps its values when every allocation runs a whole collection', async () => {
    let collections = 0;
    const wasi = new Wasi({
      env: { GODEBUG: 'clobberfree=1' },
      stderr: (chunk) => (collections += chunk.length),
    });
    await checkSamples(
      { ...goGuest('conformance.go', '-overlay', collectingOverlay()), options: () => ({ wasi }) },
      4,
    );
    expect(collections).toBeGreaterThan(500);
  });
});

describeWith(['go'], 'a Go guest of the extras', () => {
  extrasSuite(GO_EXTRAS_GUEST);
});

describeWith(['go'], 'a Go guest of resources', () => {
  resourceSuite(GO_RESOURCES_GUEST);
});
