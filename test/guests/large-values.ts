import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';

export const MIB = 1 << 20;

export const bytesOf = (size: number) => new Uint8Array(size).fill(7);
export const textsOf = (count: number, size: number) =>
  Array.from({ length: count }, (_, index) => String(index).padEnd(size, '.'));

/** Compares without `toEqual`, which is slow on large values and would print them. */
export function expectEvery(calls: number, call: () => unknown, expected: unknown) {
  for (let index = 0; index < calls; index++) {
    expect(isDeepStrictEqual(call(), expected), `call ${index}`).toBe(true);
  }
}

export const expectEchoes = (calls: number, echo, value: unknown) =>
  expectEvery(calls, () => echo(value), value);
