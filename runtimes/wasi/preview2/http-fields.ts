// The headers of wasi:http, and the bound on all the text that a guest's messages keep in the host.
import { GimsError } from '../../core/errors.js';
import type * as glue from './glue.js';
import { DONE, err, type Outcome } from './outcome.js';

const MAX_KEPT_BYTES = 4 << 20;
/** About what the host spends on an entry, however short it is. */
const ENTRY_BYTES = 256;
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const [NUL, LINE_FEED, CARRIAGE_RETURN] = [0, 10, 13];

type Entry = readonly [name: string, value: Uint8Array];
type Change = Outcome<undefined, glue.HeaderError>;

/** Counts what one instance's messages hold together, since `maxHandles` of them could each be huge. */
export class Allowance {
  readonly #shares = new WeakMap<object, number>();
  #total = 0;

  /** Records that `owner` now holds `bytes`. */
  set(owner: object, bytes: number): void {
    const total = this.#total - (this.#shares.get(owner) ?? 0) + bytes;
    if (total > MAX_KEPT_BYTES) {
      throw new GimsError('limit', `the guest's HTTP messages hold more than ${MAX_KEPT_BYTES} bytes`);
    }
    this.#total = total;
    this.#shares.set(owner, bytes);
  }
}

export class Fields implements glue.Fields {
  readonly #allowance: Allowance;
  readonly #isImmutable: boolean;
  #entries: readonly Entry[] = [];

  constructor(allowance: Allowance, entries: readonly Entry[] = [], isImmutable = false) {
    this.#allowance = allowance;
    this.#isImmutable = isImmutable;
    this.#keep(entries);
  }

  get(name: string): Uint8Array[] {
    return this.#entries.filter(isNamed(name)).map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.#entries.some(isNamed(name));
  }

  entries(): readonly Entry[] {
    return this.#entries;
  }

  clone(): Fields {
    return new Fields(this.#allowance, this.#entries);
  }

  set(name: string, values: readonly Uint8Array[]): Change {
    const matches = isNamed(name);
    return this.#change(name, values, (entry) => !matches(entry));
  }

  append(name: string, value: Uint8Array): Change {
    return this.#change(name, [value], () => true);
  }

  delete(name: string): Change {
    return this.set(name, []);
  }

  [Symbol.dispose](): void {
    this.#keep([]);
  }

  #change(name: string, added: readonly Uint8Array[], stays: (entry: Entry) => boolean): Change {
    if (this.#isImmutable) return err({ tag: 'immutable' });
    if (!isWellFormed(name, added)) return err({ tag: 'invalid-syntax' });
    this.#keep([...this.#entries.filter(stays), ...added.map((value): Entry => [name, value])]);
    return DONE;
  }

  #keep(entries: readonly Entry[]): void {
    const bytes = entries.reduce((sum, [name, value]) => sum + ENTRY_BYTES + name.length + value.length, 0);
    this.#allowance.set(this, bytes);
    this.#entries = entries;
  }
}

export function isWellFormed(name: string, values: readonly Uint8Array[]): boolean {
  const breaksLine = (value: Uint8Array): boolean =>
    [NUL, LINE_FEED, CARRIAGE_RETURN].some((byte) => value.includes(byte));
  return TOKEN.test(name) && !values.some(breaksLine);
}

function isNamed(name: string): (entry: Entry) => boolean {
  const wanted = name.toLowerCase();
  return ([each]) => each.toLowerCase() === wanted;
}
