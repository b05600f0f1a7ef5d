// The shared memory in which a blocked worker gets an answer, a part at a time.
import { decode, encode } from './encoding.js';

const IS_FULL = 0;
const HEADER_BYTES = 16;
const PART_BYTES = 2 ** 18;

export class Mailbox {
  readonly buffer: SharedArrayBuffer;
  readonly #flags: Int32Array;
  /** The length of the whole answer. */
  readonly #length: Float64Array;
  readonly #part: Uint8Array;
  /** What the worker has not been given yet, in reverse. */
  #unsent: Uint8Array[] = [];

  constructor(buffer = new SharedArrayBuffer(HEADER_BYTES + PART_BYTES)) {
    this.buffer = buffer;
    this.#flags = new Int32Array(buffer, 0, 1);
    this.#length = new Float64Array(buffer, 8, 1);
    this.#part = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** On the loading thread: sends the first part of `answer`. */
  send(answer: unknown): void {
    const pieces = encode(answer);
    this.#length[0] = pieces.reduce((sum, { length }) => sum + length, 0);
    // What does not go at once is copied, since the host is free to change its arrays meanwhile.
    const isLong = this.#length[0] > PART_BYTES;
    this.#unsent = (isLong ? pieces.map((piece) => piece.slice()) : pieces).reverse();
    this.sendMore();
  }

  sendMore(): void {
    let filled = 0;
    for (let piece; filled < PART_BYTES && (piece = this.#unsent.pop());) {
      const room = PART_BYTES - filled;
      if (piece.length > room) this.#unsent.push(piece.subarray(room));
      this.#part.set(piece.subarray(0, room), filled);
      filled += piece.length;
    }
    Atomics.store(this.#flags, IS_FULL, 1);
    Atomics.notify(this.#flags, IS_FULL);
  }

  /** In the worker: blocks until it has the whole answer. */
  receive(askForMore: () => void): unknown {
    this.#waitForPart();
    const bytes = new Uint8Array(this.#length[0] as number);
    for (let at = 0; ; at += PART_BYTES) {
      bytes.set(this.#part.subarray(0, bytes.length - at), at);
      if (at + PART_BYTES >= bytes.length) return decode(bytes);
      askForMore();
      this.#waitForPart();
    }
  }

  #waitForPart(): void {
    // A notification for the part before can come late, and wake this wait.
    while (Atomics.exchange(this.#flags, IS_FULL, 0) === 0) Atomics.wait(this.#flags, IS_FULL, 0);
  }
}
