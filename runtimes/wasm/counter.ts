// The global in which a guest counts its gas, and the host's means to reach it.
import { assemble, functionBody, name, section, vector, type Code } from './encode.js';
import * as format from './format.js';
import type { Hook } from './hooks.js';
import * as op from './opcodes.js';

export type Counter = {
  readonly gas: WebAssembly.Global;
  readonly hook: Hook;
  /** Sets the counter and returns what it held. */
  swap: (gas: number) => number;
};

export const HOOK_TYPE: Code = [
  format.FUNCTION_TYPE,
  vector([format.F64, format.I32, format.F64, format.F64]),
  vector([format.F64]),
];

export const SWAP_TYPE: Code = [format.FUNCTION_TYPE, vector([format.F64]), vector([format.F64])];

export const GAS_GLOBAL: Code = [format.I64, format.MUTABLE, op.I64_CONST, 0, op.END];

/** A function for `swap`, which is far cheaper than a global's `value`, and needs no BigInt. */
export function swapper(gasIndex: Code): Code {
  return functionBody(
    [op.GLOBAL_GET, gasIndex, op.F64_CONVERT_I64_S],
    [op.LOCAL_GET, 0, op.I64_TRUNC_F64_S, op.GLOBAL_SET, gasIndex],
    op.END,
  );
}

let passThrough: WebAssembly.Module | undefined;

/** JavaScript cannot make a function reference itself, so a module exports the function that it has imported. */
export function asReference(hook: Hook): Hook {
  passThrough ??= assemble(
    section(format.TYPE_SECTION, HOOK_TYPE),
    section(format.IMPORT_SECTION, [name('meter'), name('hook'), format.FUNCTION_KIND, 0]),
    section(format.EXPORT_SECTION, [name('hook'), format.FUNCTION_KIND, 0]),
  );
  return new WebAssembly.Instance(passThrough, { meter: { hook } }).exports.hook as Hook;
}
