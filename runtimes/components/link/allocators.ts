// Bindings know one allocator, but each `canon` entry names its own: the adapter for WASI preview 1 has one for its
// imports. So such an import notes its allocator in a global while it runs, and the exported allocator looks there.
import { leb, type Code } from '../../wasm/encode.js';
import * as format from '../../wasm/format.js';
import * as op from '../../wasm/opcodes.js';
import type { FunctionSignature } from '../../wasm/types.js';
import type { Definition } from '../model.js';
import { ALLOCATOR_TYPE } from '../read/canon.js';
import type { Additions } from './additions.js';
import type { Output } from './output.js';

/** In the global, while no import has chosen an allocator. */
const NO_CHOICE = 0;

function passOn({ params }: FunctionSignature, callee: number): Code {
  return [params.map((_, index) => [op.LOCAL_GET, index]), op.CALL, leb(callee)];
}

export class Allocators {
  readonly #exported: ReadonlyMap<Definition, string>;
  readonly #additions: Additions;
  readonly #global: Code;
  /** What the global holds for each allocator that an import chooses. */
  readonly #choices = new Map<Definition, number>();

  constructor(exported: ReadonlyMap<Definition, string>, additions: Additions, globalIndex: number) {
    this.#exported = exported;
    this.#additions = additions;
    this.#global = leb(globalIndex);
  }

  /** The function to call for the import at `index`, so that its result is allocated by `allocator`. */
  importWith(allocator: Definition | undefined, type: FunctionSignature, index: number): number {
    if (!allocator || (this.#exported.size === 1 && this.#exported.has(allocator))) return index;
    const choice = this.#choices.get(allocator) ?? this.#choices.size + 1;
    this.#choices.set(allocator, choice);
    // The earlier choice waits on the stack. An import that allocates returns its result in memory.
    return this.#additions.addFunction(
      type,
      [op.GLOBAL_GET, this.#global, op.I32_CONST, leb(choice), op.GLOBAL_SET, this.#global],
      passOn(type, index),
      [op.GLOBAL_SET, this.#global],
    );
  }

  /** After all imports, and all other globals. Gives the function to export under each name. */
  finish(output: Output, indexOf: (definition: Definition) => number): [name: string, index: number][] {
    const exported = [...this.#exported];
    if (this.#choices.size === 0) return exported.map(([allocator, name]) => [name, indexOf(allocator)]);
    output.add(format.GLOBAL_SECTION, [format.I32, format.MUTABLE, op.I32_CONST, NO_CHOICE, op.END]);
    const returnIf = (choice: number, callee: number): Code => [
      [op.GLOBAL_GET, this.#global, op.I32_CONST, leb(choice), op.I32_EQ],
      [op.IF, format.EMPTY_BLOCK, passOn(ALLOCATOR_TYPE, callee), op.RETURN, op.END],
    ];
    const chosen = this.#additions.addFunction(
      ALLOCATOR_TYPE,
      [...this.#choices].map(([allocator, choice]) => returnIf(choice, indexOf(allocator))),
      op.UNREACHABLE,
    );
    return exported.map(([allocator, name]) => [
      name,
      this.#additions.addFunction(
        ALLOCATOR_TYPE,
        returnIf(NO_CHOICE, indexOf(allocator)),
        passOn(ALLOCATOR_TYPE, chosen),
      ),
    ]);
  }
}
