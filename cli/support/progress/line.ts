// The terminal's last line, which the main thread and the ticker take turns to write on.
import { writeSync } from 'node:fs';

const STANDARD_ERROR = 2;
const ERASE = '\r\x1b[K';

// The cells that both threads see.
const [LOCKED, DRAWN, TAKEN] = [0, 1, 2];

export class Line {
  readonly cells: Int32Array;

  constructor(cells: Int32Array = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT))) {
    this.cells = cells;
  }

  /** Shows `text` in place of the last, unless other output has the line. */
  draw(text: string): void {
    this.#locked(() => {
      if (!this.cells[TAKEN]) this.#show(text);
    });
  }

  /** Clears the line, and keeps `draw` off it until `release`. */
  take(): void {
    this.#locked(() => {
      if (this.cells[DRAWN]) this.#show('');
      this.cells[TAKEN] = 1;
    });
  }

  release(): void {
    Atomics.store(this.cells, TAKEN, 0);
  }

  #show(text: string): void {
    try {
      writeSync(STANDARD_ERROR, ERASE + text);
      this.cells[DRAWN] = Number(text !== '');
    } catch {
      // A terminal that is full or gone is no reason to stop the work.
    }
  }

  #locked(action: () => void): void {
    while (Atomics.exchange(this.cells, LOCKED, 1) === 1) Atomics.wait(this.cells, LOCKED, 1);
    action();
    Atomics.store(this.cells, LOCKED, 0);
    Atomics.notify(this.cells, LOCKED);
  }
}
