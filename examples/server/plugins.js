import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createPool } from 'gims/pool';
import { watchPlugin } from 'gims/reload';
import { compile, load } from './build/handler/async.js';
import { Store } from './store.js';

/** The plug-ins of a folder. Each has a pool of its own, so a stuck one cannot use up another's instances. */
export class Plugins {
  #folder;
  #limits;
  #opened = new Map();

  constructor(folder, limits) {
    this.#folder = folder;
    this.#limits = limits;
  }

  /** The newest pool of `NAME.wasm`, and its store. There is no pool if the file has never loaded. */
  async find(name) {
    const file = join(this.#folder, `${name}.wasm`);
    if (!this.#opened.has(name)) {
      if (!existsSync(file)) return {};
      this.#opened.set(name, { watching: this.#watch(name, file), store: new Store() });
    }
    const { watching, store } = this.#opened.get(name);
    return { pool: (await watching).current, store };
  }

  #watch(name, file) {
    const poolOf = async (bytes) => {
      const compiled = await compile(bytes, this.#limits);
      const pool = createPool(() => load(compiled, {}), { size: 4, maxQueue: 100 });
      // Starts one now, so that a module which fails at start-up does not replace one that works.
      await pool.use(() => {});
      return pool;
    };
    return watchPlugin(file, poolOf, {
      onSwap: () => console.log(`loaded ${name}`),
      onError: (error) => console.error(`cannot load ${name}: ${error.message}`),
    });
  }
}
