import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** Stands in for a database: it keeps its values in memory, and takes a moment to answer. */
export class Store {
  #values = new Map();
  #changes = new EventEmitter().setMaxListeners(0);

  async get(key) {
    await sleep(1);
    return this.#values.get(key);
  }

  async set(key, value) {
    await sleep(1);
    this.#values.set(key, value);
    this.#changes.emit('set');
  }

  async waitFor(key, signal) {
    while (!this.#values.has(key)) await once(this.#changes, 'set', { signal });
    return this.#values.get(key);
  }

  /** What a plug-in is lent. gims drops the answer to a call that it has ended, and `signal` ends the work too. */
  until(signal) {
    return {
      get: (key) => this.get(key),
      set: (key, value) => this.set(key, value),
      waitFor: (key) => this.waitFor(key, signal),
    };
  }
}
