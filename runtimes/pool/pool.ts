/// <reference lib="esnext.disposable" preserve="true" />
import { hasEnded } from '../abi/guest.js';
import type { Plugin } from '../abi/plugin.js';
import { inCallersContext } from '../core/async-context.js';
import { refuse } from '../core/options.js';
import { GimsError } from '../core/errors.js';
import { whenIdle } from '../core/idle.js';
import { warn } from '../core/node.js';
import { messageOf } from '../core/text.js';
import { checkUse, type PoolSettings, type UseOptions } from './options.js';

interface Caller<Instance> {
  readonly work: (plugin: Instance) => unknown;
  readonly signal: AbortSignal | undefined;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
  readonly serve: () => void;
  /** While `work` has it. */
  plugin?: Instance | undefined;
}

export class PluginPool<Instance extends Plugin<unknown>> {
  readonly #start: () => Instance | PromiseLike<Instance>;
  readonly #settings: PoolSettings;
  readonly #idle: Instance[] = [];
  readonly #started = new WeakSet<Instance>();
  /** In the order that they came. One that aborts leaves from the middle. */
  readonly #waiting = new Set<Caller<Instance>>();
  /** How many callers have a plug-in, or are having one started. With the idle plug-ins, at most `size`. */
  #serving = 0;
  #closed: Promise<void> | undefined;
  #onDrained: (() => void) | undefined;

  constructor(start: () => Instance | PromiseLike<Instance>, settings: PoolSettings) {
    this.#start = start;
    this.#settings = settings;
  }

  async use<Result>(work: (plugin: Instance) => Result, options: UseOptions = {}): Promise<Awaited<Result>> {
    checkUse(work, options);
    const { signal } = options;
    signal?.throwIfAborted();
    if (this.#closed) throw new GimsError('closed', 'the pool is closed');
    const { size, maxQueue } = this.#settings;
    const mustWait = this.#serving === size;
    if (mustWait && this.#waiting.size >= maxQueue) {
      throw new GimsError(
        'limit',
        `the pool is busy, and maxQueue (${maxQueue}) callers are waiting already`,
      );
    }

    let onAbort = (): void => undefined;
    try {
      return await new Promise<Awaited<Result>>((resolve, reject) => {
        const serve = (): void => void this.#serve(caller);
        const caller = { work, signal, resolve, reject, serve: mustWait ? inCallersContext(serve) : serve };
        signal?.addEventListener('abort', (onAbort = () => this.#abort(caller)));
        this.#waiting.add(caller);
        this.#serveNext();
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  close(): Promise<void> {
    this.#closed ??= new Promise((resolve) => (this.#onDrained = resolve));
    this.#serveNext();
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #serveNext(): void {
    const [caller] = this.#waiting;
    if (caller && this.#serving < this.#settings.size) {
      this.#waiting.delete(caller);
      this.#serving++;
      caller.serve();
    } else if (!caller && this.#closed) {
      for (const plugin of this.#idle.splice(0)) discard(plugin);
      if (this.#serving === 0) this.#onDrained?.();
    }
  }

  /** A caller whose plug-in is still starting keeps its place until that is done. */
  #abort(caller: Caller<Instance>): void {
    caller.reject(caller.signal?.reason);
    if (caller.plugin) {
      discard(caller.plugin);
      this.#release(caller);
    } else {
      this.#waiting.delete(caller);
    }
  }

  async #serve(caller: Caller<Instance>): Promise<void> {
    let plugin: Instance;
    try {
      plugin = this.#takeIdle() ?? (await this.#startPlugin());
    } catch (error) {
      caller.reject(error);
      return this.#release(caller);
    }
    if (caller.signal?.aborted) {
      this.#idle.push(plugin);
      return this.#release(caller);
    }

    caller.plugin = plugin;
    const [outcome] = await Promise.allSettled([(async () => await caller.work(plugin))()]);
    // The next caller must not get the failure of a call that this one did not wait for.
    const calls = whenIdle(plugin);
    if (calls) await calls;
    // An abort has done the rest, since `work` might never have settled.
    if (caller.plugin === undefined) return;
    if (this.#settings.fresh || hasEnded(plugin.guest)) discard(plugin);
    else this.#idle.push(plugin);
    if (outcome.status === 'fulfilled') caller.resolve(outcome.value as never);
    else caller.reject(outcome.reason);
    this.#release(caller);
  }

  #release(caller: Caller<Instance>): void {
    caller.plugin = undefined;
    this.#serving--;
    this.#serveNext();
  }

  /** The one that was used last, which is the warmest. Someone may have closed it since. */
  #takeIdle(): Instance | undefined {
    for (let plugin; (plugin = this.#idle.pop());) {
      if (!hasEnded(plugin.guest)) return plugin;
      discard(plugin);
    }
    return undefined;
  }

  async #startPlugin(): Promise<Instance> {
    const plugin = await this.#start();
    if (plugin?.guest === undefined) refuse('the result of start', 'a plug-in from `load`', plugin);
    if (this.#started.has(plugin)) {
      throw new GimsError('argument', 'start gave the same plug-in twice; it must load a new one each time');
    }
    this.#started.add(plugin);
    return plugin;
  }
}

/** No caller is left to hear of a disposal that throws. */
function discard(plugin: Plugin<unknown>): void {
  try {
    plugin.close();
  } catch (error) {
    warn(`a pool could not dispose of a plug-in's objects: ${messageOf(error)}`);
  }
}
