import { host, type Point, type User } from '#gims';

export const add = (a: number, b: number) => (a + b) | 0;

export function relay(times: number) {
  let count = 0;
  while (times-- > 0) count = host.tick(count);
  return count;
}

export const text = (value: string) => value;
export const blob = (value: Uint8Array) => value;
export const points = (value: Point[]) => value;
export const users = (value: User[]) => value;
