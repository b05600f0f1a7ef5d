import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { GimsError } from '../core/errors.js';
import { whenIdle } from '../core/idle.js';
import { isError, isUrl } from '../core/realm.js';
import { describeValue, printable } from '../core/text.js';
import { readModuleFile, versionOf, watchSettled } from './file.js';

/**
 * How `watchPlugin` reports what happens, and how soon it loads a changed file.
 *
 * @example
 * const options: WatchOptions<Plugin> = { onSwap: () => console.log('swapped'), settleMs: 200 };
 */
export interface WatchOptions<Plugin> {
  /**
   * Called when a plug-in has become `current`, including the first. `previous` is closed once this has
   * returned and its calls in flight have ended, so you can still copy its state. Default: none.
   */
  onSwap?: ((plugin: Plugin, previous: Plugin | undefined) => void) | undefined;
  /**
   * Called when the file could not be read or loaded, and `current` stays. Default: print to standard error.
   */
  onError?: ((error: Error) => void) | undefined;
  /**
   * How many milliseconds a changed file must be left alone before it is loaded, which gives a copy time to
   * finish. At most 60,000. Default: 75.
   */
  settleMs?: number | undefined;
}

/**
 * What `watchPlugin` gives. It keeps the process alive until it is closed.
 *
 * @example
 * using watcher: PluginWatcher<Plugin> = await watchPlugin('battery.wasm', (bytes) => load(bytes, imports));
 * watcher.current?.exports.apply(0);
 */
export interface PluginWatcher<Plugin> extends Disposable {
  /** The last plug-in that loaded, if any has. Read it for each use, as a swap closes the old one. */
  readonly current: Plugin | undefined;
  /** Loads the file now, changed or not. Resolves to whether that gave a new plug-in. */
  reload(): Promise<boolean>;
  /** Stops watching and closes the plug-in, and any older one that still has calls in flight. */
  close(): void;
}

interface Closable {
  close(): unknown;
}

type Load<Plugin> = (bytes: Uint8Array<ArrayBuffer>) => Plugin | Promise<Plugin>;

/**
 * Keeps a plug-in loaded from the newest usable contents of `file`. Resolves after the first attempt,
 * whether or not it succeeded. A swap never cuts a call short: the old plug-in, or pool, finishes its calls first.
 *
 * @example
 * const watcher = await watchPlugin('battery.wasm', (bytes) => load(bytes, imports));
 * watcher.current?.exports.apply(0);
 */
export async function watchPlugin<Plugin extends Closable>(
  file: string | URL,
  load: Load<Plugin>,
  options: WatchOptions<Plugin> = {},
): Promise<PluginWatcher<Plugin>> {
  if (typeof load !== 'function') {
    throw new GimsError('argument', `load must be a function, not ${describeValue(load)}`);
  }
  const watcher = new Watcher(pathOf(file), load, options);
  await watcher.reload();
  return watcher;
}

function pathOf(file: string | URL): string {
  if (isUrl(file) && file.protocol === 'file:') return fileURLToPath(file);
  if (typeof file === 'string' && /^[^\0]+$/.test(file)) return resolve(file);
  throw new GimsError('argument', `file must be a path or a file: URL, not ${describeValue(file)}`);
}

class Watcher<Plugin extends Closable> implements PluginWatcher<Plugin> {
  readonly #path: string;
  readonly #load: Load<Plugin>;
  readonly #options: WatchOptions<Plugin>;
  readonly #stopWatching: () => void;
  /** Swapped out, but still finishing their calls. */
  readonly #retiring = new Set<Plugin>();
  #current: Plugin | undefined;
  #triedVersion: string | undefined;
  #lastAttempt: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(path: string, load: Load<Plugin>, options: WatchOptions<Plugin>) {
    const { settleMs = 75 } = options;
    if (!(Number.isFinite(settleMs) && settleMs >= 0 && settleMs <= 60_000)) {
      throw new GimsError('argument', `settleMs must be from 0 to 60000, not ${describeValue(settleMs)}`);
    }
    this.#path = path;
    this.#load = load;
    this.#options = options;
    this.#stopWatching = watchSettled(path, settleMs, () => void this.#enqueue({ force: false }));
  }

  get current(): Plugin | undefined {
    return this.#current;
  }

  reload(): Promise<boolean> {
    return this.#enqueue({ force: true });
  }

  close(): void {
    this.#closed = true;
    this.#stopWatching();
    for (const plugin of this.#retiring) void this.#retire(plugin, undefined);
    this.#current?.close();
    this.#current = undefined;
  }

  /** Calls `close` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** One attempt at a time, so that a slow old module cannot overtake a quick new one. */
  #enqueue({ force }: { force: boolean }): Promise<boolean> {
    const attempt = this.#lastAttempt.then(() => this.#attempt(force));
    this.#lastAttempt = attempt;
    return attempt;
  }

  async #attempt(force: boolean): Promise<boolean> {
    const version = await versionOf(this.#path);
    if (this.#closed || (version === this.#triedVersion && !force)) return false;
    this.#triedVersion = version;
    let plugin: Plugin;
    try {
      const bytes = await readModuleFile(this.#path);
      // Written to while being read: the bytes may be torn, and the watch will fire again.
      if (!force && (await versionOf(this.#path)) !== version) return false;
      plugin = await this.#load(bytes);
    } catch (error) {
      if (!this.#closed) this.#report(error);
      return false;
    }
    if (this.#closed) {
      plugin.close();
      return false;
    }
    this.#swapTo(plugin);
    return true;
  }

  #swapTo(plugin: Plugin): void {
    const previous = this.#current;
    this.#current = plugin;
    try {
      this.#options.onSwap?.(plugin, previous);
    } catch (error) {
      this.#report(error);
    }
    if (previous) void this.#retire(previous, whenIdle(previous));
  }

  async #retire(plugin: Plugin, calls: Promise<void> | undefined): Promise<void> {
    if (calls) {
      this.#retiring.add(plugin);
      await calls;
    }
    this.#retiring.delete(plugin);
    try {
      await plugin.close();
    } catch (error) {
      this.#report(error);
    }
  }

  #report(thrown: unknown): void {
    const error = isError(thrown) ? thrown : new Error(describeValue(thrown), { cause: thrown });
    try {
      if (this.#options.onError) this.#options.onError(error);
      else console.error(`cannot reload ${printable(this.#path)}: ${error.message}`);
    } catch (fault) {
      // The handler's own fault surfaces as it would from any listener, and leaves the queue running.
      queueMicrotask(() => {
        throw fault;
      });
    }
  }
}
