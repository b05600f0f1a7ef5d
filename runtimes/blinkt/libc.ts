import { createRequire } from 'node:module';
import { BlinktError } from './error.js';

export interface Libc {
  /** Returns 0, or the error's number. */
  ioctl(fd: number, request: number, argument: Buffer): number;
  close(fd: number): void;
}

/** The little of koffi that is used, so that gims builds where the optional package is absent. */
interface Koffi {
  load(path: null): { func(prototype: string): (...args: unknown[]) => number };
  errno(): number;
}

/** gims depends on koffi's two builds for Arm, since the whole package would run an install script everywhere. */
function loadKoffi(): Koffi {
  let cause: unknown;
  for (const name of [`@koromix/koffi-linux-${process.arch}`, 'koffi']) {
    try {
      return createRequire(import.meta.url)(name) as Koffi;
    } catch (error) {
      cause = error;
    }
  }
  const message = 'driving GPIO needs the package koffi, which did not load: run `npm install koffi`';
  throw new BlinktError('unsupported', message, { cause });
}

export function loadLibc(): Libc {
  if (process.platform !== 'linux') {
    throw new BlinktError('unsupported', `a Blinkt! needs Linux, and this is ${process.platform}`);
  }
  const koffi = loadKoffi();
  // The process's own symbols: the C library has a different file name under glibc and musl.
  const library = koffi.load(null);
  // ioctl is variadic, but Linux on Arm and x86 passes a pointer the same way to a fixed parameter.
  const ioctl = library.func('int ioctl(int fd, unsigned long request, void *argument)');
  return {
    ioctl: (fd, request, argument) => (ioctl(fd, request, argument) < 0 ? koffi.errno() : 0),
    close: library.func('int close(int fd)'),
  };
}
