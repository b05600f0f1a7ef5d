// wasi:cli, wasi:clocks and wasi:random
import { GimsError } from '../../core/errors.js';
import { FILETYPE } from '../constants.js';
import { WasiExit } from '../exit.js';
import { fillRandom } from '../random.js';
import { MONOTONIC_RESOLUTION, monotonicTime, REAL_RESOLUTION, realTime } from '../time.js';
import type { Context } from './context.js';
import type { Imports } from './glue.js';
import { Token } from './outcome.js';
import { timer } from './poll.js';
import { toDatetime } from './status.js';
import { InputStream, OutputStream, type Sink, type Source } from './streams.js';

const MAX_LIST_BYTES = 2 ** 31;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const withoutNul = (text: Uint8Array): string => decoder.decode(text.subarray(0, -1));

function toPair(variable: string): [string, string] {
  const at = variable.indexOf('=');
  return [variable.slice(0, at), variable.slice(at + 1)];
}

function exitWithCode(code: number): never {
  throw new WasiExit(code);
}

type Cli = 'environment' | 'exit' | 'stdin' | 'stdout' | 'stderr' | `terminalStd${'in' | 'out' | 'err'}`;

export function cli(context: Context): Required<Pick<Imports, Cli>> {
  const { settings, streams } = context;
  const terminal = (fd: number) => () =>
    streams[fd]?.filetype === FILETYPE.characterDevice ? new Token() : undefined;
  return {
    environment: {
      getEnvironment: () => settings.env.map(withoutNul).map(toPair),
      getArguments: () => settings.args.map(withoutNul),
      initialCwd: () => undefined,
    },
    exit: { exit: ({ tag }) => exitWithCode(tag === 'ok' ? 0 : 1), exitWithCode },
    stdin: { getStdin: () => new InputStream(context, streams[0] as Source) },
    stdout: { getStdout: () => new OutputStream(context, streams[1] as Sink) },
    stderr: { getStderr: () => new OutputStream(context, streams[2] as Sink) },
    terminalStdin: { getTerminalStdin: terminal(0) },
    terminalStdout: { getTerminalStdout: terminal(1) },
    terminalStderr: { getTerminalStderr: terminal(2) },
  };
}

export function clocks({
  host,
}: Context): Required<Pick<Imports, 'monotonicClock' | 'wallClock' | 'timezone'>> {
  return {
    monotonicClock: {
      now: monotonicTime,
      resolution: () => MONOTONIC_RESOLUTION,
      subscribeInstant: (instant) => timer(host, instant),
      subscribeDuration: (duration) => timer(host, monotonicTime() + duration),
    },
    wallClock: { now: () => toDatetime(realTime()), resolution: () => toDatetime(REAL_RESOLUTION) },
    // The host's own time zone is not among the things that a `Wasi` gives.
    timezone: {
      display: () => ({ utcOffset: 0, name: 'UTC', inDaylightSavingTime: false }),
      utcOffset: () => 0,
    },
  };
}

export function random(context: Context): Required<Pick<Imports, 'random' | 'insecure' | 'insecureSeed'>> {
  const { host, maxValueBytes } = context;
  const number = (): bigint => crypto.getRandomValues(new BigUint64Array(1))[0] as bigint;
  // A guest may count on getting all that it asks for, so this cannot come up short as a read can.
  const bytes = (length: bigint): Uint8Array => {
    if (length <= Math.min(maxValueBytes, MAX_LIST_BYTES))
      return fillRandom(host, new Uint8Array(Number(length)));
    throw new GimsError(
      'limit',
      `${length} random bytes are more than maxValueBytes (${maxValueBytes}) or 2 GiB`,
    );
  };
  return {
    random: { getRandomBytes: bytes, getRandomU64: number },
    insecure: { getInsecureRandomBytes: bytes, getInsecureRandomU64: number },
    insecureSeed: { insecureSeed: () => [number(), number()] },
  };
}
