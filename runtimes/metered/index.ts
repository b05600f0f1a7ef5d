// Writes a metered module. Users store these, so docs/wire-format.md fixes what one looks like from outside.
import { framed, joined } from '../components/link/output.js';
import { DEFAULT_MAX_MODULE_BYTES } from '../core/bounds.js';
import { GimsError } from '../core/errors.js';
import { cannotLimit, rewrite } from '../core/limited-module.js';
import { type Limits } from '../core/limits.js';
import { isMetered, METERED_SECTION } from '../core/metered.js';
import { compileModule, isComponent, type CoreModule } from '../core/module.js';
import { checkCount, checkKeys } from '../core/options.js';
import { readSource, type Source } from '../core/source.js';
import { name } from '../wasm/encode.js';
import * as format from '../wasm/format.js';
import { POLLS } from '../wasm/hooks.js';
import { COMPONENT_TYPE_SECTION } from '../wasm/sections.js';
import { SHARED_COUNTING } from '../wasm/shared-counter.js';
import type { Section } from '../wasm/types.js';
import { BEFORE_GLOBALS, withHookAsFunction } from './hook-import.js';

/**
 * Rewrites a module for limits ahead of time, as `gims meter` does. Bindings load the result with the option
 * `metered: true`, under any limits, even as a `WebAssembly.Module`, which can be posted to a worker.
 *
 * @param options.maxModuleBytes As for loading. Default: 256 MiB.
 * @throws A `compile` error for an invalid module or a component, and an `argument` error for a metered one.
 *
 * @example
 * const module = await WebAssembly.compile(await meter('plugin.wasm'));
 */
export async function meter(
  source: Source,
  options: Pick<Limits, 'maxModuleBytes'> = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkKeys('options', options, ['maxModuleBytes']);
  const { maxModuleBytes = DEFAULT_MAX_MODULE_BYTES } = options;
  const limits = { maxModuleBytes: checkCount('maxModuleBytes', maxModuleBytes, 0) };
  const bytes = await readSource(source, limits);
  if (isComponent(bytes)) {
    throw new GimsError('compile', 'it is a component, and only a core module can be metered ahead of time');
  }
  const core = await compileModule(bytes, limits);
  if (isMetered(core.info))
    throw new GimsError('argument', 'the module is metered already; start from the original');
  try {
    const section = framed(format.CUSTOM_SECTION, [name(METERED_SECTION), outline(core)]);
    const metered = joined([withHookAsFunction(rewrite(core, POLLS, SHARED_COUNTING)), section]);
    // Rewriting can take a function past the engine's maximum, which should show now and not at load.
    await WebAssembly.compile(metered);
    return metered;
  } catch (cause) {
    throw cannotLimit(cause);
  }
}

const DECLARING_SECTIONS = [...BEFORE_GLOBALS, format.GLOBAL_SECTION, format.EXPORT_SECTION];

/** The original without its code and data: all that the link check and the limits read of a module. */
function outline({ bytes, info }: CoreModule): Uint8Array {
  const isKept = ({ id, name }: Section): boolean =>
    name?.startsWith(COMPONENT_TYPE_SECTION) ?? DECLARING_SECTIONS.includes(id);
  const kept = info.sections.filter(isKept).map(({ header, end }) => bytes.subarray(header, end));
  return joined([format.MODULE_HEADER, ...kept]);
}
