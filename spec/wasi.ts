// The import modules of a contract that the `wasi` option can supply in the host's place.
import type { Linked } from './model.js';

const INTERFACE = /^(wasi:(?:cli|clocks|filesystem|http|io|random|sockets)\/[a-z-]+)@0\.2\.\d+$/;

/** `wasi:io/streams`, if `module` is that interface of some WASI 0.2.x. */
export function wasiInterfaceOf(module: Linked): string | undefined {
  return INTERFACE.exec(module.link)?.[1];
}
