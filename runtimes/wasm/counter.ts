// The module whose exports a rewritten module imports. JavaScript cannot make a function reference itself.
import { assemble, functionBody, name, section, vector, type Code } from './encode.js';
import * as format from './format.js';
import type { Hook } from './hooks.js';
import * as op from './opcodes.js';

export type Counter = {
  readonly gas: WebAssembly.Global;
  readonly hook: Hook;
  /** Sets the counter and returns what it held; far cheaper than `gas.value`, and needs no BigInt. */
  readonly swap: (gas: number) => number;
};

export const HOOK_TYPE: Code = [
  format.FUNCTION_TYPE,
  vector([format.F64, format.I32, format.F64, format.F64]),
  vector([format.F64]),
];

// Each function has the same index as its type.
const HOOK = 0;
const SWAP = 1;
const GAS = 0;

function compileCounter(): WebAssembly.Module {
  return assemble(
    section(format.TYPE_SECTION, HOOK_TYPE, [
      format.FUNCTION_TYPE,
      vector([format.F64]),
      vector([format.F64]),
    ]),
    section(format.IMPORT_SECTION, [name('meter'), name('hook'), format.FUNCTION_KIND, HOOK]),
    section(format.FUNCTION_SECTION, SWAP),
    section(format.GLOBAL_SECTION, [format.I64, format.MUTABLE, op.I64_CONST, 0, op.END]),
    section(
      format.EXPORT_SECTION,
      [name('gas'), format.GLOBAL_KIND, GAS],
      [name('hook'), format.FUNCTION_KIND, HOOK],
      [name('swap'), format.FUNCTION_KIND, SWAP],
    ),
    section(
      format.CODE_SECTION,
      functionBody(
        [op.GLOBAL_GET, GAS, op.F64_CONVERT_I64_S],
        [op.LOCAL_GET, 0, op.I64_TRUNC_F64_S, op.GLOBAL_SET, GAS],
        op.END,
      ),
    ),
  );
}

let module: WebAssembly.Module | undefined;

export function createCounter(hook: Hook): Counter {
  module ??= compileCounter();
  return new WebAssembly.Instance(module, { meter: { hook } }).exports as Counter;
}
