import { askEngine, ExternBase, hold } from './extern.js';
import { lift } from './func.js';
import { refusal, wrongValue } from './refusal.js';
import { Owner } from './owner.js';
import { ownerIn, type Store } from './store.js';
import { GlobalType } from './types.js';
import { Boxed, lower } from './lower.js';
import type { Value } from './value.js';

const what = (): string => "the global's value";

function create(owner: Owner, type: GlobalType, value: unknown): WebAssembly.Global {
  const descriptor = { value: type.value.replace('funcref', 'anyfunc'), mutable: type.mutable };
  return new WebAssembly.Global(
    descriptor as WebAssembly.GlobalDescriptor,
    lower(type.value, value, owner.budget, what),
  );
}

/**
 * One value that the host and its instances share.
 *
 * @example
 * const counter = new Global(store, Value.I32(0), true);
 * counter.value = 41;
 */
export class Global extends ExternBase<GlobalType> {
  /** @internal */
  readonly raw: () => WebAssembly.Global;

  /** Makes a global of `value`'s type. It can be set only if `mutable`, which is `false` by default. */
  constructor(store: Store, value: Value, mutable?: boolean);
  /** @internal */
  constructor(owner: Owner, type: GlobalType, raw: WebAssembly.Global);
  constructor(home: Store | Owner, given: Value | GlobalType, last?: boolean | WebAssembly.Global) {
    if (home instanceof Owner) {
      super(home, given as GlobalType);
      this.raw = hold(home, last as WebAssembly.Global);
    } else {
      const owner = ownerIn(home, 'global');
      if (!(given instanceof Boxed)) throw wrongValue('value', 'a Value, which gives the type', given);
      super(owner, new GlobalType(given.type, last as boolean | undefined));
      this.raw = hold(owner, create(owner, this.type, given));
    }
  }

  /** The current value. Setting it checks that the global is mutable, and that the value fits its type. */
  get value(): unknown {
    const value = askEngine(`read a ${String(this.type)}`, (): unknown => this.raw().value);
    return lift(this.type.value, value, this.owner);
  }

  set value(value: unknown) {
    const raw = this.raw();
    if (!this.type.mutable) throw refusal('state', 'cannot set the global: it is not mutable');
    const lowered = lower(this.type.value, value, this.owner.budget, what);
    askEngine(`set a ${String(this.type)}`, () => (raw.value = lowered));
  }
}
