// Rewrites a valid module so that it obeys a meter.
//
// Everything new goes at the end of its index space, where the original code, being valid, cannot name it.
import type { Counting } from './additions.js';
import { section, type Code } from './encode.js';
import * as format from './format.js';
import { Patcher } from './patcher.js';
import { BodyRewriter, type Rewrite } from './rewrite-body.js';
import type { ModuleInfo, Section } from './types.js';

/** Sections come in the order of their ids, except for these, each of which follows the one that it names. */
const FOLLOWS: Partial<Record<number, number>> = {
  [format.TAG_SECTION]: format.MEMORY_SECTION,
  [format.DATA_COUNT_SECTION]: format.ELEMENT_SECTION,
};

/**
 * `level` is one of those in hooks.ts, and `compileCosts` are the module's, from compile-cost.ts.
 * Throws a `RangeError` for an instruction that it does not know.
 */
export function rewriteModule(
  bytes: Uint8Array<ArrayBuffer>,
  info: ModuleInfo,
  level: number,
  compileCosts: readonly number[],
  counting: Counting,
): Uint8Array<ArrayBuffer> {
  if (compileCosts.length === 0) return bytes;

  const patcher = new Patcher(bytes, 0);
  const { meter, entries, without, entryRewriter } = counting.additionsTo(info, bytes);
  const rewriteFunction = functionRewriter({ patcher, info, level, meter }, compileCosts);
  let passed = 0;
  for (const each of info.sections) {
    const { id, header, end } = each;
    while (passed < (FOLLOWS[id] ?? id)) {
      const missing = ++passed !== id && entries[passed];
      if (missing) patcher.patch(section(passed, ...missing), header);
    }
    const rewriteEntry = id === format.CODE_SECTION ? rewriteFunction : entryRewriter?.(id, patcher);
    if (id === without) patcher.patch([], header, end);
    else if (rewriteEntry || entries[id]) rewriteSection(patcher, each, entries[id], rewriteEntry);
  }
  return patcher.finish();
}

/** Steps over one entry of a section, changing what must change. */
type EntryRewriter = (index: number) => void;

function rewriteSection(
  patcher: Patcher,
  { header, start, end }: Section,
  added: Code = [],
  rewriteEntry?: EntryRewriter,
): void {
  patcher.at = start;
  patcher.sized(header + 1, () => {
    const count = patcher.patchNumber((old) => old + added.length);
    for (let index = 0; rewriteEntry && index < count; index++) rewriteEntry(index);
    patcher.at = end;
    patcher.patch(added);
  });
}

function functionRewriter(rewrite: Rewrite, costs: readonly number[]): EntryRewriter {
  const { patcher, info } = rewrite;
  return (index) => {
    const start = patcher.at;
    const end = patcher.number() + patcher.at;
    const signature = info.functions.at(index - costs.length) ?? patcher.unknown();
    patcher.sized(start, () => new BodyRewriter(rewrite, signature, costs[index] ?? 0, end).run());
  };
}
