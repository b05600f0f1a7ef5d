// wasi:sockets and wasi:http, which refuse every request. Many toolchains import them whether they are used or not.
import { GimsError } from '../../core/errors.js';
import type { Context } from './context.js';
import type * as glue from './glue.js';
import { Allowance, Fields, isWellFormed } from './http-fields.js';
import { OutgoingRequest, OutgoingResponse, RequestOptions } from './http-messages.js';
import { DONE, err, ok, Token } from './outcome.js';

type Sockets = 'network' | 'instanceNetwork' | 'ipNameLookup' | 'tcpCreateSocket' | 'udpCreateSocket';

const DENIED = err('access-denied');

export const sockets: Required<Pick<glue.Imports, Sockets>> = {
  network: { networkErrorCode: () => undefined },
  instanceNetwork: { instanceNetwork: () => new Token() },
  ipNameLookup: { resolveAddresses: () => DENIED },
  tcpCreateSocket: { createTcpSocket: () => DENIED },
  udpCreateSocket: { createUdpSocket: () => DENIED },
};

/** Ends the objects that a function has been handed. */
function discard(...objects: (Partial<Disposable> | undefined)[]): void {
  for (const object of objects) object?.[Symbol.dispose]?.();
}

/** Nothing comes in through a `Wasi`, so the guest has this object from the host. */
function refuseIncoming(): never {
  throw new GimsError('link', 'a host that gives its guest HTTP messages must supply wasi:http/types itself');
}

export function http(context: Context): Required<Pick<glue.Imports, 'http' | 'outgoingHandler'>> {
  const allowance = new Allowance();
  return {
    outgoingHandler: {
      handle(request, options) {
        discard(request, options);
        return err({ tag: 'HTTP-request-denied' });
      },
    },
    http: {
      Fields: Object.assign(Fields.bind(undefined, allowance), {
        fromList: (entries: [string, Uint8Array][]) =>
          entries.every(([name, value]) => isWellFormed(name, [value]))
            ? ok(new Fields(allowance, entries))
            : err({ tag: 'invalid-syntax' }),
      }),
      OutgoingRequest: OutgoingRequest.bind(undefined, context, allowance),
      OutgoingResponse: OutgoingResponse.bind(undefined, context, allowance),
      RequestOptions,
      OutgoingBody: {
        finish(body, trailers) {
          discard(body, trailers);
          return DONE;
        },
      },
      ResponseOutparam: { set: refuseIncoming },
      IncomingBody: { finish: refuseIncoming },
      httpErrorCode: () => undefined,
    },
  };
}
