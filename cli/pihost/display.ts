// What the host asks of a display.
import type { Picture } from './canvas.js';

export interface Status {
  moduleName: string | undefined;
  frame: number;
  charge: number | undefined;
}

export interface Display {
  show(picture: Picture, status: Status): void;
  /** Clears what a message on the same terminal would run into. */
  makeRoom?(): void;
  close?(): void;
}
