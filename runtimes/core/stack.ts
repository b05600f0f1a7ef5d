// An engine copies a guest's names into an error as they are, and `console.error` then prints them.
import { MAX_FRAME_LENGTH } from './bounds.js';
import { isError } from './realm.js';
import { messageOf, printable, shortened } from './text.js';

const V8_FRAME = '\n    at ';

/** Escapes the function names in the stacks of `error` and its causes, and returns it. Messages stay. */
export function withPrintableStack<Thrown>(error: Thrown): Thrown {
  // A set visits what is added to it meanwhile, and nothing twice.
  const chain = new Set<unknown>([error]);
  for (const link of chain) {
    if (!isError(link)) break;
    const { stack, message, cause } = link;
    chain.add(cause);
    if (typeof stack !== 'string' || !stack.includes('wasm')) continue;
    const framesAt = stack.indexOf(V8_FRAME, stack.indexOf(message) + String(message).length);
    // Other engines write a frame a line, and no message.
    const [heading, separator] = framesAt < 0 ? ['', '\n'] : [stack.slice(0, framesAt), V8_FRAME];
    const frames = stack.slice(heading.length).split(separator).map(printableFrame);
    Reflect.set(link, 'stack', heading + frames.join(separator));
  }
  return error;
}

function printableFrame(frame: string): string {
  return printable(shortened(frame, MAX_FRAME_LENGTH));
}

/** For an error of the engine's own, whose message can quote the module too. */
export function withPrintableMessage<Thrown>(error: Thrown): Thrown {
  if (!isError(error)) return error;
  const message = messageOf(error);
  Reflect.set(
    error,
    'stack',
    error.stack?.replace(error.message, () => message),
  );
  Reflect.set(error, 'message', message);
  return error;
}
