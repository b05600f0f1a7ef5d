// Reads a module that `gims meter` wrote. docs/wire-format.md has the format.
import type { ModuleInfo } from '../wasm/types.js';
import { GimsError } from './errors.js';
import type { Limits } from './limits.js';
import { describeModule, type CoreModule } from './module.js';

/** Its name gives the format's version. It holds the original module, without code or data. */
export const METERED_SECTION = 'gims:meter/v1';

export interface MeterOptions extends Limits {
  /**
   * `true` says that you made the module yourself, with `gims meter`, so that it can have limits even as a
   * `WebAssembly.Module`. Never set it for a file from others: a module can look metered and count nothing.
   * Default: `false`, and a metered module is an `argument` error.
   */
  readonly metered?: boolean | undefined;
}

export function isMetered({ sections }: Pick<ModuleInfo, 'sections'>): boolean {
  return sections.some((section) => section.name === METERED_SECTION);
}

/** `undefined` if the module is not metered. Throws unless `metered` says the same. */
export function readMetered(module: WebAssembly.Module, { metered }: MeterOptions): CoreModule | undefined {
  const [outline] = WebAssembly.Module.customSections(module, METERED_SECTION);
  if (outline ? metered !== true : metered) {
    const rule = 'pass the option `metered: true` only for a module from your own `gims meter`';
    throw new GimsError('argument', `the module is ${outline ? '' : 'not '}metered: ${rule}`);
  }
  return outline && describeModule(new Uint8Array(outline), module, []);
}
