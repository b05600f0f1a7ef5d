// What the glue of a TypeScript guest imports. Stored projects depend on all of it: add here, but never change or remove.
export * from '../abi/checks.js';
export type { GuestMemory } from '../abi/guest-memory.js';
export * from '../abi/numbers.js';
export { stepToValueOf, type Problem } from '../abi/problem.js';
export type { Resource } from '../abi/resources.js';
export {
  badTag,
  f32ToI32,
  f64ToI64,
  i32ToF32,
  i64ToF64,
  i64ToI32,
  liftChar,
  lowerChar,
  toBigInt,
} from '../abi/scalars.js';
export type { CoreExports, FindImport } from './glue.js';
export { liftCString, liftString, lowerCString, lowerString, type ScriptMemory } from './memory.js';
export { finish } from './promises.js';
export { defineGuestClass, defineHostClass, Transfer } from './resources.js';

/** Keeps the sign, unlike a host. Hosts should ignore the high bits of a 32-bit value's slot, but jco reads them. */
export const i32ToI64: (value: number) => bigint = BigInt;
