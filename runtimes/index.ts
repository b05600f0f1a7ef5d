export { GimsError, type ErrorCode } from './core/errors.js';
export type { Limits } from './core/limits.js';
export { meter } from './metered/index.js';
export type { Exports, Extern } from './store/exports.js';
export { Func, type FuncEnv } from './store/func.js';
export { Global } from './store/global.js';
export { Trap } from './store/host-call.js';
export { ImportObject } from './store/import-object.js';
export { Instance } from './store/instance.js';
export { Memory } from './store/memory.js';
export { Module } from './store/module.js';
export { Store } from './store/store.js';
export { Table } from './store/table.js';
export { Tag } from './store/tag.js';
export {
  FunctionType,
  GlobalType,
  MemoryType,
  TableType,
  TagType,
  type ExportType,
  type ExternType,
  type ImportType,
  type ValueType,
} from './store/types.js';
export { Value } from './store/value.js';
export { wat2wasm } from './store/wat.js';
