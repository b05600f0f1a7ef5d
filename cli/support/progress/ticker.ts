// Draws the progress line from a thread of its own, since compilers and guests block the main one.
import { parentPort, workerData } from 'node:worker_threads';
import { Line } from './line.js';

const QUIET_MS = 2000;
const FRAME_MS = 120;
const SPINNER = '|/-\\';

export interface TickerData {
  readonly cells: Int32Array;
  readonly startedAt: number;
}

const { cells, startedAt } = workerData as TickerData;
const line = new Line(cells);
let activity = 'working';
let frame = 0;

parentPort?.on('message', (text: string) => (activity = text));

setInterval(() => {
  const elapsed = Date.now() - startedAt;
  if (elapsed < QUIET_MS) return;
  const text = `${SPINNER[frame++ % SPINNER.length]} ${Math.floor(elapsed / 1000)} s ${activity}`;
  // Wrapping is off for the length of the text, because only one row could be erased.
  line.draw(`\x1b[?7l${text}\x1b[?7h`);
}, FRAME_MS);
