// Tells a module that is too new for this engine, or that it may not compile, from one that is invalid.
import { nodeProcess } from './node.js';

/** Each with the first Node that has it. Node 20 takes an `exnref` for a draft of GC, so that row comes first. */
const FEATURES: [complaint: RegExp, name: string, node: number][] = [
  [/(add|sub|mul) is not allowed/, 'extended constant expressions', 22],
  [/exnref|'noexternref|opcode 0x(1f|a) /, 'try_table or exnref', 24],
  [/wasm-(gc|string|typed)|non-imported/, 'GC or typed references', 22],
  [/memory count|one memory/, 'multiple memories', 22],
  [/relaxed-simd/, 'relaxed SIMD', 22],
  [/memory64/, 'memory64', 24],
];

/** In the words of V8, Firefox and a browser's Content Security Policy. */
export function forbiddenByPolicy(complaint: string): string | undefined {
  return /embedder|by CSP|unsafe-eval/.test(complaint)
    ? "the host forbids compiling: a Content Security Policy needs 'wasm-unsafe-eval', and workerd a module from `gims meter`"
    : undefined;
}

/** `complaint` is the engine's. */
export function missingFeature(complaint: string): string | undefined {
  const [, name, node = 0] = FEATURES.find(([pattern]) => pattern.test(complaint)) ?? [];
  const isMissing = node > parseInt(nodeProcess()?.versions?.node ?? '0');
  return isMissing ? `the module uses ${name}, which this engine lacks; Node ${node} has it` : undefined;
}
