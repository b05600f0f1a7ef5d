// Counts in a global of the module's own, which is quicker to reach than an imported one.
//
// The module gains no import. It exports what the host needs instead, so its start function has to wait for that.
import { commonAdditions, type Additions, type Counting } from './additions.js';
import { asReference, GAS_GLOBAL, type Counter } from './counter.js';
import { leb, name } from './encode.js';
import * as format from './format.js';
import { METER_NAMESPACE, type Hook } from './hooks.js';
import type { ModuleInfo } from './types.js';

// No guest may use a name that starts as these do.
const SWAP = 'gims:meter/swap';
const HOOK_TABLE = 'gims:meter/hook';
const START = 'gims:meter/start';

/** For an instance that has a meter to itself. Call `connect` as soon as it has been made. */
export const OWN_COUNTING: Counting = { additionsTo, counterFor: plainCounter };

function additionsTo(info: ModuleInfo, bytes: Uint8Array): Additions {
  const { meter, entries } = commonAdditions(info, info.globals.length);
  entries[format.GLOBAL_SECTION] = [GAS_GLOBAL];
  entries[format.EXPORT_SECTION] = [
    [name(SWAP), format.FUNCTION_KIND, leb(info.functions.length + 2)],
    [name(HOOK_TABLE), format.TABLE_KIND, leb(info.tables.length)],
    // That section holds nothing but a function's index.
    ...info.sections
      .filter(({ id }) => id === format.START_SECTION)
      .map(({ start, end }) => [name(START), format.FUNCTION_KIND, ...bytes.subarray(start, end)]),
  ];
  return { meter, entries, without: format.START_SECTION };
}

/** Holds the gas until `connect`. A module from `gims meter` imports it, and its host may not be able to compile. */
function plainCounter(hook: Hook): Counter {
  const gas = new WebAssembly.Global({ value: 'i64', mutable: true });
  return {
    gas,
    hook,
    swap(amount): number {
      const left = Number(gas.value);
      gas.value = BigInt(amount);
      return left;
    },
  };
}

/** If the instance that was made with `imports` counts, moves the meter's gas into it, and runs its start function. */
export function connect(exports: WebAssembly.Exports, imports: WebAssembly.Imports): void {
  const counter = imports[METER_NAMESPACE] as Counter | undefined;
  const swap = exports[SWAP] as Counter['swap'] | undefined;
  if (!counter || !swap) return;
  swap(counter.swap(0));
  counter.swap = swap;
  (exports[HOOK_TABLE] as WebAssembly.Table).set(0, asReference(counter.hook));
  (exports[START] as (() => void) | undefined)?.();
}
