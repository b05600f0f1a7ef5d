// The program of a worker. It runs the synchronous bindings, whose imports block until the loading thread answers.
import { StartUp, type Bindings } from '../../abi/start-up.js';
import { bindComponent } from '../../components/bind.js';
import { nodeProcess } from '../../core/node.js';
import { borrowWasi } from '../../wasi/across-threads.js';
import { toFailure } from './failure.js';
import { Mailbox } from './mailbox.js';
import type { Answer, Call, FromWorker, Question, Start, ToWorker } from './messages.js';
import { StandIns, type HostOutline } from './stand-ins.js';

/** What the generator says of a contract for its worker, besides the bindings. */
export interface Service {
  readonly stamp: string;
  readonly hasResources: boolean;
  readonly host: HostOutline;
}

type Post = (message: FromWorker) => void;
type Callable = (args: unknown[]) => unknown;

export function serve<Imports, Exports>(bindings: Bindings<Imports, Exports>, service: Service): void {
  const port = nodeProcess()?.getBuiltinModule?.('node:worker_threads').parentPort;
  // Imported on a main thread, as a test runner or a coverage tool may do, it has nobody to serve.
  if (port === null || 'document' in globalThis) return;
  const post: Post = (message) => (port ?? globalThis).postMessage(message);
  const server = new Server(bindings, service, post);
  if (port) port.on('message', (message: ToWorker) => server.handle(message));
  else globalThis.onmessage = ({ data }: MessageEvent<ToWorker>) => server.handle(data);
  post({ kind: 'ready', stamp: service.stamp });
}

class Server<Imports, Exports> {
  readonly #bindings: Bindings<Imports, Exports>;
  readonly #post: Post;
  readonly #standIns: StandIns;
  readonly #callables = new Map<string, Callable>();
  #mailbox: Mailbox | undefined;
  #startUp: StartUp<Imports, Exports> | undefined;
  #exports: unknown;

  constructor(bindings: Bindings<Imports, Exports>, { host, hasResources }: Service, post: Post) {
    this.#bindings = bindings;
    this.#post = post;
    this.#standIns = new StandIns(
      host,
      hasResources,
      (module, key, args) => this.#ask({ kind: 'import', module, key, args }),
      () => this.#startUp?.guest.isRunning ?? false,
    );
  }

  handle(message: ToWorker): void {
    const gasUsed = (): number => this.#startUp?.guest.calls.gasUsed ?? 0;
    try {
      const value = message.kind === 'start' ? this.#start(message) : this.#call(message);
      this.#post({ kind: 'outcome', value, gasUsed: gasUsed() });
    } catch (error) {
      this.#post({ kind: 'outcome', failure: toFailure(error), gasUsed: gasUsed() });
    }
  }

  #start({ module, plan, limits, wasi: description, leftOut, mailbox }: Start): void {
    this.#mailbox = new Mailbox(mailbox);
    const wasi =
      description === undefined
        ? undefined
        : borrowWasi(description, (request) => this.#ask({ kind: 'wasi', request }));
    const modules = Object.entries(this.#standIns.imports).filter(([key]) => !leftOut.includes(key));
    const host = Object.fromEntries(modules) as Imports;
    const startUp = (this.#startUp = new StartUp(
      this.#bindings,
      { plan, options: { ...limits, wasi, components: { bindImports: bindComponent } } },
      host,
    ));
    try {
      this.#exports = startUp.finish(new WebAssembly.Instance(module, startUp.imports)).exports;
    } catch (error) {
      throw startUp.fail(error);
    }
  }

  #call({ route, args }: Call): unknown {
    const callable = this.#callables.get(route) ?? follow(this.#exports, route);
    this.#callables.set(route, callable);
    return this.#standIns.toHost(callable(this.#standIns.fromHost(args) as unknown[]));
  }

  #ask(question: Question): unknown {
    this.#post(question);
    const { value, hasFailed } = this.#mailbox?.receive(() => this.#post({ kind: 'more' })) as Answer;
    if (hasFailed) throw new Error('an import failed on the loading thread');
    return value;
  }
}

function follow(exports: unknown, route: string): Callable {
  const keys = route.replace(/^new /, '').split('.');
  const found = keys.reduce((owner, key) => (owner as Record<string, unknown>)[key], exports);
  const target = found as (...args: unknown[]) => unknown;
  if (route.startsWith('new ')) return (args): unknown => Reflect.construct(target, args);
  const isMethod = keys.length > 2 && keys.at(-2) === 'prototype';
  return isMethod ? ([self, ...args]) => target.apply(self, args) : (args) => target(...args);
}
