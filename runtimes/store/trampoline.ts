// Tiny modules for what the JavaScript API cannot do by itself.
import { isError } from '../core/realm.js';
import { assemble, functionBody, name, section, vector } from '../wasm/encode.js';
import * as format from '../wasm/format.js';
import * as op from '../wasm/opcodes.js';
import type { FunctionSignature } from '../wasm/types.js';

export type Callable = (...args: unknown[]) => unknown;

const TYPE_CODES = new Map([
  ['i32', format.I32],
  ['i64', format.I64],
  ['f32', format.F32],
  ['f64', format.F64],
  ['v128', format.V128],
  ['funcref', format.FUNCREF],
  ['externref', format.EXTERNREF],
]);
const EXPORT_FIRST_FUNCTION = section(format.EXPORT_SECTION, [name('run'), format.FUNCTION_KIND, 0]);

const passThroughs = new WeakMap<FunctionSignature, WebAssembly.Module>();

/**
 * Imports `target` under `signature` and exports it again. A host function comes back as one that tables
 * accept. The answer is `undefined` for a guest function of another signature, and for GC types.
 */
export function passThrough(signature: FunctionSignature, target: Callable): Callable | undefined {
  let module = passThroughs.get(signature);
  if (!module) {
    const lists = [signature.params, signature.results];
    if (!lists.flat().every((type) => TYPE_CODES.has(type))) return undefined;
    const codes = lists.map((types) => vector(types.map((type) => TYPE_CODES.get(type) ?? 0)));
    module = assemble(
      section(format.TYPE_SECTION, [format.FUNCTION_TYPE, codes]),
      section(format.IMPORT_SECTION, [name('host'), name('target'), format.FUNCTION_KIND, 0]),
      EXPORT_FIRST_FUNCTION,
    );
    passThroughs.set(signature, module);
  }
  try {
    return new WebAssembly.Instance(module, { host: { target } }).exports.run as Callable;
  } catch (error) {
    if (isError(error, 'LinkError')) return undefined;
    throw error;
  }
}

let unreachable: Callable | undefined;

/** The error of a real trap. Thrown from an import, it passes a guest's `catch_all`, as no other does. */
export function newTrap(): object {
  try {
    unreachable ??= new WebAssembly.Instance(
      assemble(
        section(format.TYPE_SECTION, [format.FUNCTION_TYPE, vector([]), vector([])]),
        section(format.FUNCTION_SECTION, 0),
        EXPORT_FIRST_FUNCTION,
        section(format.CODE_SECTION, functionBody(op.UNREACHABLE, op.END)),
      ),
    ).exports.run as Callable;
    return unreachable() as never;
  } catch (trap) {
    // On a full stack it is the overflow's error instead, which no guest can catch either.
    return trap as object;
  }
}
