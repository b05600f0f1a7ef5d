// The module that stands between a guest and its imports on the calling thread.
//
// A suspending import always suspends, and traps where JavaScript has called the guest's allocator. So each import
// is first called as a plain function, and only if that has no result yet is the suspending `wait` called.
import { assemble, functionBody, leb, name, section, vector, type Code } from '../wasm/encode.js';
import * as format from '../wasm/format.js';
import * as op from '../wasm/opcodes.js';
import type { FunctionSignature } from '../wasm/types.js';

/** `[resource-drop]` for a resource of the guest's. It calls the destructor itself, so that the destructor can wait. */
export const DROP = 'drop';

export type TrampolineKind = FunctionSignature | typeof DROP;

/** Its imports are `host.wait`, and for each trampoline, the plain function under its index. */
export interface Trampolines {
  /** The plain function calls it to have `wait` called, whose result then stands for its own. */
  readonly waitAfterThis: () => void;
  /** At the index of each `DROP`, whose plain function returns the representation. */
  readonly destructors: WebAssembly.Table;
  readonly [index: number]: WebAssembly.ImportValue;
}

const VALUE_TYPES: Partial<Record<string, number>> = {
  i32: format.I32,
  i64: format.I64,
  f32: format.F32,
  f64: format.F64,
};

// Each trampoline has three functions, each with a type of the same index: all the plain ones, then the waits, and
// then the trampolines themselves. `waitAfterThis` comes last, and is far quicker than setting a global from outside.
const HAS_RESULT = 0;
const DESTRUCTORS = 0;

export function compileTrampolines(kinds: readonly TrampolineKind[]): WebAssembly.Module {
  const count = kinds.length;
  const [waitAt, ownAt, waitAfterThis] = [count, 2 * count, 3 * count];
  const imported = (label: string, type: number): Code => [
    name('host'),
    name(label),
    format.FUNCTION_KIND,
    leb(type),
  ];
  return assemble(
    section(
      format.TYPE_SECTION,
      ...kinds.map((kind) => (kind === DROP ? typeOf(['i32'], ['i32']) : typeOf(kind.params, kind.results))),
      ...kinds.map((kind) => typeOf([], kind === DROP ? [] : kind.results)),
      ...kinds.map((kind) => (kind === DROP ? typeOf(['i32'], []) : typeOf(kind.params, kind.results))),
      typeOf([], []),
    ),
    section(
      format.IMPORT_SECTION,
      ...kinds.map((_, index) => imported(String(index), index)),
      ...kinds.map((_, index) => imported('wait', waitAt + index)),
    ),
    section(format.FUNCTION_SECTION, ...kinds.map((_, index) => leb(ownAt + index)), leb(waitAfterThis)),
    section(format.TABLE_SECTION, [format.FUNCREF, 0, leb(count)]),
    section(format.GLOBAL_SECTION, [format.I32, format.MUTABLE, op.I32_CONST, 1, op.END]),
    section(
      format.EXPORT_SECTION,
      [name('waitAfterThis'), format.FUNCTION_KIND, leb(waitAfterThis)],
      [name('destructors'), format.TABLE_KIND, DESTRUCTORS],
      ...kinds.map((_, index) => [name(String(index)), format.FUNCTION_KIND, leb(ownAt + index)]),
    ),
    section(
      format.CODE_SECTION,
      ...kinds.map((kind, index) =>
        kind === DROP ? dropper(index, ownAt + index) : waiter(kind, index, waitAt + index),
      ),
      functionBody(op.I32_CONST, 0, op.GLOBAL_SET, HAS_RESULT, op.END),
    ),
  );
}

function typeOf(params: readonly string[], results: readonly string[]): Code {
  const encoded = (types: readonly string[]): Code =>
    vector(types.map((type) => VALUE_TYPES[type] as number));
  return [format.FUNCTION_TYPE, encoded(params), encoded(results)];
}

function waiter({ params, results }: FunctionSignature, plain: number, wait: number): Code {
  return functionBody(
    params.map((_, index) => [op.LOCAL_GET, leb(index)]),
    [op.CALL, leb(plain)],
    [op.GLOBAL_GET, HAS_RESULT, op.BR_IF, 0],
    results.map(() => op.DROP),
    [op.I32_CONST, 1, op.GLOBAL_SET, HAS_RESULT],
    // A wait that fails ends the call, for a reason that the host has noted. The guest must not catch it and go on.
    [op.TRY, format.EMPTY_BLOCK, op.CALL, leb(wait), op.RETURN, op.CATCH_ALL, op.END],
    op.UNREACHABLE,
    op.END,
  );
}

/** A destructor has the `type` of the trampoline itself. */
function dropper(index: number, type: number): Code {
  const slot = [op.I32_CONST, leb(index)];
  return functionBody(
    [op.LOCAL_GET, 0, op.CALL, leb(index)],
    [slot, op.TABLE_GET, DESTRUCTORS, op.REF_IS_NULL, op.BR_IF, 0],
    [slot, op.CALL_INDIRECT, leb(type), DESTRUCTORS],
    op.END,
  );
}
