// Mistakes in how a guest was built. One line about the build says more than the mismatches that follow from it.
import type { LinkPlan } from '../../runtimes/abi/link.js';
import { fingerprintsIn } from '../../runtimes/abi/names.js';
import { isWasiNamespace } from '../../runtimes/core/link.js';
import { isComponent } from '../../runtimes/core/module.js';
import { isMetered } from '../../runtimes/core/metered.js';
import { readModule } from '../../runtimes/wasm/reader.js';
import type { ModuleImport, ModuleInfo } from '../../runtimes/wasm/types.js';
import { FINGERPRINTS_PER_EXPORT } from '../../spec/fingerprint.js';

const WASM_BINDGEN =
  'the module needs the JavaScript of wasm-bindgen: find the dependency with ' +
  '`cargo tree --invert wasm-bindgen --target all`, and drop it or turn off its JavaScript feature';
const EMSCRIPTEN =
  'the module needs the JavaScript of Emscripten: build it with clang and wasi-libc instead, as `gims build` does';
const GO_PROGRAM =
  'the module is a Go program, whose exports cannot be called: build it with -buildmode=c-shared';
const METERED =
  'the module is the output of `gims meter`, which only bindings can load: give this command the original';
export const TWO_CONTRACTS =
  'the guest holds the glue of two contracts, and can have only one: merge them, or build a guest for each';

/** What the host means to do with a module. */
export interface Use {
  supplies(wanted: ModuleImport): boolean;
  /** The names of the exports that it may call. */
  readonly calls: readonly string[];
}

export function useIn({ imports, exports }: LinkPlan): Use {
  const supplied = new Set(imports.map(({ wanted }) => wanted));
  return { supplies: (wanted) => supplied.has(wanted), calls: [...exports.values()] };
}

function needsEmscripten({ exports }: ModuleInfo, lacking: readonly ModuleImport[]): boolean {
  // Its optimiser shortens every name, even the memory's, and imports everything from "a".
  const isMinified = exports.some(({ name, type }) => type.kind === 'memory' && name.length < 3);
  return lacking.some(({ module, name }) =>
    module === 'a' ? isMinified : module === 'env' && /^(_*emscripten_|__syscall_|_\w+_js$)/.test(name),
  );
}

/** Of the exports that carry one contract's fingerprints, only the last has room to spare. */
function hasTwoContracts({ exports }: ModuleInfo): boolean {
  const counts = exports.map(({ name }) => fingerprintsIn(name).length);
  return counts.filter((count) => count > 0 && count < FINGERPRINTS_PER_EXPORT).length > 1;
}

/** Only `_start` sets up Go's runtime in a program, and it ends by exiting. */
function callsIntoGoProgram({ exports, sections }: ModuleInfo, { calls }: Use): boolean {
  const isProgram = exports.some(({ name }) => name === '_start');
  const isGo = sections.some(({ name }) => name === 'go:buildid');
  return isGo && isProgram && calls.length > 0 && !calls.includes('_start');
}

/** The cause and the cure, if the module was built in a way that cannot serve this use. */
export function findMisbuild(info: ModuleInfo, use: Use): string | undefined {
  if (isMetered(info)) return METERED;
  const lacking = info.imports.filter((wanted) => !isWasiNamespace(wanted.module) && !use.supplies(wanted));
  if (lacking.some(({ name }) => /^__(wbindgen|wbg)_/.test(name))) return WASM_BINDGEN;
  if (needsEmscripten(info, lacking)) return EMSCRIPTEN;
  if (lacking.length > 0 && hasTwoContracts(info)) return TWO_CONTRACTS;
  return callsIntoGoProgram(info, use) ? GO_PROGRAM : undefined;
}

/** A plan's mismatches, or the one cause behind them. */
export function mismatchesOf(info: ModuleInfo, plan: LinkPlan): readonly string[] {
  const cause = findMisbuild(info, useIn(plan));
  return cause === undefined ? plan.mismatches : [cause];
}

/** For bytes that nothing has checked yet. What is wrong with them is for the loader to say. */
export function coreModuleIn(bytes: Uint8Array): ModuleInfo | undefined {
  try {
    return isComponent(bytes) ? undefined : readModule(bytes);
  } catch {
    return undefined;
  }
}
