// Counts in a global of the module's own, which is quicker to reach than an imported one.
//
// The module gains no import. It exports what the host needs instead, so its start function has to wait for that.
import { commonAdditions, type Additions, type Counting } from './additions.js';
import { compiledParts, GAS_TYPE, plainCounter, type Counter } from './counter.js';
import { leb, name } from './encode.js';
import * as format from './format.js';
import { METER_NAMESPACE } from './hooks.js';
import * as op from './opcodes.js';
import type { ModuleInfo } from './types.js';

// No guest may use a name that starts as these do.
const GAS = 'gims:meter/gas';
const HOOK_TABLE = 'gims:meter/hook';
const START = 'gims:meter/start';

/**
 * For an instance that has a meter to itself. Call `connect` as soon as it has been made. The plain counter holds the
 * gas until then, and for good if the module is from `gims meter`, and so imports it.
 */
export const OWN_COUNTING: Counting = { additionsTo, counterFor: plainCounter };

function additionsTo(info: ModuleInfo, bytes: Uint8Array): Additions {
  const { meter, entries } = commonAdditions(info, info.globals.length);
  entries[format.GLOBAL_SECTION] = [[GAS_TYPE, op.I64_CONST, 0, op.END]];
  entries[format.EXPORT_SECTION] = [
    [name(GAS), format.GLOBAL_KIND, meter.gasIndex],
    [name(HOOK_TABLE), format.TABLE_KIND, leb(info.tables.length)],
    // That section holds nothing but a function's index.
    ...info.sections
      .filter(({ id }) => id === format.START_SECTION)
      .map(({ start, end }) => [name(START), format.FUNCTION_KIND, ...bytes.subarray(start, end)]),
  ];
  return { meter, entries, without: format.START_SECTION };
}

/** If the instance that was made with `imports` counts, moves the meter's gas into it, and runs its start function. */
export function connect(exports: WebAssembly.Exports, imports: WebAssembly.Imports): void {
  const counter = imports[METER_NAMESPACE] as Counter | undefined;
  const gas = exports[GAS] as WebAssembly.Global | undefined;
  if (!counter || !gas) return;
  const { swap, hook } = compiledParts(gas, counter.hook);
  swap(counter.swap(0));
  counter.swapOwn = swap;
  (exports[HOOK_TABLE] as WebAssembly.Table).set(0, hook);
  (exports[START] as (() => void) | undefined)?.();
}
