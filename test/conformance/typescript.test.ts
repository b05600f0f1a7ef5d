import { describe } from 'vitest';
import { typeScriptGuest } from './guests/typescript.js';
import { resourceSuite } from './resources.js';
import { conformanceSuite, extrasSuite } from './suite.js';

describe('a TypeScript guest', () => {
  conformanceSuite(typeScriptGuest('conformance.ts'));
});

describe('a TypeScript guest of the extras', () => {
  extrasSuite(typeScriptGuest('extras.ts'));
});

describe('a TypeScript guest of resources', () => {
  resourceSuite(typeScriptGuest('resources.ts'));
});
