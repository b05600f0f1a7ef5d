import { MAX_NAME_LENGTH, MAX_VERSION_LENGTH } from '../../limits.js';

/** Why a file cannot be read as a WIT package. */
export class Undecodable extends Error {}

export function damaged(): never {
  throw new Undecodable('it is damaged, or holds something that gims does not know');
}

/** Enough for `namespace:package/interface@version`, and for `[method]resource.name`. */
const MAX_TEXT_BYTES = 4 * MAX_NAME_LENGTH + MAX_VERSION_LENGTH;

/** The basic values of the Component Model's binary format. */
export class Bytes {
  readonly #bytes: Uint8Array;
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get atEnd(): boolean {
    return this.#offset === this.#bytes.length;
  }

  peek(): number {
    return this.#bytes[this.#offset] ?? damaged();
  }

  byte(): number {
    return this.#bytes[this.#offset++] ?? damaged();
  }

  expect(byte: number): void {
    if (this.byte() !== byte) damaged();
  }

  /** A 32-bit number in LEB128. */
  number(): number {
    let value = 0;
    for (let shift = 0; shift < 32; shift += 7) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    return damaged();
  }

  /** As many bytes as the number before them says. */
  sized(): Uint8Array {
    const length = this.number();
    if (length > this.#bytes.length - this.#offset) damaged();
    return this.#bytes.subarray(this.#offset, (this.#offset += length));
  }

  text(): string {
    const bytes = this.sized();
    return bytes.length > MAX_TEXT_BYTES ? damaged() : new TextDecoder().decode(bytes);
  }

  list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.number(); left > 0; left--) items.push(item());
    return items;
  }

  optional<Item>(item: () => Item): Item | undefined {
    const tag = this.byte();
    return tag === 0 ? undefined : tag === 1 ? item() : damaged();
  }
}
