import type { Guest } from '../abi/guest.js';
import { Plugin, type Closable } from '../abi/plugin.js';
import { WHEN_IDLE } from '../core/idle.js';
import { turnsOf, type Turns } from './turns.js';

/**
 * A running guest whose exports return promises. Its calls run one at a time, in order.
 *
 * @example
 * using plugin = await load('plugin.wasm', imports, { timeoutMs: 1000 });
 * await plugin.exports.count('some words');
 */
export class AsyncPlugin<Exports> extends Plugin<Exports> {
  readonly #turns: Turns;

  /** @internal */
  constructor(exports: Exports, guest: Guest, wasi: Closable | undefined) {
    super(exports, guest, wasi);
    this.#turns = turnsOf(guest);
  }

  /** The gas that the last call to end has used; 0 without the `gas` or `timeoutMs` option. */
  override get gasUsed(): number {
    return this.#turns.gasUsed;
  }

  /**
   * Rejects the running call and the queued ones with `closed`, ends the worker if there is one, and releases
   * WASI's descriptors and the host's objects that the guest owns. It can be called twice.
   */
  override close(): void {
    try {
      super.close();
    } finally {
      this.#turns.cancelAll();
    }
  }

  /** @internal */
  [WHEN_IDLE](): Promise<void> | undefined {
    return this.#turns.isBusy ? this.#turns.whenIdle() : undefined;
  }
}
