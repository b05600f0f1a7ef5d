// Globals and memories, as imports and as exports.
import { classOf } from '../core/realm.js';
import type { Check } from './checks.js';
import type { Guest } from './guest.js';
import { expected } from './problem.js';

export type Memory = WebAssembly.Memory;

/** A `WebAssembly.Global`. */
export type Global = WebAssembly.Global;

export const checkMemory: Check = (value) =>
  classOf(value) === 'WebAssembly.Memory' ? undefined : expected('a WebAssembly.Memory', value);

export const checkGlobal: Check = (value) =>
  classOf(value) === 'WebAssembly.Global' ? undefined : expected('a WebAssembly.Global', value);

/** A constant global can be given as its value. */
export function checkGlobalOr(checkValue: Check): Check {
  return (value) => checkGlobal(value) && checkValue(value);
}

export function toBigIntGlobal(value: Global | bigint | number): Global | bigint {
  return typeof value === 'number' ? BigInt(value) : value;
}

export function expose(guest: Guest, memory: Memory): Memory {
  guest.assertOpen();
  guest.isMemoryExposed = true;
  return memory;
}
