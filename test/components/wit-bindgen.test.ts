import { fileURLToPath } from 'node:url';
import { CONTRACT } from '../conformance/cases.js';
import { resourceSuite } from '../conformance/resources.js';
import { conformanceSuite } from '../conformance/suite.js';
import { describeWith } from '../support/toolchains.js';
import { BEYOND_WIT, contractWithinWit } from './resources/contract.js';
import { BEYOND_RUST, WIT_BINDGEN_C, WIT_BINDGEN_RUST } from './resources/wit-bindgen.js';
import { buildWithWitBindgen, witOf } from './support.js';

const SOURCE = fileURLToPath(new URL('wit-bindgen-guest.c', import.meta.url));

describeWith(['wit-bindgen', 'clang', 'wasi-libc'], "a guest on wit-bindgen's glue, under our host", () => {
  conformanceSuite({
    build: async () => buildWithWitBindgen(await witOf(CONTRACT, 'conformance'), 'conformance', SOURCE),
  });
});

describeWith(
  ['wit-bindgen', 'clang', 'wasi-libc'],
  "resources on wit-bindgen's C glue, under our host",
  () => {
    resourceSuite(WIT_BINDGEN_C, { contract: contractWithinWit(), leftOut: BEYOND_WIT });
  },
);

describeWith(
  ['wit-bindgen', 'a new Rust for wasm32'],
  "resources on wit-bindgen's Rust glue, under our host",
  () => {
    resourceSuite(WIT_BINDGEN_RUST, {
      contract: contractWithinWit(BEYOND_RUST.exports),
      leftOut: [...BEYOND_WIT, ...BEYOND_RUST.scenarios],
    });
  },
);
