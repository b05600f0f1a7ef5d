import { Cursor } from './cursor.js';
import { leb, type Code } from './encode.js';

/** A size of zero in five bytes of LEB128, which any real size can be written over. */
const PADDED_SIZE = [0x80, 0x80, 0x80, 0x80, 0];

/** A cursor that also makes a copy of what it reads, with changes given in the order of their places. */
export class Patcher extends Cursor {
  #output = new Uint8Array(this.bytes.length * 2);
  #written = 0;
  #copied = 0;

  /** Puts `code` in place of the bytes from `start` to `end`. */
  patch(code: Code, start = this.at, end = start): void {
    while (this.#copied < start) this.#put(this.bytes[this.#copied++] as number);
    this.#copied = end;
    this.#write(code);
  }

  /** Reads a number and writes what `change` makes of it. Returns the old one. */
  patchNumber(change: (value: number) => number): number {
    const start = this.at;
    const value = this.number();
    this.patch(leb(change(value)), start, this.at);
    return value;
  }

  /** Puts the size of all that `write` reads and adds in place of the bytes from `start` to the cursor. */
  sized(start: number, write: () => void): void {
    this.patch(PADDED_SIZE, start, this.at);
    const contentsAt = this.#written;
    write();
    this.patch([]);
    const size = this.#written - contentsAt;
    const sizeAt = contentsAt - PADDED_SIZE.length;
    PADDED_SIZE.forEach((flag, i) => (this.#output[sizeAt + i] = flag | ((size >> (7 * i)) & 0x7f)));
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.patch([], this.bytes.length);
    return this.#output.subarray(0, this.#written);
  }

  #write(code: Code): void {
    for (const part of code) {
      if (typeof part === 'number') this.#put(part);
      else this.#write(part);
    }
  }

  #put(byte: number): void {
    if (this.#written === this.#output.length) {
      const larger = new Uint8Array(this.#written * 2);
      larger.set(this.#output);
      this.#output = larger;
    }
    this.#output[this.#written++] = byte;
  }
}
