import { checkCount, checkKeys } from '../core/options.js';

const DEFAULT_MAX_BYTES = 16 << 20;

/**
 * Collects what guests write to `stdout` or `stderr`. One capture can serve both, and many instances. It
 * keeps 16 MiB by default, so that a guest cannot fill your memory by printing.
 *
 * @example
 * const stdout = new OutputCapture({ maxBytes: 1 << 20 });
 * const instance = new Instance(module, new ImportObject().extend(new Wasi({ stdout })));
 * exitCodeOf(() => instance.exports.getFunction('_start').call());
 * console.log(stdout.text());
 */
export class OutputCapture {
  readonly #maxBytes: number;
  #buffer = new Uint8Array();
  #length = 0;
  #truncated = false;

  /** Output beyond `maxBytes` (default 16 MiB) is dropped, and the guest goes on. */
  constructor(options: { readonly maxBytes?: number | undefined } = {}) {
    checkKeys('the OutputCapture options', options, ['maxBytes']);
    this.#maxBytes = checkCount('maxBytes', options.maxBytes ?? DEFAULT_MAX_BYTES, 0);
  }

  /** Whether any output was dropped. */
  get truncated(): boolean {
    return this.#truncated;
  }

  /** A copy of the output so far. */
  bytes(): Uint8Array {
    return this.#buffer.slice(0, this.#length);
  }

  /** The output so far as UTF-8, with U+FFFD for what is not. */
  text(): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.#buffer.subarray(0, this.#length));
  }

  /** Forgets the output so far, which makes room for more. */
  clear(): void {
    this.#buffer = new Uint8Array();
    this.#length = 0;
    this.#truncated = false;
  }

  /** @internal */
  append(chunk: Uint8Array): void {
    const kept = chunk.subarray(0, this.#maxBytes - this.#length);
    this.#truncated ||= kept.length < chunk.length;
    const length = this.#length + kept.length;
    if (length > this.#buffer.length) {
      const larger = new Uint8Array(Math.min(length * 2, this.#maxBytes));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(kept, this.#length);
    this.#length = length;
  }
}
