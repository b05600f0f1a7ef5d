import { kv, type Bucket, type Entry } from '#gims';

export class Index {
  constructor(readonly bucket: Bucket) {}

  lookUp(keys: string[]) {
    const entries: Entry[] = [];
    for (const key of keys) {
      const value = this.bucket.get(key);
      if (value === undefined) return { tag: 'err', val: `no ${key}` };
      entries.push({ key, size: BigInt(value.length) });
    }
    return { tag: 'ok', val: entries };
  }

  compare(other: Bucket, key: string): boolean {
    return other.get(key)?.join() === this.bucket.get(key)?.join();
  }

  [Symbol.dispose](): void {
    this.bucket[Symbol.dispose]();
  }
}

export const open = (name: string) => new Index(new kv.Bucket(name));

export function fail(reason: string): void {
  throw new Error(reason);
}
