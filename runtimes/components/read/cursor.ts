import { GimsError } from '../../core/errors.js';
import { Cursor } from '../../wasm/cursor.js';

const MAX_NUMBER_BYTES = 5;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

/** For a component that may be valid, but that gims does not run. */
export function unsupported(what: string): never {
  throw new GimsError('compile', `gims cannot run a component that ${what}`);
}

export function usesAsyncAbi(example: string): never {
  return unsupported(`uses the asynchronous ABI (${example})`);
}

/** Stricter than a module's cursor, since no engine has seen these bytes. Its places count from the file's start. */
export class ComponentCursor extends Cursor {
  /** Throws the `RangeError` that stands for any invalid component. */
  fail(reason: string): never {
    throw new RangeError(`${reason}, at byte ${this.at}`);
  }

  override skip(length: number): void {
    if (this.at + length > this.bytes.length) this.fail('a section is cut short');
    this.at += length;
  }

  override number(): number {
    const start = this.at;
    const value = super.number();
    return this.at - start <= MAX_NUMBER_BYTES && value < 2 ** 32
      ? value
      : this.fail('a number is too large');
  }

  override name(): string {
    const length = this.number();
    this.skip(length);
    try {
      return decoder.decode(this.bytes.subarray(this.at - length, this.at));
    } catch {
      return this.fail('a name is not UTF-8');
    }
  }

  expect(byte: number): void {
    if (this.byte() !== byte) this.unknown('code');
  }

  optional<Item>(read: () => Item): Item | undefined {
    if (this.accept(0)) return undefined;
    this.expect(1);
    return read();
  }
}
