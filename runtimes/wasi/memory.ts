import { GimsError } from '../core/errors.js';
import type { WasiHost } from '../core/wasi-provider.js';
import { MAX_TRANSFER_BYTES } from './descriptor.js';
import { fail } from './errno.js';
import { decodePath } from './path.js';

/** Past this, a read or write comes up short. */
const MAX_VECTORS = 1024;

const NO_BYTES = new Uint8Array();
const NO_VIEW = new DataView(NO_BYTES.buffer);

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
  // Kept between calls, because asking a memory for its buffer costs more than the rest of a small read.
  #bytes = NO_BYTES;
  #view = NO_VIEW;

  constructor(host: WasiHost) {
    this.#host = host;
  }

  /** Fails unless the range is in memory. Calls use it to refuse a bad pointer before they have any effect. */
  check(pointer: number, length: number): void {
    // After memory has grown, the old array is empty, or too short if the memory is shared.
    if (pointer + length < this.#bytes.length) return;
    const { buffer } = requireMemory(this.#host);
    this.#bytes = new Uint8Array(buffer);
    this.#view = new DataView(buffer);
    if (pointer + length > buffer.byteLength) fail('fault');
  }

  /** Lets the memory be collected. */
  forget(): void {
    this.#bytes = NO_BYTES;
    this.#view = NO_VIEW;
  }

  /** All of it, which holds each range that has been checked since the last callback. */
  get all(): Uint8Array {
    return this.#bytes;
  }

  bytes(pointer: number, length: number): Uint8Array {
    this.check(pointer, length);
    return this.#bytes.subarray(pointer, pointer + length);
  }

  view(pointer: number, length: number): DataView {
    this.check(pointer, length);
    return new DataView(this.#view.buffer, pointer, length);
  }

  /** A zeroed structure for the caller to fill in. */
  blank(pointer: number, length: number): DataView {
    this.bytes(pointer, length).fill(0);
    return this.view(pointer, length);
  }

  setU32(pointer: number, value: number): void {
    this.check(pointer, 4);
    this.#view.setUint32(pointer, value, true);
  }

  setU64(pointer: number, value: bigint): void {
    this.check(pointer, 8);
    this.#view.setBigUint64(pointer, value, true);
  }

  path(pointer: number, length: number): string {
    return decodePath(this.bytes(pointer, length));
  }

  /** Reads an array of I/O vectors. */
  spans(pointer: number, count: number): Span[] {
    this.check(pointer, count * 8);
    const spans: Span[] = [];
    let room = MAX_TRANSFER_BYTES;
    for (let index = 0; index < Math.min(count, MAX_VECTORS); index++) {
      const start = this.#view.getUint32(pointer + index * 8, true);
      const asked = this.#view.getUint32(pointer + index * 8 + 4, true);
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
