// WASI for a guest in a worker. Its files are opened there, but its three streams stay with their callbacks.
import { whenAnswered, type Pending } from '../core/pending.js';
import type { LentWasi, WasiHost, WasiProvider } from '../core/wasi-provider.js';
import { Descriptor } from './descriptor.js';
import { Errno, fail, type ErrnoName } from './errno.js';
import type { Settings, SystemSettings } from './options.js';
import { openSession, wasiSignature } from './session.js';
import { canRead, openStreams } from './streams.js';
import { afterInput } from './waiting.js';

interface Description {
  readonly settings: SystemSettings;
  readonly streams: readonly Pick<Descriptor, 'filetype' | 'rights'>[];
}

type Operation =
  | { readonly verb: 'read'; readonly length: number }
  | { readonly verb: 'write'; readonly bytes: Uint8Array }
  | { readonly verb: 'available' };

type Request = Operation & { readonly fd: number; readonly flags: number };

interface Reply {
  readonly value?: unknown;
  readonly errno?: ErrnoName;
}

/** The loading thread's half. */
export function lendWasi(settings: Settings, host: WasiHost): LentWasi {
  const streams = openStreams(settings, host);
  const { args, env, mounts, maxDescriptors } = settings;
  const description: Description = {
    settings: { args, env, mounts, maxDescriptors },
    streams: streams.map(({ filetype, rights }) => ({ filetype, rights })),
  };
  return {
    description,
    answer(request): Reply | Pending<Reply> {
      const { fd, flags, ...operation } = request as Request;
      const stream = streams[fd] as Descriptor;
      stream.setFlags(flags);
      const reply = (): Reply => replyTo(stream, operation);
      const mayWait = operation.verb === 'read' && operation.length > 0;
      return whenAnswered(mayWait ? afterInput(host, () => canRead(stream), reply) : reply(), (done) => done);
    },
    close: () => streams.forEach((stream) => stream.close()),
  };
}

function replyTo(stream: Descriptor, operation: Operation): Reply {
  try {
    return { value: perform(stream, operation) };
  } catch (error) {
    if (error instanceof Errno) return { errno: error.message as ErrnoName };
    throw error;
  }
}

function perform(stream: Descriptor, operation: Operation): unknown {
  switch (operation.verb) {
    case 'read':
      return stream.read?.(operation.length);
    case 'write':
      return stream.write?.(operation.bytes);
    case 'available':
      return stream.available?.();
  }
}

/** The worker's half. `ask` blocks until `answer` has run on the loading thread. */
export function borrowWasi(description: unknown, ask: (request: unknown) => unknown): WasiProvider {
  const { settings, streams } = description as Description;
  return {
    signature: wasiSignature,
    open: (host) =>
      openSession(
        settings,
        streams.map((stream, fd) => new BorrowedStream(fd, stream, ask)),
        host,
      ),
  };
}

class BorrowedStream extends Descriptor {
  readonly filetype: number;
  rights: number;
  readonly #fd: number;
  readonly #ask: (request: Request) => unknown;

  constructor(
    fd: number,
    { filetype, rights }: Description['streams'][0],
    ask: (request: Request) => unknown,
  ) {
    super();
    this.filetype = filetype;
    this.rights = rights;
    this.#fd = fd;
    this.#ask = ask;
  }

  override read(length: number): Uint8Array {
    return this.#perform({ verb: 'read', length }) as Uint8Array;
  }

  override write(bytes: Uint8Array): number {
    return this.#perform({ verb: 'write', bytes }) as number;
  }

  override available(): number | undefined {
    return this.#perform({ verb: 'available' }) as number | undefined;
  }

  #perform(operation: Operation): unknown {
    const { value, errno } = this.#ask({ ...operation, fd: this.#fd, flags: this.flags }) as Reply;
    return errno === undefined ? value : fail(errno);
  }
}
