import type { Exports as StoreExports } from '../../store/exports.js';
import { refusal } from '../../store/refusal.js';
import { quoted } from '../../core/text.js';
import { define } from '../shared/skins.js';
import { guarded } from './errors.js';
import { skinOf, type Function, type Global, type Memory, type Table } from './externs.js';

interface Members {
  /** The number of exports. */
  readonly length: number;
  /** Whether there is an export of that name. */
  respond_to(name: string): boolean;
  /** Calls the function of that name, or gives any other export. It reaches every name. */
  send(name: string, ...args: unknown[]): unknown;
  /** As `send`, but it returns the error instead of raising it. */
  protect_send(name: string, ...args: unknown[]): unknown;
}

/**
 * One export. The module decides which kind it is, so its type has the members of them all.
 *
 * @example
 * const sum: Export = instance.exports.sum;
 * console.log(sum(5, 37));
 */
export type Export = Function & Memory & Global & Table;

/**
 * An instance's exports. Each is a property, and any other name raises a `NameError`.
 *
 * @example
 * const exports: Exports = instance.exports;
 * if (exports.respond_to('sum')) console.log(exports.sum(5, 37));
 */
export type Exports = Members & { readonly [name: string]: Export };

/** `await` and `JSON.stringify` would call an export with one of these names. */
const CALLED_BY_JAVASCRIPT = ['then', 'toJSON'];
/** What consoles, test runners and frameworks look for on any object. */
const PROBED =
  /^(then|toJSON|inspect|href|nodeType|tagName|asymmetricMatch|hasAttribute|\$\$typeof|@@.*|_isMockFunction)$/;

const SOURCE = Symbol('exports');

type Receiver = { readonly [SOURCE]?: StoreExports };

/** Ruby's `method_missing`. Only a look-up that fails reaches a prototype, so calls pay nothing for it. */
const MISSING = new Proxy(
  {},
  {
    get(target, key, receiver: Receiver): unknown {
      if (typeof key === 'symbol' || key in target || PROBED.test(key))
        return Reflect.get(target, key, receiver);
      return guarded(() => receiver[SOURCE]?.require(key));
    },
  },
);

function membersFor(source: StoreExports): Members {
  const send = (name: string, ...args: unknown[]): unknown => {
    const found = guarded(() => skinOf(source.require(name)));
    if (typeof found === 'function') return found(...args);
    return guarded(() => {
      if (args.length === 0) return found;
      throw refusal('count', `${quoted(name)} is not a function, but was given arguments`);
    });
  };
  return {
    get length() {
      return guarded(() => source.length);
    },
    respond_to: (name) => guarded(() => source.get(name) !== undefined),
    send,
    protect_send(name, ...args) {
      try {
        return send(name, ...args);
      } catch (error) {
        return error;
      }
    },
  };
}

/** @internal */
export function createExports(source: StoreExports): Exports {
  const exports = Object.create(MISSING, { [SOURCE]: { value: source } }) as Exports;
  const members = Object.getOwnPropertyDescriptors(membersFor(source));
  for (const [name, member] of Object.entries(members)) {
    Object.defineProperty(exports, name, { ...member, enumerable: false });
  }
  for (const [name, extern] of source) {
    if (!Object.hasOwn(members, name) && !CALLED_BY_JAVASCRIPT.includes(name))
      define(exports, name, skinOf(extern));
  }
  return exports;
}
