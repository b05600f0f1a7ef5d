export { wat2wasm } from '../../store/wat.js';
export type { InstanceOptions } from '../shared/start.js';
export { ArgumentError, IndexError, NameError, RuntimeError, StandardError, TypeError } from './errors.js';
export type { Export, Exports } from './exports.js';
export { Function, Global, Memory, Store, Table } from './externs.js';
export { ImportObject, Instance, Module } from './instance.js';
export {
  ExportType,
  FunctionType,
  GlobalType,
  ImportType,
  MemoryType,
  TableType,
  Type,
  Value,
} from './types.js';
export type { View } from './view.js';
/** WASI for this style: `StateBuilder`, `Environment`, `Version` and `get_version`. */
export * as Wasi from './wasi.js';
