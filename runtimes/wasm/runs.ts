// Works out where a function pays gas, and how much.
//
// The body is cut into runs, which no branch enters or leaves part way. A run pays at its start. To pay
// less often, each point where runs meet has a fixed number of instructions that are still unpaid there,
// and a run pays only the difference. Any such numbers give the exact total, as long as none is negative
// and nothing is unpaid at a call or an exit; so they are chosen greedily, and may be lowered later.
import type { Instruction } from './instructions.js';
import * as op from './opcodes.js';

/** What is unpaid at a point until a run arrives: more than any function has instructions. */
const UNREACHED = 1 << 29;

interface Point {
  unpaid: number;
  isLoop: boolean;
  isExit: boolean;
  /** Where an `if` forked, until its `else`. */
  fork: Point | undefined;
  /** The run that a loop starts with, if that can check its turns: the loop must take and leave no values. */
  head: Run | undefined;
  /** How many blocks out from this one a branch within it leads, at most. */
  reach: number;
}

function newPoint(unpaid = UNREACHED, fork?: Point): Point {
  return { unpaid, isLoop: false, isExit: false, fork, head: undefined, reach: 0 };
}

export interface Run {
  readonly from: Point;
  to: Point;
  cost: number;
  /** `cost` at the run's last call, or 0. */
  costAtCall: number;
  /** Whether it stops the guest when the counter is below zero. Every cycle has such a run, or one that `checksTurns`. */
  checks: boolean;
  /** Whether it branches back to the start of a loop. */
  endsTurn: boolean;
  /** Whether it is the head of a loop that has a turn with no other check. */
  checksTurns: boolean;
  /** Whether that loop's body goes into an inner loop, which leaves for the check only when gas is spent. */
  isWrapped: boolean;
}

/** Final only once the whole function has been read. */
export function amountDue({ from, cost, to }: Run): number {
  return from.unpaid + cost - to.unpaid;
}

/** Is told of each instruction in turn. */
export class RunCutter {
  hasLoops = false;
  hasHandlers = false;
  readonly #paidUp = newPoint(0);
  readonly #exit: Point = { ...newPoint(0), isExit: true };
  /** Where a branch to each open block leads, outermost first. */
  readonly #labels = [this.#exit];
  readonly #checksAtExit: boolean;
  readonly #checksAtHeads: boolean;
  readonly #onRun: (run: Run) => void;
  #run: Run;

  /**
   * With `checksAtHeads`, a loop that has a `head` checks there, and not at each branch back to it.
   * `onRun` is called as each run that can be reached begins, the first one included.
   */
  constructor(checksAtExit: boolean, checksAtHeads: boolean, onRun: (run: Run) => void) {
    this.#checksAtExit = checksAtExit;
    this.#checksAtHeads = checksAtHeads;
    this.#onRun = onRun;
    this.#run = this.#open(this.#paidUp);
  }

  /** Comes first for any instruction that costs gas. */
  count(instructions: number): void {
    this.#run.cost += instructions;
  }

  /** Other code uses the counter here, so everything so far must be paid and checked. */
  call(): void {
    this.#run.checks = true;
    this.#run.costAtCall = this.#run.cost;
  }

  /** Ends the run, so that what follows is not paid for ahead. */
  cut(): void {
    this.#passThrough(this.#paidUp);
  }

  /** Follows an instruction that opens or ends a block, branches or leaves. `bytesLeft` of the function follow it. */
  follow({ opcode, firstIndex, labels, blockType }: Instruction, bytesLeft: number): void {
    switch (opcode) {
      case op.END:
      case op.DELEGATE:
        return this.#endBlock(bytesLeft);
      case op.BLOCK:
        return this.#beginBlock(newPoint());
      case op.LOOP:
        return this.#beginLoop(blockType);
      case op.IF:
        return this.#beginBlock(newPoint(UNREACHED, this.#passThrough(newPoint())));
      case op.TRY:
        return this.#beginTry([]);
      case op.TRY_TABLE:
        return this.#beginTry(labels);
      case op.ELSE:
      case op.CATCH:
      case op.CATCH_ALL:
        return this.#beginArm();
      case op.BR:
        return this.#jumpTo(this.#label(firstIndex));
      case op.BR_TABLE:
        return this.#branchTable(labels);
      case op.RETURN:
      case op.UNREACHABLE:
        return this.#jumpTo(this.#exit);
      case op.THROW:
      case op.RETHROW:
      case op.THROW_REF:
      case op.RETURN_CALL:
      case op.RETURN_CALL_INDIRECT:
      case op.RETURN_CALL_REF:
        // Each of these can be part of a cycle.
        this.#run.checks = true;
        return this.#jumpTo(this.#exit);
      default:
        if (op.branches(opcode)) this.#passThrough(this.#label(firstIndex));
    }
  }

  /**
   * Comes before `follow` for an `end`. If that ends a loop in which no label would have to change, marks its head
   * as `isWrapped`, and returns true. So no branch may leave it, and no `try` may have come before, since `reach` leaves
   * out the labels of `delegate` and `rethrow`.
   */
  wrapLoop(): boolean {
    const { head, reach } = this.#label(0);
    if (!head?.checksTurns || reach > 0 || this.hasHandlers) return false;
    head.isWrapped = true;
    return true;
  }

  #beginBlock(label: Point): void {
    this.#labels.push(label);
  }

  #beginLoop(type: Instruction['blockType']): void {
    const start = this.#passThrough(newPoint());
    start.isLoop = this.hasLoops = true;
    if (this.#checksAtHeads && type === 'nothing') start.head = this.#run;
    this.#beginBlock(start);
  }

  /** `handlerLabels` are those of a `try_table`. */
  #beginTry(handlerLabels: readonly number[]): void {
    for (const depth of handlerLabels) this.#label(depth).unpaid = 0;
    // The run began outside this handler, so the handler cannot catch what its check throws.
    this.hasHandlers = this.#run.checks = true;
    this.#beginBlock(newPoint());
  }

  #beginArm(): void {
    const label = this.#label(0);
    this.#close(label);
    this.#open(label.fork ?? this.#paidUp);
    label.fork = undefined;
  }

  #endBlock(bytesLeft: number): void {
    const ended = this.#labels.pop() ?? this.#exit;
    if (ended.isExit) return this.#close(ended);
    // A branch out of that block is a branch from within this one.
    if (ended.reach > 0) this.#label(ended.reach - 1);
    const isBranchedTo = ended.fork || ended.unpaid < UNREACHED;
    if (ended.isLoop || !isBranchedTo) return;
    // With only `end`s to follow, paying on the way here saves paying again.
    if (bytesLeft === this.#labels.length) ended.unpaid = 0;
    this.#passThrough(ended);
    if (ended.fork) ended.unpaid = ended.fork.unpaid = Math.min(ended.unpaid, ended.fork.unpaid);
  }

  #jumpTo(target: Point): void {
    this.#close(target);
    this.#openUnreachable();
  }

  #branchTable(depths: readonly number[]): void {
    for (const depth of depths) {
      const target = this.#label(depth);
      target.unpaid = 0;
      if (target.isLoop) this.#run.checks = true;
      if (!this.#run.to.isExit) this.#close(target);
    }
    this.#openUnreachable();
  }

  /** Also notes that the innermost block reaches that far. */
  #label(depth: number): Point {
    const innermost = this.#labels.at(-1) ?? this.#exit;
    innermost.reach = Math.max(innermost.reach, depth);
    return this.#labels.at(-1 - depth) ?? this.#exit;
  }

  #open(from: Point): Run {
    this.#run = this.#newRun(from);
    this.#onRun(this.#run);
    return this.#run;
  }

  #openUnreachable(): void {
    this.#run = this.#newRun(this.#paidUp);
  }

  #newRun(from: Point): Run {
    return {
      from,
      to: this.#paidUp,
      cost: 0,
      costAtCall: 0,
      checks: false,
      endsTurn: false,
      checksTurns: false,
      isWrapped: false,
    };
  }

  #close(to: Point): void {
    const run = this.#run;
    if (run.costAtCall > 0) {
      to.unpaid = to.unpaid === UNREACHED ? 0 : Math.min(to.unpaid, run.cost - run.costAtCall);
    } else if (to.unpaid === UNREACHED) {
      to.unpaid = run.from.unpaid + run.cost;
    }
    run.endsTurn = to.isLoop;
    if (to.head) to.head.checksTurns ||= !run.checks && !to.head.checks;
    else run.checks ||= to.isLoop || (to.isExit && this.#checksAtExit);
    run.to = to;
  }

  #passThrough(point: Point): Point {
    this.#close(point);
    this.#open(point);
    return point;
  }
}
