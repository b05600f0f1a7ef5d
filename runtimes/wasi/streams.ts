import { isUint8Array } from '../core/realm.js';
import type { WasiHost } from '../core/wasi-provider.js';
import { refuse } from '../core/options.js';
import { FD_FLAG, FILETYPE, RIGHT, STREAM_RIGHTS } from './constants.js';
import { Descriptor } from './descriptor.js';
import { errnoOf, fail } from './errno.js';
import { isTerminal, readProcessInput, writeProcessOutput } from './host/stdio.js';
import { hasFileSystem } from './host/system.js';
import type { InputSetting, OutputSetting, Settings } from './options.js';
import { backOff } from './waiting.js';

const CHUNK_BYTES = 1 << 16;
const NO_BYTES = new Uint8Array();

/** Gives the next chunk, an empty one at the end, or `undefined` if none has come yet. */
type Source = (wanted: number, mayBlock: boolean) => Uint8Array | undefined;

/** @internal Standard input, output and error, in the order of their numbers. */
export function openStreams({ stdin, stdout, stderr }: Settings, host: WasiHost): Descriptor[] {
  return [new InputStream(stdin, host), new OutputStream(1, stdout, host), new OutputStream(2, stderr, host)];
}

/** Whether a read would end at once: with input, with the end of it, or with an error. */
export function canRead(stream: Descriptor): boolean {
  let mustWait = false;
  errnoOf(() => (mustWait = !(stream.flags & FD_FLAG.nonBlock) && stream.available?.() === undefined));
  return !mustWait;
}

/** C libraries take a character device that cannot seek for a terminal. */
function filetypeOf(fd: number, setting: InputSetting | OutputSetting): number {
  return setting === 'inherit' && isTerminal(fd) ? FILETYPE.characterDevice : FILETYPE.unknown;
}

function sourceOf(setting: InputSetting): Source {
  if (setting === 'inherit' && hasFileSystem()) return readProcessInput;
  if (typeof setting !== 'function') return () => NO_BYTES;
  return () => {
    const chunk = setting() ?? NO_BYTES;
    if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
    if (isUint8Array(chunk)) return new Uint8Array(chunk);
    return refuse('the result of the stdin function', 'a Uint8Array, a string or nothing', chunk);
  };
}

class InputStream extends Descriptor {
  readonly filetype: number;
  rights = STREAM_RIGHTS | RIGHT.read;
  readonly #host: WasiHost;
  readonly #source: Source;
  /** Taken from the source but not yet read. Empty if that was the end. */
  #pending: Uint8Array | undefined;

  constructor(setting: InputSetting, host: WasiHost) {
    super();
    this.filetype = filetypeOf(0, setting);
    this.#host = host;
    this.#source = sourceOf(setting);
    this.#pending = isUint8Array(setting) ? setting : undefined;
  }

  override available(): number | undefined {
    return (this.#pending ??= this.#source(CHUNK_BYTES, false))?.length;
  }

  override read(length: number): Uint8Array {
    if (length === 0) return NO_BYTES;
    const chunk = this.#pending ?? this.#next(Math.min(length, CHUNK_BYTES));
    this.#pending = chunk.length > length ? chunk.subarray(length) : undefined;
    return chunk.subarray(0, length);
  }

  #next(wanted: number): Uint8Array {
    const waits = !(this.flags & FD_FLAG.nonBlock);
    for (const wait = backOff(this.#host); ; wait()) {
      const chunk = this.#source(wanted, waits && this.#host.remainingMs() === Infinity);
      if (chunk) return chunk;
      if (!waits) fail('again');
    }
  }
}

/** A console shows whole lines, so this holds back an unfinished one, up to a bound. */
class ConsoleLines {
  readonly #decoder = new TextDecoder();
  readonly #method: 'log' | 'error';
  #unfinished = '';

  constructor(method: 'log' | 'error') {
    this.#method = method;
  }

  write(bytes: Uint8Array): void {
    const lines = (this.#unfinished + this.#decoder.decode(bytes, { stream: true })).split('\n');
    this.#unfinished = lines.pop() ?? '';
    for (const line of lines) console[this.#method](line);
    if (this.#unfinished.length > CHUNK_BYTES) this.flush();
  }

  flush(): void {
    if (this.#unfinished !== '') console[this.#method](this.#unfinished);
    this.#unfinished = '';
  }
}

class OutputStream extends Descriptor {
  readonly filetype: number;
  rights = STREAM_RIGHTS | RIGHT.write;
  readonly #sink: (chunk: Uint8Array) => void;
  readonly #console: ConsoleLines | undefined;

  constructor(fd: 1 | 2, setting: OutputSetting, host: WasiHost) {
    super();
    this.filetype = filetypeOf(fd, setting);
    if (setting !== 'inherit') {
      this.#sink = (chunk) => setting(chunk);
    } else if (hasFileSystem()) {
      this.#sink = (chunk) => writeProcessOutput(fd, chunk, host);
    } else {
      const lines = (this.#console = new ConsoleLines(fd === 1 ? 'log' : 'error'));
      this.#sink = (chunk) => lines.write(chunk);
    }
  }

  override write(bytes: Uint8Array): number {
    const { length } = bytes;
    if (length > 0) this.#sink(bytes);
    return length;
  }

  override close(): void {
    this.#console?.flush();
  }
}
