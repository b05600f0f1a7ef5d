// What the glue of a TypeScript guest imports. Stored projects depend on all of it: add here, but never change or remove.
export * from '../abi/checks.js';
export type { GuestMemory } from '../abi/guest-memory.js';
export * from '../abi/numbers.js';
export { stepToValueOf, type Problem } from '../abi/problem.js';
export type { Resource } from '../abi/resources.js';
export * from '../abi/scalars.js';
export type { CoreExports, FindImport } from './glue.js';
export { liftCString, liftString, lowerCString, lowerString, type ScriptMemory } from './memory.js';
export { finish } from './promises.js';
export { defineGuestClass, defineHostClass, Transfer } from './resources.js';
