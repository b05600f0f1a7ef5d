/// <reference lib="esnext.disposable" preserve="true" />
import type { Guest } from './guest.js';

/** @internal */
export interface Closable {
  close(): void;
}

/**
 * A running guest. It shares no state with any other.
 *
 * @example
 * using plugin = await load('plugin.wasm', imports, { timeoutMs: 1000 });
 * plugin.exports.count('some words');
 */
export class Plugin<Exports> {
  /** The contract's exports, in `camelCase`. An optional one that the guest lacks is `undefined`. */
  readonly exports: Exports;
  readonly #guest: Guest;
  readonly #wasi: Closable | undefined;

  /** @internal */
  constructor(exports: Exports, guest: Guest, wasi: Closable | undefined) {
    this.exports = exports;
    this.#guest = guest;
    this.#wasi = wasi;
  }

  /** @internal */
  get guest(): Guest {
    return this.#guest;
  }

  /** The guest's own memory, not a copy, or `undefined` if it shows none. */
  get memory(): WebAssembly.Memory | undefined {
    this.#guest.assertOpen();
    this.#guest.isMemoryExposed = true;
    return this.#guest.memory;
  }

  /** The gas that the last call used; 0 without the `gas` or `timeoutMs` option. */
  get gasUsed(): number {
    return this.#guest.calls.gasUsed;
  }

  /**
   * Refuses further calls, releases WASI's descriptors, and disposes of the host's objects that the guest owns.
   * If a disposal throws, the others still run, and then this throws. It can be called twice.
   */
  close(): void {
    this.#wasi?.close();
    this.#guest.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
