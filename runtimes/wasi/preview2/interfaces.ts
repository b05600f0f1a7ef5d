import { decodeName } from '../path.js';
import type { Context } from './context.js';
import { Descriptor } from './descriptor.js';
import type { Imports } from './glue.js';
import { http, sockets } from './network.js';
import { poll } from './poll.js';
import { cli, clocks, random } from './process.js';
import { Failure } from './streams.js';

/** All of WASI 0.2 for one instance, as a host would supply it to the bindings of its contract. */
export function implement(context: Context): Required<Imports> {
  return {
    ...cli(context),
    ...clocks(context),
    ...random(context),
    ...sockets,
    ...http(context),
    poll: { poll: (pollables) => poll(context.host, pollables) },
    filesystem: { filesystemErrorCode: (failure) => (failure instanceof Failure ? failure.code : undefined) },
    preopens: {
      getDirectories: () =>
        context.mounts.map((mount) => [
          new Descriptor(context, mount),
          decodeName(mount.mountName as Uint8Array),
        ]),
    },
  };
}
