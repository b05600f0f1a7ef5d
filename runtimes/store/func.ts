import { GimsError } from '../core/errors.js';
import { quoted } from '../core/text.js';
import type { Budget } from './budget.js';
import { ExternBase } from './extern.js';
import { CallSite, createCaller, NO_VALUES, PLAIN, type Convention } from './guest-call.js';
import { createImport } from './host-call.js';
import type { Memory } from './memory.js';
import { checkInstance, refusal, wrongValue } from './refusal.js';
import { Owner } from './owner.js';
import { ownerIn, type Store } from './store.js';
import { passThrough, type Callable } from './trampoline.js';
import { FunctionType, typeOf, type ValueType, type ValueTypes } from './types.js';
import { isFunctionReference } from './lower.js';

/** What the host receives for a type. */
type Lifted<Type> = Type extends 'i32' | 'f32' | 'f64'
  ? number
  : Type extends 'i64'
    ? bigint
    : Type extends 'funcref'
      ? Func | null
      : unknown;

/** What the host may give for a type. */
type Lowerable<Type> = Type extends 'i64' ? bigint | number : Lifted<Type>;

type LiftedList<Types extends ValueTypes> = { -readonly [Index in keyof Types]: Lifted<Types[Index]> };

type LowerableList<Types extends ValueTypes> = {
  -readonly [Index in keyof Types]: Lowerable<Types[Index]>;
};

/** No value, one, or an array of several. */
type Returned<List extends unknown[]> = number extends List['length']
  ? unknown
  : List extends []
    ? void
    : List extends [infer Only]
      ? Only
      : List;

/**
 * The first argument of a function made by `Func.withEnv`.
 *
 * @example
 * function print({ data, memory }: FuncEnv<string[]>, pointer: number, length: number) {
 *   data.push(memory.readString(pointer, length));
 * }
 * const lines: string[] = [];
 * const func = Func.withEnv(store, new FunctionType(['i32', 'i32'], []), lines, print);
 */
export interface FuncEnv<Data> {
  /** What was given to `Func.withEnv`. */
  readonly data: Data;
  /** The calling instance's memory. Reading this throws if it has none. */
  readonly memory: Memory;
}

/** The instance on whose behalf a host function runs. */
export interface Importer {
  readonly owner: Owner;
  memory(): Memory | undefined;
  /** The export `cabi_realloc`, once the start function has returned. */
  allocator?(): Func | undefined;
  /** What a style keeps for this instance's imports. */
  context?: unknown;
}

/** A host function that takes its signature from the module that imports it. */
export class Untyped {
  readonly host: (importer: Importer) => Callable;

  constructor(host: (importer: Importer) => Callable) {
    this.host = host;
  }
}

type Origin =
  | { readonly guest: Callable; readonly name?: string; readonly opaque?: true }
  | { readonly host: (importer: Importer) => Callable };

const released = (): undefined => undefined;

export function checkFunction(implementation: unknown, what = 'implementation'): Callable {
  if (typeof implementation === 'function') return implementation as Callable;
  throw wrongValue(what, 'a function', implementation);
}

/**
 * A guest's function or a host's. Either can be called, imported or put in a table. Its arguments and results
 * are checked against its type, so a number that does not fit is an error and never wraps round.
 *
 * @example
 * const sum = new Func(store, new FunctionType(['i32', 'i32'], ['i32']), (a, b) => a + b);
 * const imports = new ImportObject().register('env', { sum });
 */
export class Func<
  const Params extends ValueTypes = ValueTypes,
  const Results extends ValueTypes = ValueTypes,
> extends ExternBase<FunctionType> {
  /** Checks the arguments and calls. It returns `undefined`, one value, or an array of several. */
  readonly call: (...args: unknown[]) => unknown;
  readonly #site: CallSite;
  readonly #host: ((importer: Importer) => Callable) | undefined;
  /** Set if the signature could not be found out. */
  readonly #opaque: Callable | undefined;
  #bridge: Callable | undefined;

  /** A host function. With several results, it returns an array. */
  constructor(
    store: Store,
    type: FunctionType<Params, Results>,
    implementation: (...args: LiftedList<Params>) => Returned<LowerableList<Results>>,
  );
  /** @internal */
  constructor(owner: Owner, type: FunctionType, origin: Origin);
  constructor(home: Store | Owner, type: FunctionType, body: unknown) {
    const owner = home instanceof Owner ? home : ownerIn(home, 'function');
    super(owner, checkInstance<FunctionType>('type', type, FunctionType));
    const implementation = home instanceof Owner ? released : checkFunction(body);
    const origin = home instanceof Owner ? (body as Origin) : { host: () => implementation };
    if ('host' in origin) {
      const label = (): string => 'the host function';
      this.#host = origin.host;
      const target = this.asImport({ owner, memory: released }, label);
      this.#site = new CallSite(target, type, owner, label);
    } else {
      const { name } = origin;
      this.#opaque = origin.opaque && origin.guest;
      this.#site = new CallSite(origin.opaque ? refuseOpaque : origin.guest, type, owner, labelOf(name));
      if (name !== undefined) releaseOnClose(this.#site);
    }
    this.call = this.#opaque ? refuseOpaque : this.caller(PLAIN);
  }

  /** A host function that is first given `data` and the memory of whichever instance calls it. */
  static withEnv<const Params extends ValueTypes, const Results extends ValueTypes, Data>(
    store: Store,
    type: FunctionType<Params, Results>,
    data: Data,
    implementation: (env: FuncEnv<Data>, ...args: LiftedList<Params>) => Returned<LowerableList<Results>>,
  ): Func {
    const run = checkFunction(implementation);
    const host = (importer: Importer): Callable =>
      run.bind(undefined, {
        data,
        get memory() {
          return callersMemory(importer);
        },
      });
    return new Func(ownerIn(store, 'function'), type, { host });
  }

  /** Checks the signature once, and returns `call` with static types to match. */
  typed<const Given extends ValueTypes, const Wanted extends ValueTypes>(
    params: Given,
    results: Wanted,
  ): (...args: LowerableList<Given>) => Returned<LiftedList<Wanted>> {
    this.owner.checkOpen();
    const wanted = String(new FunctionType(params, results));
    if (wanted !== String(this.type)) {
      throw refusal('kind', `${this.#site.label()} has the type ${String(this.type)}, not ${wanted}`);
    }
    return this.call as (...args: LowerableList<Given>) => Returned<LiftedList<Wanted>>;
  }

  /** @internal `call` in a style's convention. */
  caller<Result>(convention: Convention<Result>): (...args: unknown[]) => Result {
    const { owner, type } = this;
    const { results } = type;
    if (!results.some(isFunctionReference)) return createCaller(this.#site, convention);
    const onReturn = (result: unknown): Result =>
      convention.onReturn(
        results.length === 1 ? funcOf(result, owner) : liftAll(results, result as unknown[], owner),
      );
    return createCaller(this.#site, { onReturn, onError: convention.onError });
  }

  /** @internal Whether `budget` can call it with no JavaScript in between. */
  isDirectFrom(budget: Budget): boolean {
    return !this.#host && this.owner.budget.mixesWith(budget);
  }

  /** @internal From a store with other limits, a guest's function is called as a host's is. */
  asImport(importer: Importer, label: () => string): Callable {
    this.owner.checkOpen();
    if (this.isDirectFrom(importer.owner.budget)) return this.#opaque ?? this.#site.target;
    return importHost(this.#host?.(importer) ?? this.call, this.type, importer.owner, label);
  }

  /** @internal The function as a `funcref` for code in `budget`. */
  reference(budget: Budget): Callable {
    this.owner.checkOpen();
    if (this.isDirectFrom(budget)) return this.#opaque ?? this.#site.target;
    this.#bridge ??= passThrough(
      this.type,
      this.#host ? this.#site.target : importHost(this.call, this.type, this.owner, this.#site.label),
    );
    if (!this.#bridge) {
      throw new GimsError('argument', `a host function of type ${String(this.type)} cannot be a funcref`);
    }
    bridged.set(this.#bridge, this);
    return this.#bridge;
  }
}

// These two stand apart from the constructor so that their closures do not hold the guest's function.
function labelOf(name: string | undefined): () => string {
  return () => (name === undefined ? 'the function' : quoted(name));
}

function releaseOnClose(site: CallSite): void {
  site.owner.onClose(() => (site.target = released));
}

function refuseOpaque(): never {
  throw new GimsError('argument', 'cannot call this reference: its signature is unknown to the host');
}

export function callersMemory(importer: Importer): Memory {
  const memory = importer.memory();
  if (memory) return memory;
  const reason = 'it neither exports nor imports one, or its start function is still running';
  throw refusal('state', `the calling instance has no memory to offer: ${reason}`);
}

export function importHost(run: Callable, type: FunctionType, owner: Owner, label: () => string): Callable {
  const lifting = type.params.some(isFunctionReference)
    ? (...args: unknown[]): unknown => run(...liftAll(type.params, args, owner))
    : run;
  return createImport(lifting, type, owner, label);
}

const bridged = new WeakMap<Callable, Func>();
const found = new WeakMap<Owner, WeakMap<Callable, Func>>();

/** The engine does not tell a reference's signature, so each that the store has seen is tried in turn. */
function identify(guest: Callable, owner: Owner): Func {
  for (const signature of owner.budget.signatures.values()) {
    if (signature.params.length === guest.length && passThrough(signature, guest)) {
      return new Func(owner, typeOf(signature) as FunctionType, { guest });
    }
  }
  return new Func(owner, NO_VALUES, { guest, opaque: true });
}

function funcOf(reference: unknown, owner: Owner): Func | null {
  if (reference === null) return null;
  const guest = reference as Callable;
  const known = found.get(owner) ?? new WeakMap<Callable, Func>();
  const func = bridged.get(guest) ?? known.get(guest) ?? identify(guest, owner);
  found.set(owner, known.set(guest, func));
  return func;
}

/** A value from the engine as the host sees it. */
export function lift(type: ValueType, value: unknown, owner: Owner): unknown {
  return isFunctionReference(type) ? funcOf(value, owner) : value;
}

function liftAll(types: ValueTypes, values: unknown[], owner: Owner): unknown[] {
  return types.map((type, index) => lift(type, values[index], owner));
}
