import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import { compile, loadSync, type Plugin } from '../../bindings/indicator/index.js';
import { components } from '../../runtimes/components/index.js';
import { GimsError } from '../../runtimes/core/errors.js';
import type { Limits } from '../../runtimes/core/limits.js';
import { messageOf, printable } from '../../runtimes/core/text.js';
import { Wasi } from '../../runtimes/wasi/index.js';
import { Canvas, type Picture } from './canvas.js';
import { thinned, type Notify } from './notices.js';

/** One version of the module. Once closed, it starts afresh if it is asked to draw again. */
export class Guest {
  readonly name: string;
  framesDrawn = 0;
  readonly #start: () => Plugin;
  readonly #canvas: Canvas;
  readonly #reportFailure: Notify;
  #plugin: Plugin | undefined;

  /** Compiles, links and starts the module, or throws why it cannot run. */
  static async load(path: string, bytes: Uint8Array, limits: Limits, notify: Notify): Promise<Guest> {
    // Guests in Go need WASI to start. This one grants no file, variable or stream.
    const options = { ...limits, components, wasi: new Wasi() };
    const compiled = await compile(bytes, options);
    // Versions often share a file name, so the start of the SHA-256 tells them apart.
    const file = basename(await realpath(path).catch(() => path));
    const name = `${printable(file)}@${createHash('sha256').update(bytes).digest('hex').slice(0, 6)}`;
    return new Guest(name, (env) => loadSync(compiled, { env }, options), notify);
  }

  private constructor(name: string, instantiate: (canvas: Canvas) => Plugin, notify: Notify) {
    const notifyByName: Notify = (message) => notify(`${name} ${message}`);
    this.name = name;
    this.#canvas = new Canvas(notifyByName);
    this.#reportFailure = thinned(notifyByName);
    this.#start = () => instantiate(this.#canvas);
    this.#plugin = this.#start();
  }

  draw(readings: ReadonlyMap<number, number>, frame: number): Picture {
    const { exports } = (this.#plugin ??= this.#start());
    for (const [id, value] of readings) exports.sensorUpdate(id, value);
    exports.apply(frame);
    this.framesDrawn++;
    return this.#canvas.finish();
  }

  fail(error: unknown, remedy: string): void {
    this.close();
    const kind = error instanceof GimsError ? ` (${error.code})` : '';
    this.#reportFailure(`failed${kind}: ${messageOf(error)}; ${remedy}`);
  }

  close(): void {
    this.#plugin?.close();
    this.#plugin = undefined;
    this.#canvas.clear();
  }
}
