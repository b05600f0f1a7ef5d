import { compileCosts } from '../wasm/compile-cost.js';
import * as format from '../wasm/format.js';
import { readModule } from '../wasm/reader.js';
import { readSections } from '../wasm/sections.js';
import type { ModuleInfo } from '../wasm/types.js';
import { GimsError } from './errors.js';
import { forbiddenByPolicy, missingFeature } from './features.js';
import { hasLimits, type Limits } from './limits.js';
import type { Bytes } from './source.js';
import { withPrintableMessage } from './stack.js';
import { messageOf } from './text.js';

export interface CoreModule {
  /** The module as the user gave it. */
  readonly bytes: Bytes;
  readonly info: ModuleInfo;
  /** The compiled module, and after it the rewritten forms that have been compiled so far, by level. All count alike. */
  readonly forms: (WebAssembly.Module | undefined)[];
  /** Worked out when limits first need them. */
  compileCosts: readonly number[] | undefined;
}

export function isComponent(bytes: Uint8Array): boolean {
  return bytes[format.LAYER_AT] === format.COMPONENT_LAYER && bytes[0] === 0;
}

export function compileModuleSync(bytes: Bytes, limits: Limits = {}): CoreModule {
  const costs = earlyCosts(bytes, limits);
  try {
    return describeModule(bytes, new WebAssembly.Module(bytes), costs);
  } catch (cause) {
    throw compileError(bytes, cause);
  }
}

export async function compileModule(bytes: Bytes, limits: Limits = {}): Promise<CoreModule> {
  const costs = earlyCosts(bytes, limits);
  try {
    return describeModule(bytes, await WebAssembly.compile(bytes), costs);
  } catch (cause) {
    throw compileError(bytes, cause);
  }
}

/** A costly module is costly to validate too, so under limits it is refused before the engine sees it. */
export function earlyCosts(bytes: Bytes, limits: Limits): number[] | undefined {
  try {
    return hasLimits(limits) ? compileCosts(bytes, readModule(bytes)) : undefined;
  } catch (error) {
    if (error instanceof GimsError) throw error;
    // The engine explains an invalid module better.
    return undefined;
  }
}

export function describeModule(
  bytes: Bytes,
  module: WebAssembly.Module,
  compileCosts: number[] | undefined,
): CoreModule {
  try {
    return { bytes, info: readModule(bytes), forms: [module], compileCosts };
  } catch (cause) {
    throw compileError(bytes, cause);
  }
}

function compileError(bytes: Bytes, cause: unknown): GimsError {
  if (cause instanceof GimsError) return cause;
  const complaint = messageOf(cause).replace(/^WebAssembly\.\w+\(\): /, '');
  const message = isComponent(bytes)
    ? "it is a component: `import { components } from 'gims/components'`, and pass the option `components` to the bindings"
    : (forbiddenByPolicy(complaint) ??
      missingFeature(complaint) ??
      `not a valid WebAssembly module: ${whatItIs(bytes) ?? complaint}`);
  return new GimsError('compile', message, { cause: withPrintableMessage(cause) });
}

/** Names the usual mix-ups, which the engine reports only as a bad magic number. */
function whatItIs(bytes: Bytes): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 256));
  const cutShort = `it is cut short, after ${bytes.length} bytes`;
  if (bytes.length === 0) return 'it is empty';
  if (/^\s*(\(|;;)/.test(head)) return 'it is WebAssembly text (WAT); convert it with wat2wasm';
  if (/^\s*</.test(head)) return 'it is an HTML page; check the URL';
  if (!'\0asm'.startsWith(head.slice(0, 4))) return 'it does not start with "\\0asm"';
  if (bytes.length < format.MODULE_HEADER.length) return cutShort;
  try {
    // A cut between two sections leaves functions declared but without bodies.
    const ids = readSections(bytes).map((section) => section.id);
    return ids.includes(format.FUNCTION_SECTION) && !ids.includes(format.CODE_SECTION) ? cutShort : undefined;
  } catch (error) {
    return error instanceof GimsError ? undefined : cutShort;
  }
}
