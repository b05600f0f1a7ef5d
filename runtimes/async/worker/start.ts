// Starts an asynchronous plug-in in a worker.
import type { Prepared } from '../../abi/compiled.js';
import type { ContractDescription } from '../../abi/description.js';
import { asImport, Guest } from '../../abi/guest.js';
import { assertLinks, supplied } from '../../abi/host-check.js';
import type { Bindings, CoreImports } from '../../abi/start-up.js';
import { GimsError } from '../../core/errors.js';
import { LIMIT_NAMES } from '../../core/limits.js';
import { quoted } from '../../core/text.js';
import { AsyncPlugin } from '../plugin.js';
import { turnsOf } from '../turns.js';
import type { Question, SentHandle } from './messages.js';
import { RemoteGuest } from './remote-guest.js';
import type { WorkerFile } from './thread.js';

/** Functions that call into the worker. A route is as for a `Call`. */
export interface FindInWorker {
  /** `undefined` if the module lacks the export with this link name. */
  export(link: string, route: string): unknown;
  /** `route` is that of a class. */
  destructor(route: string): unknown;
}

export interface AsyncBindings<Imports, Exports> extends Bindings<Imports, Exports> {
  /** Missing if the contract has something that cannot cross to a worker. */
  readonly worker?: WorkerFile & {
    /** The worker's own must be the same. */
    readonly stamp: string;
    readonly bindImports: (guest: Guest, imports: Imports) => CoreImports;
    readonly bindExports: (guest: Guest, find: FindInWorker) => Exports;
  };
}

const SENT_OPTIONS = [...LIMIT_NAMES, 'metered'] as const;

export async function startInWorker<Imports, Exports>(
  bindings: AsyncBindings<Imports, Exports>,
  prepared: Prepared,
  module: WebAssembly.Module,
  host: Imports,
  url: string | URL | undefined,
): Promise<AsyncPlugin<Exports>> {
  const { worker } = bindings;
  if (!worker) throw cannotCross(bindings);
  assertLinks(prepared, { contract: bindings, imports: host });
  const { plan, options } = prepared;
  // The worker enforces every limit. This thread watches the clock too, in case the worker is stuck.
  const guest = new Guest(bindings, { timeoutMs: options.timeoutMs, maxHandles: Infinity });
  const imports = worker.bindImports(guest, host);
  const wasi = options.wasi?.lend?.({
    memory: () => undefined,
    remainingMs: () => guest.calls.remainingMs(),
    sleep: (ms) => turnsOf(guest).sleep(ms),
  });
  const answerWasi = asImport(guest, (request: unknown) => wasi?.answer(request));
  const remote = new RemoteGuest(guest, worker, url, (question: Question) => {
    if (question.kind === 'wasi') return answerWasi(question.request);
    return (imports[question.module]?.[question.key] as (...args: unknown[]) => unknown)(...question.args);
  });
  await remote.ready(worker.stamp);

  return turnsOf(guest).take(async () => {
    guest.enter();
    try {
      const exports = worker.bindExports(guest, finderFor(remote, prepared));
      const limits = Object.fromEntries(SENT_OPTIONS.map((name) => [name, options[name]]));
      const leftOut = bindings.imports.flatMap(({ key }) => (supplied(host, key) ? [] : key));
      await remote.start({ module, plan, limits, wasi: wasi?.description, leftOut });
      guest.leave();
      return new AsyncPlugin(exports, guest, wasi);
    } catch (error) {
      wasi?.close();
      throw guest.fail(error, 'start-up');
    }
  });
}

function finderFor(remote: RemoteGuest, { plan }: Prepared): FindInWorker {
  const calling =
    (route: string) =>
    (...args: unknown[]): Promise<unknown> =>
      remote.call({ kind: 'call', route, args });
  return {
    export: (link, route) => (plan.exports.has(link) ? calling(route) : undefined),
    destructor: (route) => (id: number) =>
      calling(`${route}.prototype.close`)({ $of: 'guest', id, isHandedOver: true } satisfies SentHandle),
  };
}

function cannotCross({ imports, exports }: ContractDescription): GimsError {
  const entries = [
    ...imports.flatMap(({ entries }) => entries).filter(({ type }) => type.kind !== 'function'),
    ...exports.filter(({ type }) => type.kind === 'global'),
  ];
  const names = entries.map(({ key, type }) => `the ${type.kind} ${quoted(key)}`).join(', ');
  const advice = 'without one, asynchronous bindings need JavaScript Promise Integration, which Node 24 has';
  return new GimsError('argument', `a worker cannot share ${names} with its host; ${advice}`);
}
