import { describe } from 'vitest';
import { describeWith } from '../support/toolchains.js';
import { cGuest } from './guests/c.js';
import { itUsesHighAddresses, ledgerSuite } from './ledger.js';
import { resourceSuite } from './resources.js';
import { conformanceSuite, extrasSuite } from './suite.js';

describeWith(['clang', 'make', 'wasi-libc'], 'a C guest on wasi-libc', () => {
  describe('conformance', () => itUsesHighAddresses(conformanceSuite(cGuest('conformance', 'wasi'))));
  describe('extras', () => void extrasSuite(cGuest('extras', 'wasi')));
  describe('resources', () => void resourceSuite(cGuest('resources', 'wasi')));
});

describeWith(['clang', 'make'], 'a freestanding C guest', () => {
  describe('conformance', () => itUsesHighAddresses(conformanceSuite(cGuest('conformance', 'none'))));
  describe('extras', () => void extrasSuite(cGuest('extras', 'none')));
  describe('ledger, in C++', () => ledgerSuite(cGuest('ledger', 'none'), 0));
});
