// The global in which a guest counts its gas, and the host's means to reach it.
import { assemble, functionBody, name, section, vector, type Code } from './encode.js';
import * as format from './format.js';
import { METER_NAMESPACE, type Hook } from './hooks.js';
import * as op from './opcodes.js';

export type Counter = {
  readonly gas: WebAssembly.Global;
  readonly hook: Hook;
  /** Sets `gas` and returns what it held. The guest no longer sees that once there is a `swapOwn`. */
  readonly swap: (gas: number) => number;
  /** The same for the guest's own counter. */
  swapOwn?: Counter['swap'];
};

type CompiledParts = Pick<Counter, 'hook' | 'swap'>;

export const HOOK_TYPE: Code = [
  format.FUNCTION_TYPE,
  vector([format.F64, format.I32, format.F64, format.F64]),
  vector([format.F64]),
];

export const GAS_TYPE: Code = [format.I64, format.MUTABLE];

/** Needs no compiling, which a host may forbid. */
export function plainCounter(hook: Hook): Counter {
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

let accessor: WebAssembly.Module | undefined;

/**
 * Passes a counter's parts through a small module. That makes `hook` a function reference, which JavaScript cannot,
 * and gives a `swap` that is far cheaper than a global's `value`.
 */
export function compiledParts(gas: WebAssembly.Global, hook: Hook): CompiledParts {
  accessor ??= assemble(
    section(format.TYPE_SECTION, HOOK_TYPE, [
      format.FUNCTION_TYPE,
      vector([format.F64]),
      vector([format.F64]),
    ]),
    section(
      format.IMPORT_SECTION,
      [name(METER_NAMESPACE), name('hook'), format.FUNCTION_KIND, 0],
      [name(METER_NAMESPACE), name('gas'), format.GLOBAL_KIND, GAS_TYPE],
    ),
    section(format.FUNCTION_SECTION, 1),
    section(
      format.EXPORT_SECTION,
      [name('hook'), format.FUNCTION_KIND, 0],
      [name('swap'), format.FUNCTION_KIND, 1],
    ),
    section(
      format.CODE_SECTION,
      functionBody(
        [op.GLOBAL_GET, 0, op.F64_CONVERT_I64_S],
        [op.LOCAL_GET, 0, op.I64_TRUNC_F64_S, op.GLOBAL_SET, 0, op.END],
      ),
    ),
  );
  return new WebAssembly.Instance(accessor, { [METER_NAMESPACE]: { hook, gas } }).exports as CompiledParts;
}
