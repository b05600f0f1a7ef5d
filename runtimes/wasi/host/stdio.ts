// The process's own standard streams, used synchronously.
import type { WasiHost } from '../../core/wasi-provider.js';
import { backOff } from '../waiting.js';
import { hasFileSystem, system } from './system.js';

export function isTerminal(fd: number): boolean {
  return hasFileSystem() && process.getBuiltinModule('node:tty').isatty(fd);
}

/** Node makes a pipe non-blocking when it first builds the stream for it, and undoes that at exit. */
function stopBlocking(stream: 'stdin' | 'stdout' | 'stderr'): void {
  void process[stream];
}

/** Gives `undefined` if nothing has come yet. */
export function readProcessInput(wanted: number, mayBlock: boolean): Uint8Array | undefined {
  if (!mayBlock) stopBlocking('stdin');
  const buffer = new Uint8Array(wanted);
  const length = system((fs) => {
    try {
      return fs.readSync(0, buffer);
    } catch (error) {
      // How Windows reports the end of a pipe.
      if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
      throw error;
    }
  }, 'again');
  return length === undefined ? undefined : buffer.subarray(0, length);
}

export function writeProcessOutput(fd: 1 | 2, bytes: Uint8Array, host: WasiHost): void {
  if (host.remainingMs() !== Infinity) stopBlocking(fd === 1 ? 'stdout' : 'stderr');
  let wait = backOff(host);
  for (let offset = 0; offset < bytes.length;) {
    const written = system((fs) => fs.writeSync(fd, bytes, offset), 'again');
    if (written === undefined) {
      wait();
    } else {
      offset += written;
      wait = backOff(host);
    }
  }
}
