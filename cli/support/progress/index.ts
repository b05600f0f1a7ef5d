// Shows on a terminal that a command is at work, once it has taken two seconds. Elsewhere it does nothing.
import { Worker } from 'node:worker_threads';
import { printable } from '../../../runtimes/core/text.js';
import { Line } from './line.js';
import type { TickerData } from './ticker.js';

let running: { readonly ticker: Worker; readonly line: Line; readonly undo: (() => void)[] } | undefined;

/** Makes whatever is written to `stream` clear the line first. Returns what undoes that. */
function shareWith(stream: NodeJS.WriteStream, line: Line): () => void {
  const write = stream.write.bind(stream) as (chunk: string | Uint8Array, ...rest: unknown[]) => boolean;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    line.take();
    const result = write(chunk, ...rest);
    // Drawing would wipe out half a line.
    if (Buffer.from(chunk.slice(-1)).toString() === '\n') line.release();
    return result;
  };
  return () => (stream.write = write);
}

export function startProgress(): void {
  if (running || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const line = new Line();
  const workerData: TickerData = { cells: line.cells, startedAt: Date.now() };
  const ticker = new Worker(new URL('ticker.js', import.meta.url), { workerData, execArgv: [] });
  ticker.on('error', stopProgress).unref();
  running = { ticker, line, undo: [process.stdout, process.stderr].map((each) => shareWith(each, line)) };
  process.on('exit', stopProgress);
}

/** Says what the command is doing from now on, as in "building add.rs". */
export function describeProgress(activity: string): void {
  running?.ticker.postMessage(printable(activity));
}

/** Also for a command that is about to hand the terminal to something else. */
export function stopProgress(): void {
  if (!running) return;
  running.line.take();
  for (const undo of running.undo) undo();
  void running.ticker.terminate();
  process.off('exit', stopProgress);
  running = undefined;
}
