// What a contract can say of the types in a .wasm file.
import type { ExternType } from '../../runtimes/wasm/types.js';
import { MAX_FLAT_PARAMS } from '../../spec/layout.js';
import type { FunctionEntry, Type } from '../../spec/model.js';

const NUMBERS = new Set(['i32', 'i64', 'f32', 'f64']);

/** For a signature that `whyNot` has nothing against. */
export function numericFunction(
  link: string,
  params: readonly string[],
  [result]: readonly string[],
): FunctionEntry {
  const typeOf = (kind: string): Type => ({ kind }) as Type;
  return {
    kind: 'function',
    name: link,
    link,
    params: params.map((kind, index) => ({ name: `p${index}`, type: typeOf(kind) })),
    result: result === undefined ? undefined : typeOf(result),
  };
}

/** Why a contract cannot describe `type`, if it cannot. */
export function whyNot(type: ExternType): string | undefined {
  switch (type.kind) {
    case 'table':
    case 'tag':
      return `a contract has no ${type.kind}s`;
    case 'memory':
      return type.shared || type.is64 ? "a contract's memories are 32-bit and not shared" : undefined;
    case 'global':
      return whyNotValues([type.value]);
    case 'function':
      return (
        whyNotValues([...type.params, ...type.results]) ??
        whyNotCounts(type.params.length, type.results.length)
      );
  }
}

function whyNotValues(values: readonly string[]): string | undefined {
  const foreign = values.find((value) => !NUMBERS.has(value));
  return foreign && `a contract has no ${foreign}`;
}

function whyNotCounts(params: number, results: number): string | undefined {
  if (results > 1) return "a contract's function returns one core value at most";
  return params > MAX_FLAT_PARAMS
    ? `a contract passes more than ${MAX_FLAT_PARAMS} parameters through memory`
    : undefined;
}
