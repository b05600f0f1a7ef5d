import { GimsError } from '../core/errors.js';
import { isError } from '../core/realm.js';
import { messageOf } from '../core/text.js';
import type { ExternType as Description } from '../wasm/types.js';
import type { Owner } from './owner.js';
import type { ExternType } from './types.js';

/** Where a style's object keeps the Store API object that it stands for. */
export const BENEATH = Symbol('beneath');

export function beneath(value: unknown): unknown {
  return (value as { [BENEATH]?: unknown } | undefined)?.[BENEATH] ?? value;
}

/** What an instance can import or export. */
export abstract class ExternBase<Type extends ExternType = ExternType> {
  /** Its WebAssembly type. */
  readonly type: Type;
  /** @internal */
  readonly owner: Owner;
  /** @internal The object that a style made for it. */
  declare skin: { create: unknown; made: object } | undefined;

  /** @internal */
  constructor(owner: Owner, type: Type) {
    this.owner = owner;
    this.type = type;
  }

  /** @internal Its type as the link check must see it now. */
  offer(): Description {
    return this.type.describe();
  }
}

/** Returns a getter for one of the engine's objects, which lets go of it when `owner` closes. */
export function hold<Raw>(owner: Owner, raw: Raw | undefined): () => Raw {
  owner.onClose(() => (raw = undefined));
  return () => {
    owner.checkOpen();
    return raw as Raw;
  };
}

/** Asks something of the engine, whose `RangeError` means a limit and whose `TypeError` a bad value. */
export function askEngine<Result>(task: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof GimsError) throw cause;
    const reason = messageOf(cause).replace(/^(\w+ )?WebAssembly\.[\w.]+(\(\))?: /, '');
    const code = isError(cause, 'RangeError') ? 'limit' : 'argument';
    throw new GimsError(code, `cannot ${task}: ${reason}`, { cause });
  }
}

/** A size or index for the engine, which wants a `bigint` for a 64-bit memory or table. */
export function address(type: { is64: boolean }, value: number): number {
  return type.is64 ? (BigInt(value) as unknown as number) : value;
}

export function sizesOf(type: { minimum: number; maximum: number | undefined; is64: boolean }): {
  initial: number;
} {
  return {
    initial: address(type, type.minimum),
    ...(type.maximum !== undefined && { maximum: address(type, type.maximum) }),
    ...(type.is64 && { address: 'i64' }),
  };
}
