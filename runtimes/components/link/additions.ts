// The types and functions that linking adds, after those of the core instances.
import { leb, vector, type Code } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';
import { END } from '../../wasm/opcodes.js';
import { formatExtern, type FunctionSignature } from '../../wasm/types.js';
import { sizeOf, type Output } from './output.js';

const TYPE_CODES: Record<string, number> = {
  i32: format.I32,
  i64: format.I64,
  f32: format.F32,
  f64: format.F64,
};

export class Additions {
  readonly #firstType: number;
  readonly #firstFunction: number;
  readonly #types = new Map<string, { index: number; type: FunctionSignature }>();
  readonly #functions: { typeIndex: number; body: Code }[] = [];

  constructor(firstType: number, firstFunction: number) {
    this.#firstType = firstType;
    this.#firstFunction = firstFunction;
  }

  /** For a type of numbers only. */
  typeIndexOf(type: FunctionSignature): number {
    const key = formatExtern(type);
    const known = this.#types.get(key) ?? { index: this.#firstType + this.#types.size, type };
    this.#types.set(key, known);
    return known.index;
  }

  /** Returns its index. It has no locals, and `code` lacks the last `end`. */
  addFunction(type: FunctionSignature, ...code: Code): number {
    this.#functions.push({ typeIndex: this.typeIndexOf(type), body: [vector([]), code, END] });
    return this.#firstFunction + this.#functions.length - 1;
  }

  writeTo(output: Output): void {
    const codes = (types: readonly string[]): Code => vector(types.map((type) => TYPE_CODES[type] as number));
    for (const { type } of this.#types.values()) {
      output.add(format.TYPE_SECTION, [format.FUNCTION_TYPE, codes(type.params), codes(type.results)]);
    }
    for (const { typeIndex, body } of this.#functions) {
      output.add(format.FUNCTION_SECTION, leb(typeIndex));
      output.add(format.CODE_SECTION, leb(sizeOf(body)), body);
    }
  }
}
