// What generated code imports. Stored bindings depend on all of it: add here, but never change or remove.
export {
  checkArray,
  checkBool,
  checkChar,
  checkCString,
  checkFlag,
  checkFlags,
  checkFloat,
  checkI8,
  checkI16,
  checkI32,
  checkI64,
  checkMap,
  checkRecord,
  checkString,
  checkTuple,
  checkU8,
  checkU16,
  checkU32,
  checkU64,
  field,
  notACase,
  notATag,
} from './checks.js';
export type { AnySource as Source, AnySyncSource as SyncSource, Compiled, Options } from './compiled.js';
export {
  checkGlobal,
  checkGlobalOr,
  checkMemory,
  expose,
  toBigIntGlobal,
  type Global,
  type Memory,
} from './externs.js';
export { memoryOf, type Guest } from './guest.js';
export type { GuestMemory } from './guest-memory.js';
export { compile, load, loadSync } from './first-bindings.js';
export type { AbstractClass, GuestObject } from './guest-object.js';
export { handlesOf, type Handles } from './handles.js';
export { compilePlugin, loadPlugin, loadPluginSync } from './load.js';
export { checkClass, checkNothing, type HostObject, type Resource } from './resources.js';
export { Transfer } from './transfer.js';
export type { Bindings, CoreImports, FindExport } from './start-up.js';
export { checkedNumbers, checkNumbers, checkTypedArray, toBigInts } from './numbers.js';
export type { Plugin } from './plugin.js';
export { stepToValueOf, type Problem } from './problem.js';
export {
  badTag,
  f32ToI32,
  f64ToI64,
  i32ToF32,
  i32ToI64,
  i64ToF64,
  i64ToI32,
  liftChar,
  lowerChar,
  toBigInt,
} from './scalars.js';
export { liftCString, liftString } from './lift-string.js';
export { lowerCString, lowerString } from './lower-string.js';
export {
  GoInstance,
  goFailure,
  loadRenamed,
  StyledInstance,
  toJavaError,
  toRubyError,
  type GoResult,
} from './styles.js';
