import { describe } from 'vitest';
import { describeWith } from '../support/toolchains.js';
import { rustGuest } from './guests/rust.js';
import { itUsesHighAddresses, ledgerSuite } from './ledger.js';
import { resourceSuite } from './resources.js';
import { conformanceSuite, extrasSuite } from './suite.js';

describeWith(['rustc for wasm32'], 'a Rust guest', () => {
  describe('conformance', () => itUsesHighAddresses(conformanceSuite(rustGuest('conformance'))));
  describe('extras', () => void extrasSuite(rustGuest('extras')));
  describe('resources', () => void resourceSuite(rustGuest('resources')));
  // A `String` is larger than its pointer and length, so each list that holds them is read into a new `Vec`.
  // On the way out, those lists share two chunks.
  describe('ledger', () => ledgerSuite(rustGuest('ledger'), 101 + 2));
});
