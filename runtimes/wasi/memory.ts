import { GimsError } from '../core/errors.js';
import type { WasiHost } from '../core/wasi-provider.js';
import { MAX_TRANSFER_BYTES } from './descriptor.js';
import { fail } from './errno.js';
import { decodePath } from './path.js';

/** Past this, a read or write comes up short. */
const MAX_VECTORS = 1024;

export interface Span {
  readonly pointer: number;
  readonly length: number;
}

export function totalLength(parts: readonly { length: number }[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

export function requireMemory(host: WasiHost): WebAssembly.Memory {
  const memory = host.memory();
  if (memory) return memory;
  throw new GimsError(
    'link',
    'a WASI call needs the module\'s memory: export it as "memory", and call WASI from `_start` or ' +
      '`_initialize` rather than from a start section',
  );
}

/** The guest's memory, where every access outside it is `fault`. Views last until a callback runs. */
export class GuestMemory {
  readonly #host: WasiHost;

  constructor(host: WasiHost) {
    this.#host = host;
  }

  /** Fails unless the range is in memory. Calls use it to refuse a bad pointer before they have any effect. */
  check(pointer: number, length: number): ArrayBuffer {
    const { buffer } = requireMemory(this.#host);
    return pointer + length <= buffer.byteLength ? buffer : fail('fault');
  }

  bytes(pointer: number, length: number): Uint8Array {
    return new Uint8Array(this.check(pointer, length), pointer, length);
  }

  view(pointer: number, length: number): DataView {
    return new DataView(this.check(pointer, length), pointer, length);
  }

  /** A zeroed structure for the caller to fill in. */
  blank(pointer: number, length: number): DataView {
    this.bytes(pointer, length).fill(0);
    return this.view(pointer, length);
  }

  setU32(pointer: number, value: number): void {
    this.view(pointer, 4).setUint32(0, value, true);
  }

  setU64(pointer: number, value: bigint): void {
    this.view(pointer, 8).setBigUint64(0, value, true);
  }

  path(pointer: number, length: number): string {
    return decodePath(this.bytes(pointer, length));
  }

  /** Reads an array of I/O vectors. */
  spans(pointer: number, count: number): Span[] {
    const vectors = this.view(pointer, count * 8);
    const spans: Span[] = [];
    let room = MAX_TRANSFER_BYTES;
    for (let index = 0; index < Math.min(count, MAX_VECTORS); index++) {
      const start = vectors.getUint32(index * 8, true);
      const asked = vectors.getUint32(index * 8 + 4, true);
      if (asked === 0) continue;
      this.check(start, asked);
      const length = Math.min(asked, room);
      spans.push({ pointer: start, length });
      room -= length;
    }
    return spans;
  }

  /** A copy of what the spans hold. */
  gather(spans: readonly Span[]): Uint8Array {
    const joined = new Uint8Array(totalLength(spans));
    let offset = 0;
    for (const { pointer, length } of spans) {
      joined.set(this.bytes(pointer, length), offset);
      offset += length;
    }
    return joined;
  }

  scatter(spans: readonly Span[], bytes: Uint8Array): void {
    let offset = 0;
    for (const { pointer, length } of spans) {
      this.bytes(pointer, length).set(bytes.subarray(offset, offset + length));
      offset += length;
    }
  }
}
