// Starts a worker, in Node or in a browser.
import { GimsError } from '../../core/errors.js';
import { nodeProcess } from '../../core/node.js';
import { messageOf, quoted } from '../../core/text.js';
import type { FromWorker, ToWorker } from './messages.js';

/** The type of a browser's `Worker`, which generated code names without the DOM's types. */
export type WorkerClass = new (url: URL, options: { type: 'module' }) => object;

/** What generated code knows of where its worker is. */
export interface WorkerFile {
  /** The `import.meta.url` of a file beside it, which a bundle in CommonJS lacks. */
  readonly beside: string | undefined;
  /** Starts it in a browser, in the words that bundlers look for. */
  readonly start: () => object;
}

export interface Thread {
  post(message: ToWorker): void;
  /** Whether it keeps a Node process running. */
  keepAlive(isAlive: boolean): void;
  end(): void;
}

export interface Listener {
  onMessage(message: FromWorker): void;
  onDeath(reason: unknown): void;
}

const ISOLATION =
  'a worker needs shared memory, which a browser gives only to a page that is served with the headers ' +
  '`Cross-Origin-Opener-Policy: same-origin` and `Cross-Origin-Embedder-Policy: require-corp`';

export function cannotStart(reason: unknown): GimsError {
  const advice = 'bundle or copy the generated worker.mjs, and say where it is with the option `workerUrl`';
  const text = typeof reason === 'string' ? reason : messageOf(reason);
  return new GimsError('argument', `cannot start the worker (${text}); ${advice}`, { cause: reason });
}

export function startThread(file: WorkerFile, url: string | URL | undefined, listener: Listener): Thread {
  if (typeof SharedArrayBuffer === 'undefined') throw new GimsError('argument', ISOLATION);
  const threads = nodeProcess()?.getBuiltinModule?.('node:worker_threads');
  try {
    return threads
      ? startInNode(threads.Worker, url ?? besideBindings(file), listener)
      : startInBrowser(
          (url === undefined ? file.start() : new Worker(url, { type: 'module' })) as Worker,
          listener,
        );
  } catch (error) {
    throw error instanceof GimsError ? error : cannotStart(error);
  }
}

/** Beside a bundle, a file of the same name would be some other program's. */
function besideBindings({ beside }: WorkerFile): URL {
  if (beside && /\/start-worker\.m[jt]s(\?|$)/.test(beside)) return new URL('./worker.mjs', beside);
  throw cannotStart(`the bindings have been bundled${beside ? ` into ${quoted(beside)}` : ''}`);
}

function startInNode(
  NodeWorker: typeof import('node:worker_threads').Worker,
  location: string | URL,
  listener: Listener,
): Thread {
  const { pathToFileURL } = process.getBuiltinModule('node:url');
  const url =
    typeof location === 'string' && !location.startsWith('file:') ? pathToFileURL(location) : location;
  // A worker inherits `--input-type`, under which it could not start from a file.
  const source = `import ${JSON.stringify(String(url))};`;
  const worker = new NodeWorker(new URL(`data:text/javascript,${encodeURIComponent(source)}`));
  worker.on('message', (message: FromWorker) => listener.onMessage(message));
  worker.on('messageerror', (error) => listener.onDeath(error));
  worker.on('error', (error) => listener.onDeath(error));
  worker.on('exit', (code) => listener.onDeath(`it ended with code ${code}`));
  return {
    post: (message) => worker.postMessage(message),
    keepAlive: (isAlive) => (isAlive ? worker.ref() : worker.unref()),
    end() {
      // The thread ends only after the instruction that it is in, which nobody should have to wait for.
      void worker.terminate();
      worker.unref();
    },
  };
}

function startInBrowser(worker: Worker, listener: Listener): Thread {
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => listener.onMessage(data);
  worker.onmessageerror = () => listener.onDeath('a message could not be read');
  worker.onerror = (event) => {
    event.preventDefault();
    listener.onDeath(event.message ?? 'its script could not be loaded');
  };
  return {
    post: (message) => worker.postMessage(message),
    keepAlive: () => undefined,
    end: () => worker.terminate(),
  };
}
