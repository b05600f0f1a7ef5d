// The messages of wasi:http. None is ever sent, but a guest must build its request before that can be refused.
import { andThen, type Eventual } from '../waiting.js';
import type { Context } from './context.js';
import type * as glue from './glue.js';
import { Fields, TOKEN, type Allowance } from './http-fields.js';
import { DONE, err, ok, type Outcome } from './outcome.js';
import { OutputStream } from './streams.js';

type Answer<Value = undefined> = Outcome<Value, undefined>;

const REFUSED = err(undefined);

/** For a part that the guest may take only once. */
function once<Part>(make: () => Part): () => Answer<Part> {
  let isTaken = false;
  return () => {
    if (isTaken) return REFUSED;
    isTaken = true;
    return ok(make());
  };
}

class DiscardedBody implements glue.OutgoingBody {
  readonly write: () => Answer<OutputStream>;

  constructor(context: Context) {
    this.write = once(() => new OutputStream(context, { write: ({ length }) => length }));
  }
}

abstract class Message {
  readonly body: () => Answer<glue.OutgoingBody>;
  protected readonly allowance: Allowance;
  readonly #headers: glue.Fields;

  constructor(context: Context, allowance: Allowance, headers: glue.Fields) {
    this.body = once(() => new DiscardedBody(context));
    this.allowance = allowance;
    this.#headers = headers;
  }

  headers(): Eventual<Fields> {
    // The host may have made them.
    return andThen(this.#headers.entries(), (entries) => {
      const copies = entries.map(([name, value]) => [name, new Uint8Array(value)] as const);
      return new Fields(this.allowance, copies, true);
    });
  }

  [Symbol.dispose](): void {
    this.allowance.set(this, 0);
    this.#headers[Symbol.dispose]?.();
  }
}

interface Target {
  readonly method: glue.Method;
  readonly scheme?: glue.Scheme | undefined;
  readonly authority?: string | undefined;
  readonly pathWithQuery?: string | undefined;
}

export class OutgoingRequest extends Message implements glue.OutgoingRequest {
  #target: Target = { method: { tag: 'get' } };

  method(): glue.Method {
    return this.#target.method;
  }

  setMethod(method: glue.Method): Answer {
    return method.tag === 'other' && !TOKEN.test(method.val) ? REFUSED : this.#set({ method });
  }

  scheme(): glue.Scheme | undefined {
    return this.#target.scheme;
  }

  setScheme(scheme: glue.Scheme | undefined): Answer {
    return this.#set({ scheme });
  }

  authority(): string | undefined {
    return this.#target.authority;
  }

  setAuthority(authority: string | undefined): Answer {
    return this.#set({ authority });
  }

  pathWithQuery(): string | undefined {
    return this.#target.pathWithQuery;
  }

  setPathWithQuery(pathWithQuery: string | undefined): Answer {
    return this.#set({ pathWithQuery });
  }

  #set(change: Partial<Target>): Answer {
    const target = { ...this.#target, ...change };
    const names = [target.method, target.scheme].map((each) => (each?.tag === 'other' ? each.val : ''));
    const texts = [...names, target.authority ?? '', target.pathWithQuery ?? ''];
    this.allowance.set(
      this,
      texts.reduce((sum, { length }) => sum + length, 0),
    );
    this.#target = target;
    return DONE;
  }
}

export class OutgoingResponse extends Message implements glue.OutgoingResponse {
  #statusCode = 200;

  statusCode(): number {
    return this.#statusCode;
  }

  setStatusCode(code: number): Answer {
    if (code < 100 || code > 999) return REFUSED;
    this.#statusCode = code;
    return DONE;
  }
}

type Timeout = bigint | undefined;

export class RequestOptions implements glue.RequestOptions {
  readonly #timeouts: Partial<Record<'connect' | 'firstByte' | 'betweenBytes', Timeout>> = {};

  connectTimeout(): Timeout {
    return this.#timeouts.connect;
  }

  setConnectTimeout(duration: Timeout): Answer {
    this.#timeouts.connect = duration;
    return DONE;
  }

  firstByteTimeout(): Timeout {
    return this.#timeouts.firstByte;
  }

  setFirstByteTimeout(duration: Timeout): Answer {
    this.#timeouts.firstByte = duration;
    return DONE;
  }

  betweenBytesTimeout(): Timeout {
    return this.#timeouts.betweenBytes;
  }

  setBetweenBytesTimeout(duration: Timeout): Answer {
    this.#timeouts.betweenBytes = duration;
    return DONE;
  }
}
