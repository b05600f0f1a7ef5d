// Refuses, before any of it runs, a module that the limits could not hold.
import { compileCosts } from '../wasm/compile-cost.js';
import type { ModuleInfo, SizeLimits } from '../wasm/types.js';
import { MAX_EXCEPTION_VALUES } from './bounds.js';
import { GimsError } from './errors.js';
import { checkModuleSize, countedBytes, hasLimits, refuseModule, type Limits } from './limits.js';
import type { CoreModule } from './module.js';

/** Throws a `limit` error, or a `RangeError` for an instruction that gims does not know. */
export function vetModule(core: CoreModule, limits: Limits): void {
  // A module that was compiled under a larger limit is not held to the default.
  if (limits.maxModuleBytes !== undefined) checkModuleSize(core.bytes.length, limits);
  if (!hasLimits(limits)) return;
  checkInitialMemory(core.info, limits);
  const heapUse = limits.allowGc === false && heapUseOf(core.info);
  if (heapUse) refuseModule(`${heapUse}, but allowGc is false`);
  costsOf(core);
}

function checkInitialMemory({ memories, tables }: ModuleInfo, { maxMemoryBytes = Infinity }: Limits): void {
  const initial = (spaces: readonly SizeLimits[]): number => spaces.reduce((sum, { min }) => sum + min, 0);
  const bytes = countedBytes(initial(memories), initial(tables));
  if (bytes <= maxMemoryBytes) return;
  const message = `the module starts with ${bytes} bytes of memory, but maxMemoryBytes is ${maxMemoryBytes}`;
  throw new GimsError('limit', message);
}

function heapUseOf({ types, tags, tables, globals }: ModuleInfo): string | undefined {
  if (types.some(({ kind }) => kind !== 'function')) return 'struct or array types';
  const isLarge = tags.some(({ params }) => params.length > MAX_EXCEPTION_VALUES);
  if (isLarge) return `exceptions of more than ${MAX_EXCEPTION_VALUES} values`;
  const held = [
    ...tags.flatMap(({ params }) => params),
    ...tables.map(({ element }) => element),
    ...globals.map(({ value }) => value),
  ];
  const keepsExceptions = held.some((type) => type === 'exnref' || type === '(ref exn)');
  return keepsExceptions ? 'a table, global or exception that holds exceptions' : undefined;
}

/** What each function costs to compile. Throws if one costs too much. */
export function costsOf(core: CoreModule): readonly number[] {
  return (core.compileCosts ??= compileCosts(core.bytes, core.info));
}
