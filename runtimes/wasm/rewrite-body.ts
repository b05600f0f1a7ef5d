// Makes one function obey the meter.
import { MANY_FIELDS, MANY_VALUES, SMALL_FUNCTION_BYTES } from '../core/bounds.js';
import { arityOfBlock, compilesSlowly, fieldCountOf } from './compile-cost.js';
import { leb, type Code } from './encode.js';
import * as format from './format.js';
import { COUNTS_GAS, GROW_MEMORY, GROW_TABLE, POLLS, REFILL, WAIT, type MeterAccess } from './hooks.js';
import { Instruction, readLocals } from './instructions.js';
import * as op from './opcodes.js';
import type { Patcher } from './patcher.js';
import { Payments, poll } from './payments.js';
import { RunCutter, type Run } from './runs.js';
import type { FunctionSignature, ModuleInfo, SizeLimits } from './types.js';

/** What is the same for every function of a module. */
export interface Rewrite {
  readonly patcher: Patcher;
  readonly info: ModuleInfo;
  readonly level: number;
  readonly meter: MeterAccess;
}

/** What goes in place of the bytes from `start` to `end`. Payments and reloads are known only at the end. */
interface Edit {
  readonly change: Code | Run | 'reload';
  readonly start: number;
  readonly end: number;
}

/** Rewrites the body at the patcher's cursor, which ends at `end`. `compileCost` is from compile-cost.ts. */
export class BodyRewriter {
  readonly #patcher: Patcher;
  readonly #info: ModuleInfo;
  readonly #level: number;
  readonly #meter: MeterAccess;
  readonly #end: number;
  readonly #isLarge: boolean;
  readonly #gasLocal: number;
  readonly #runs: RunCutter;
  readonly #instruction = new Instruction();
  readonly #edits: Edit[] = [];
  #branchesMoveManyValues = false;

  constructor(
    { patcher, info, level, meter }: Rewrite,
    signature: FunctionSignature,
    compileCost: number,
    end: number,
  ) {
    this.#patcher = patcher;
    this.#info = info;
    this.#level = level;
    this.#meter = meter;
    this.#end = end;
    const size = end - patcher.at;
    this.#isLarge = size > SMALL_FUNCTION_BYTES;
    this.#gasLocal = signature.params.length + addGasLocal(patcher);

    // Engines compile a function inside its first call.
    const isSlowToEnter =
      compilesSlowly(compileCost, size) || this.#gasLocal + signature.results.length >= MANY_VALUES;
    if (isSlowToEnter && level >= POLLS) this.#insert(poll(meter), patcher.at);
    this.#insert('reload', patcher.at);
    this.#runs = new RunCutter(this.#isLarge, level >= POLLS, (run) => {
      if (level >= COUNTS_GAS) this.#insert(run, patcher.at);
    });
  }

  run(): void {
    while (this.#patcher.at < this.#end) {
      const opcode = this.#skipPlainInstructions();
      if (!op.isDelimiter(opcode)) this.#runs.count(1);
      this.#guardWork(opcode);
      if (opcode === op.END && this.#runs.wrapLoop()) this.#insert([op.END], this.#patcher.at);
      this.#runs.follow(this.#instruction, this.#end - this.#patcher.at);
    }
    this.#applyEdits();
  }

  /** Reads up to an instruction that may matter. Kept small, so that the engine optimises it early. */
  #skipPlainInstructions(): number {
    const instruction = this.#instruction;
    const { moveGlobal } = this.#meter;
    for (let count = 0; ; count++) {
      const opcode = instruction.read(this.#patcher);
      if (moveGlobal && (opcode === op.GLOBAL_GET || opcode === op.GLOBAL_SET)) {
        const change = leb(moveGlobal(instruction.firstIndex));
        this.#edits.push({ change, start: instruction.start + 1, end: this.#patcher.at });
      } else if (op.isControlOrRare(opcode)) {
        this.#runs.count(count);
        return opcode;
      }
    }
  }

  /** Brings in the meter where one instruction can call, grow something, wait, or take long. */
  #guardWork(opcode: number): void {
    const { memories, tables } = this.#info;
    if (this.#level >= POLLS && this.#isSlow(opcode)) this.#pollFirst();
    switch (opcode) {
      case op.CALL:
      case op.CALL_INDIRECT:
      case op.CALL_REF:
        return this.#afterCall();
      case op.MEMORY_GROW:
        return this.#filterOperand(this.#meter.callHook, GROW_MEMORY, memories);
      case op.TABLE_GROW:
        return this.#filterOperand(this.#meter.callHook, GROW_TABLE, tables);
      case op.ATOMIC_WAIT32:
      case op.ATOMIC_WAIT64:
        return this.#shortenWait();
      case op.MEMORY_FILL:
      case op.MEMORY_COPY:
        return this.#payForLength(memories);
      case op.TABLE_FILL:
      case op.TABLE_COPY:
        return this.#payForLength(tables);
      case op.MEMORY_INIT:
      case op.TABLE_INIT:
      case op.ARRAY_NEW:
      case op.ARRAY_NEW_DEFAULT:
      case op.ARRAY_NEW_DATA:
      case op.ARRAY_NEW_ELEM:
      case op.ARRAY_FILL:
      case op.ARRAY_COPY:
      case op.ARRAY_INIT_DATA:
      case op.ARRAY_INIT_ELEM:
        // The length is always 32 bits wide.
        return this.#payForLength([]);
    }
  }

  /** Whether the instruction can take far longer than its one unit of gas suggests. */
  #isSlow(opcode: number): boolean {
    const { types } = this.#info;
    const { blockType, firstIndex } = this.#instruction;
    if (op.opensBlock(opcode)) {
      const { params, results } = arityOfBlock(blockType, types);
      this.#branchesMoveManyValues ||= params.length + results.length >= MANY_VALUES;
    }
    if (opcode === op.STRUCT_NEW || opcode === op.STRUCT_NEW_DEFAULT) {
      return fieldCountOf(types[firstIndex]) >= MANY_FIELDS;
    }
    const throws = opcode === op.THROW || opcode === op.RETHROW || opcode === op.THROW_REF;
    return throws || (this.#branchesMoveManyValues && (op.opensBlock(opcode) || op.branches(opcode)));
  }

  #pollFirst(): void {
    const { start } = this.#instruction;
    this.#insert(poll(this.#meter), start);
    this.#insert('reload', start);
    this.#runs.call();
  }

  #shortenWait(): void {
    if (this.#level < POLLS) return;
    this.#insert([op.I32_CONST, WAIT, this.#meter.callHook], this.#instruction.start);
    this.#insert(poll(this.#meter), this.#patcher.at);
    this.#afterCall();
  }

  #payForLength(spaces: readonly SizeLimits[]): void {
    if (this.#level >= COUNTS_GAS) this.#filterOperand(this.#meter.callSpend, REFILL, spaces);
  }

  /** Passes the top operand through `call`. It is 64 bits wide if the `spaces` that the instruction names are. */
  #filterOperand(call: Code, reason: number, spaces: readonly SizeLimits[]): void {
    const { firstIndex, lastIndex, start } = this.#instruction;
    const is64 = spaces[firstIndex]?.is64 && spaces[lastIndex]?.is64;
    const code = [op.I32_CONST, reason, call];
    this.#insert(is64 ? code : [op.I64_EXTEND_I32_U, code, op.I32_WRAP_I64], start);
    this.#afterCall();
  }

  /** The instruction just read lets other code use the counter. */
  #afterCall(): void {
    this.#runs.call();
    this.#insert('reload', this.#patcher.at);
    // An exception may skip what follows, which then must not have been paid for.
    if (this.#isLarge || this.#runs.hasHandlers || this.#info.tags.length > 0) this.#runs.cut();
  }

  #insert(change: Edit['change'], at: number): void {
    this.#edits.push({ change, start: at, end: at });
  }

  #applyEdits(): void {
    // A handler would find the local out of date, and without a loop it saves nothing.
    const staysInLocal = this.#runs.hasLoops && !this.#runs.hasHandlers && this.#level >= COUNTS_GAS;
    const payments = new Payments(this.#meter, this.#level, this.#gasLocal, staysInLocal);
    for (const { change, start, end } of this.#edits) {
      const code = change === 'reload' ? payments.reload : 'cost' in change ? payments.of(change) : change;
      this.#patcher.patch(code, start, end);
    }
  }
}

/** Declares one more local, an `i64`, and returns how many the function had. */
function addGasLocal(patcher: Patcher): number {
  const groups = patcher.patchNumber((old) => old + 1);
  const count = readLocals(patcher, groups);
  patcher.patch([1, format.I64]);
  return count;
}
