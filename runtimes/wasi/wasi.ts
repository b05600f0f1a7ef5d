import type { LentWasi, WasiHost, WasiProvider, WasiSession } from '../core/wasi-provider.js';
import type { FunctionSignature } from '../wasm/types.js';
import { lendWasi } from './across-threads.js';
import { settle, type Settings, type WasiOptions } from './options.js';
import { openSession, wasiSignature } from './session.js';
import { openStreams } from './streams.js';

/**
 * What a guest may see of the system, through WASI preview 1 or 0.2: by default no files, no environment and no
 * input. It never changes, and any number of instances can use it; each has its own descriptors.
 *
 * @example
 * const wasi = new Wasi({ stdout: 'inherit', env: { LANG: 'C.UTF-8' } });
 * const plugin = await load('plugin.wasm', imports, { wasi }); // generated bindings
 * const instance = new Instance(module, new ImportObject().extend(wasi)); // the Store API
 */
export class Wasi implements WasiProvider {
  readonly #settings: Settings;

  /** Checks and copies the options. A bad or misspelt one is an `argument` error. */
  constructor(options: WasiOptions = {}) {
    this.#settings = settle(options);
  }

  /** Private to gims. */
  signature(namespace: string, name: string): FunctionSignature | undefined {
    return wasiSignature(namespace, name);
  }

  /** Private to gims. */
  open(host: WasiHost): WasiSession {
    return openSession(this.#settings, openStreams(this.#settings, host), host);
  }

  /** Private to gims. */
  lend(host: WasiHost): LentWasi {
    return lendWasi(this.#settings, host);
  }
}
