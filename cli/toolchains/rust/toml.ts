import { parse } from 'smol-toml';
import { textIfAny } from '../cache.js';

export type Table = Record<string, unknown>;

export const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** For a file that Cargo has already read, and whose mistakes it has reported. */
export const readToml = (path: string): Table => parse(textIfAny(path) ?? '', { integersAsBigInt: true });

export const tableIn = (table: Table, key: string): Table => (isTable(table[key]) ? table[key] : {});
