// Tells a module that is too new for this engine from one that is invalid, by what V8 says of it.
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

/** `complaint` is the engine's. */
export function missingFeature(complaint: string): string | undefined {
  const [, name, node = 0] = FEATURES.find(([pattern]) => pattern.test(complaint)) ?? [];
  const isMissing = node > parseInt(nodeProcess()?.versions?.node ?? '0');
  return isMissing ? `the module uses ${name}, which this engine lacks; Node ${node} has it` : undefined;
}
