// Compiles the form of a module that obeys a meter. The values of the limits are no part of it.
import type { Counting } from '../wasm/additions.js';
import { COUNTS_GAS, GUARDS_GROWTH, KEEPS_COUNT, METER_NAMESPACE, POLLS, UNCHANGED } from '../wasm/hooks.js';
import { rewriteModule } from '../wasm/rewrite.js';
import { GimsError } from './errors.js';
import type { Limits } from './limits.js';
import { linkError } from './link.js';
import type { MeterOptions } from './metered.js';
import type { CoreModule } from './module.js';
import type { Bytes } from './source.js';
import { withPrintableMessage } from './stack.js';
import { messageOf } from './text.js';
import { costsOf, vetModule } from './vet.js';

function levelOf({ gas, timeoutMs, maxMemoryBytes, metered }: MeterOptions, acrossCalls?: boolean): number {
  if (metered) return UNCHANGED;
  if (timeoutMs !== undefined) return POLLS;
  if (gas !== undefined) return acrossCalls ? KEEPS_COUNT : COUNTS_GAS;
  return maxMemoryBytes === undefined ? UNCHANGED : GUARDS_GROWTH;
}

export function needsMeter(limits: MeterOptions): boolean {
  return limits.metered || levelOf(limits) !== UNCHANGED;
}

/** The module to instantiate under `limits`: the original, unless they need a meter. */
export function limitModuleSync(core: CoreModule, limits: Limits, counting: Counting): WebAssembly.Module {
  const level = levelOf(limits, counting.acrossCalls);
  try {
    vetModule(core, limits);
    return (core.forms[level] ??= new WebAssembly.Module(rewrite(core, level, counting)));
  } catch (cause) {
    throw cannotLimit(cause);
  }
}

export async function limitModule(
  core: CoreModule,
  limits: Limits,
  counting: Counting,
): Promise<WebAssembly.Module> {
  const level = levelOf(limits, counting.acrossCalls);
  try {
    vetModule(core, limits);
    return (core.forms[level] ??= await WebAssembly.compile(rewrite(core, level, counting)));
  } catch (cause) {
    throw cannotLimit(cause);
  }
}

export function rewrite(core: CoreModule, level: number, counting: Counting): Bytes {
  const { imports, exports } = core.info;
  const names = [...imports.map(({ module }) => module), ...exports.map(({ name }) => name)];
  if (names.some((name) => name.startsWith(METER_NAMESPACE))) {
    throw linkError([`the module uses the name "${METER_NAMESPACE}", which is reserved`]);
  }
  return rewriteModule(core.bytes, core.info, level, costsOf(core), counting);
}

export function cannotLimit(cause: unknown): GimsError {
  if (cause instanceof GimsError) return cause;
  const message = `cannot apply limits to the module: ${messageOf(cause)}`;
  return new GimsError('compile', message, { cause: withPrintableMessage(cause) });
}
