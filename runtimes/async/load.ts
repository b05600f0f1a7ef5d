// `compile` and `load` of asynchronous bindings, which choose where the guest runs.
import { Compiled, OTHER_OPTIONS, prepare, type AnySource, type Options } from '../abi/compiled.js';
import { compilePlugin as compileChecked } from '../abi/load.js';
import { GimsError } from '../core/errors.js';
import { checkOptions } from '../core/limits.js';
import { refuse } from '../core/options.js';
import { isUrl } from '../core/realm.js';
import type { AsyncPlugin } from './plugin.js';
import { startHere } from './start-here.js';
import { canSuspend } from './suspender.js';
import { startInWorker, type AsyncBindings } from './worker/start.js';

/** The limits, what else a plug-in is loaded with, and where it runs. */
export interface AsyncOptions extends Options {
  /**
   * `true` runs the guest in a worker, and `false` forbids that. Default: a worker only if the engine cannot
   * suspend a guest on the calling thread, as Node 20 and 22 cannot.
   */
  readonly worker?: boolean | undefined;
  /**
   * The generated `worker.mjs`, or a bundle of it, as a URL or a path. Default: the one beside the bindings,
   * which Vite and webpack bundle by themselves.
   */
  readonly workerUrl?: string | URL | undefined;
}

type Placement = Pick<AsyncOptions, 'worker' | 'workerUrl'>;

/** Like its other options, these are the defaults of each `load`. */
const compiledPlacements = new WeakMap<object, Placement>();

export async function compilePlugin<Imports, Exports>(
  bindings: AsyncBindings<Imports, Exports>,
  source: AnySource,
  given?: AsyncOptions,
): Promise<Compiled> {
  const { placement, options } = split(source, given);
  // With options it is always a new object, so the defaults of `source` stay as they are.
  const compiled = await compileChecked(bindings, source, options);
  compiledPlacements.set(compiled, placement);
  return compiled;
}

export async function loadPlugin<Imports, Exports>(
  bindings: AsyncBindings<Imports, Exports>,
  source: AnySource,
  host: Imports,
  given?: AsyncOptions,
): Promise<AsyncPlugin<Exports>> {
  const { placement, options } = split(source, given);
  const { worker = !canSuspend(), workerUrl } = placement;
  if (!worker && !canSuspend()) {
    const reason =
      'this engine cannot suspend a guest: it lacks JavaScript Promise Integration, which Node 24 has';
    throw new GimsError('argument', `worker: false forbids a worker, but ${reason}`);
  }
  const compiled = await prepare(bindings, source, options);
  const module = await compiled.limited();
  return worker
    ? startInWorker(bindings, compiled, module, host, workerUrl)
    : startHere(bindings, compiled, module, host);
}

function split(
  source: AnySource,
  given: AsyncOptions | undefined,
): { placement: Placement; options: Options | undefined } {
  const defaults = (source instanceof Compiled && compiledPlacements.get(source)) || {};
  if (given === undefined) return { placement: defaults, options: undefined };
  const {
    worker = defaults.worker,
    workerUrl = defaults.workerUrl,
    ...options
  } = checkOptions(given, ...OTHER_OPTIONS, 'worker', 'workerUrl');
  if (worker !== undefined && typeof worker !== 'boolean') refuse('worker', 'true or false', worker);
  if (workerUrl !== undefined && typeof workerUrl !== 'string' && !isUrl(workerUrl))
    refuse('workerUrl', 'a URL or a path', workerUrl);
  return { placement: { worker, workerUrl }, options };
}
