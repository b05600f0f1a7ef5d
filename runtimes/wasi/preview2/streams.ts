// wasi:io/streams and wasi:io/error, over a standard stream or a file.
import { GimsError } from '../../core/errors.js';
import { afterInput, andThen, type Eventual } from '../waiting.js';
import type { Context } from './context.js';
import type * as glue from './glue.js';
import { attempt, DONE, err, ok, type Err, type Outcome } from './outcome.js';
import { Pollable } from './poll.js';

/** What `check-write` allows. Nothing is buffered, so it is the same every time. */
const WRITE_PERMIT = 1 << 20;
const CLOSED = err({ tag: 'closed' });

type StreamOutcome<Value = undefined> = Outcome<Value, glue.StreamError>;

/** The parts of a `Descriptor` that a stream needs. */
export interface Source {
  read(length: number): Uint8Array;
  available(): number | undefined;
}

export interface Sink {
  write(bytes: Uint8Array): number;
}

/** Why a stream failed. */
export class Failure implements glue.Error {
  readonly code: glue.FileError;

  constructor(code: glue.FileError) {
    this.code = code;
  }

  toDebugString(): string {
    return this.code;
  }
}

abstract class Stream {
  protected readonly context: Context;
  protected hasFailed = false;
  readonly #release: () => void;

  /** `release` lets go of the file behind it. */
  constructor(context: Context, release = (): void => {}) {
    this.context = context;
    this.#release = release;
  }

  [Symbol.dispose](): void {
    this.#release();
  }

  /** A stream reports a failure once, and is closed from then on. */
  protected operate<Value>(action: () => Value): StreamOutcome<Value> {
    if (this.hasFailed) return CLOSED;
    const outcome = attempt(action);
    return outcome.tag === 'ok' ? outcome : this.#fail(outcome.val);
  }

  #fail(code: glue.FileError): Err<glue.StreamError> {
    this.hasFailed = true;
    return code === 'pipe' ? CLOSED : err({ tag: 'last-operation-failed', val: new Failure(code) });
  }
}

export class InputStream extends Stream implements glue.InputStream {
  readonly #source: Source;

  constructor(context: Context, source: Source, release?: () => void) {
    super(context, release);
    this.#source = source;
  }

  read(length: bigint): StreamOutcome<Uint8Array> {
    return this.#isReady() ? this.#take(length) : ok(new Uint8Array());
  }

  blockingRead(length: bigint): Eventual<StreamOutcome<Uint8Array>> {
    const hasInput = (): boolean => length === 0n || this.#isReady();
    return afterInput(this.context.host, hasInput, () => this.#take(length));
  }

  skip(length: bigint): StreamOutcome<number> {
    return counted(this.read(length));
  }

  blockingSkip(length: bigint): Eventual<StreamOutcome<number>> {
    return andThen(this.blockingRead(length), counted);
  }

  subscribe(): Pollable {
    return new Pollable(this.context.host, () => this.#isReady());
  }

  /** The end is not remembered: as in preview 1, a file that has grown since can be read further. */
  #take(length: bigint): StreamOutcome<Uint8Array> {
    const outcome = this.operate(() => this.#source.read(this.context.readLength(length)));
    return outcome.tag === 'ok' && outcome.val.length === 0 && length > 0 ? CLOSED : outcome;
  }

  /** A stream whose next read will fail is ready too. */
  #isReady(): boolean {
    return this.hasFailed || attempt(() => this.#source.available()).val !== undefined;
  }
}

/** Each write has reached its sink when it returns, so the blocking forms are the same, and a flush is nothing. */
export class OutputStream extends Stream implements glue.OutputStream {
  readonly #sink: Sink;

  constructor(context: Context, sink: Sink, release?: () => void) {
    super(context, release);
    this.#sink = sink;
  }

  checkWrite(): StreamOutcome<number> {
    return this.operate(() => WRITE_PERMIT);
  }

  write(contents: Uint8Array): StreamOutcome {
    return this.operate(() => {
      for (let rest = contents; rest.length > 0; this.context.host.remainingMs()) {
        const { length } = rest;
        // A sink takes the bytes for its own, and may have transferred them by the time that it returns.
        const written = this.#sink.write(rest);
        if (written === length) break;
        rest = rest.subarray(written);
      }
      return undefined;
    });
  }

  blockingWriteAndFlush(contents: Uint8Array): StreamOutcome {
    return this.write(contents);
  }

  flush(): StreamOutcome {
    return this.hasFailed ? CLOSED : DONE;
  }

  blockingFlush(): StreamOutcome {
    return this.flush();
  }

  writeZeroes(length: bigint): StreamOutcome {
    if (length <= WRITE_PERMIT) return this.write(new Uint8Array(Number(length)));
    throw new GimsError(
      'guest-value',
      `the guest wrote ${length} zeroes, but may write ${WRITE_PERMIT} at once`,
    );
  }

  blockingWriteZeroesAndFlush(length: bigint): StreamOutcome {
    return this.writeZeroes(length);
  }

  splice(source: glue.InputStream, length: bigint): Eventual<StreamOutcome<number>> {
    return this.#copy(source, 'read', length);
  }

  blockingSplice(source: glue.InputStream, length: bigint): Eventual<StreamOutcome<number>> {
    return this.#copy(source, 'blockingRead', length);
  }

  subscribe(): Pollable {
    return new Pollable(this.context.host, () => true);
  }

  /** The host may have made `source`. */
  #copy(
    source: glue.InputStream,
    method: 'read' | 'blockingRead',
    length: bigint,
  ): Eventual<StreamOutcome<number>> {
    if (this.hasFailed) return CLOSED;
    return andThen(source[method](length < WRITE_PERMIT ? length : BigInt(WRITE_PERMIT)), (taken) => {
      if (taken.tag !== 'ok') return taken;
      const written = this.write(new Uint8Array(taken.val));
      return written.tag === 'ok' ? ok(taken.val.length) : written;
    });
  }
}

function counted(outcome: StreamOutcome<Uint8Array>): StreamOutcome<number> {
  return outcome.tag === 'ok' ? ok(outcome.val.length) : outcome;
}
