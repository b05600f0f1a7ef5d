// The runtime words its errors for a host program; this adds what someone at a command line needs.
import { GimsError } from '../../runtimes/core/errors.js';

/** The end of the line is checked first, and so once, however often a name holds ` (wasm://`. */
const NAMED_FRAME = /^ +at (?=.*\)$)(.+) \(wasm:\/\//gm;
/** The functions by which Rust, Go and C turn a failure into a trap. */
const PANICKING =
  /^(\S+\.wasm\.)?(runtime\.|_*rust|(std|core)::(panicking|process|sys)|__assert_fail$|abort$)/;
/** For `Error.stackTraceLimit`. Those functions alone would fill the usual ten. */
export const KEPT_FRAMES = 30;
const SHOWN_CALLS = 10;
const MAX_NAME_LENGTH = 200;

/** The guest's functions that were running, innermost first, as far as the module names them. */
function callChain({ cause }: GimsError): string[] {
  const stack = cause instanceof Error ? (cause.stack ?? '') : '';
  const frames = [...stack.matchAll(NAMED_FRAME)].map(([, name = '']) => name.slice(0, MAX_NAME_LENGTH));
  const failedAt = frames.findIndex((name) => !PANICKING.test(name));
  return frames
    .slice(Math.max(failedAt, 0))
    .filter((name, index, names) => name !== names[index - 1])
    .slice(0, SHOWN_CALLS)
    .map((name, index) => `  ${index === 0 ? 'in' : 'called by'} ${name}`);
}

export function explain(error: unknown, hasContract: boolean): unknown {
  if (!(error instanceof GimsError)) return error;
  const { code, message } = error;
  const lines = [code === 'limit' ? message.replace('maxMemoryBytes', '--max-memory') : message];
  if (code === 'link' && !hasContract && message.startsWith('cannot link')) {
    lines.push(
      '`gims run` supplies only WASI, what --imports gives, and with --contract a stand-in for each of its imports.',
    );
  }
  return new GimsError(code, [...lines, ...callChain(error)].join('\n'), { cause: error });
}
