/// <reference lib="esnext.disposable" preserve="true" />
// How the host holds one of a guest's resources.
import { GimsError } from '../core/errors.js';
import { expected, Problem } from './problem.js';
import type { Resource } from './resources.js';

/** @internal What the host's object stands for. */
export interface Holding {
  /** The plug-in that made it. */
  readonly holder: { close(holding: Holding): void };
  readonly resource: Resource;
  readonly rep: number;
  /** `borrowed` lasts for one import, to which the guest has lent it. */
  status: 'owned' | 'borrowed' | 'closed' | 'handed over';
  /** The number of the last call that the host lent it to. */
  lentToCall: number;
}

/** @internal `undefined` for anything but a `GuestObject`. */
export let holdingOf: (value: unknown) => Holding | undefined;

/**
 * An object that lives in the guest. It works only with the plug-in that made it.
 *
 * @example
 * using parser = new plugin.exports.Parser(true);
 * parser.feed('text');
 */
export class GuestObject {
  readonly #holding: Holding;

  static {
    holdingOf = (value) =>
      typeof value === 'object' && value !== null && #holding in value ? value.#holding : undefined;
  }

  /** @internal */
  constructor(holding: Holding) {
    this.#holding = holding;
  }

  /**
   * Runs the guest's destructor, under the limits. Inside an import, that waits until the running export returns.
   * It does nothing for an object that is closed or handed over, or whose plug-in is closed or poisoned.
   */
  close(): void {
    this.#holding.holder.close(this.#holding);
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** @internal Why `value` cannot be lent to the plug-in of `holder`, as its `resource`. */
export function checkGuestObject(
  holder: Holding['holder'],
  resource: Resource,
  value: unknown,
): Problem | undefined {
  const holding = holdingOf(value);
  if (holding?.resource !== resource) return expected(`an instance of the plug-in's ${resource.name}`, value);
  if (holding.holder !== holder) return new Problem(`the ${resource.name} belongs to another plug-in`);
  return isGone(holding) ? new Problem(`the ${resource.name} has been ${holding.status}`) : undefined;
}

/** @internal */
export function isGone({ status }: Holding): boolean {
  return status === 'closed' || status === 'handed over';
}

/** A class that serves `instanceof`, but has no constructor to call. */
export type AbstractClass<Instance> = abstract new (...args: never) => Instance;

/** The generated functions of a guest's resource. */
export interface ClassMembers {
  readonly construct?: (...args: never[]) => object;
  readonly methods?: object;
  readonly statics?: object;
}

/** @internal Each plug-in has classes of its own, since their members call into it. */
export function defineClass(
  { name }: Resource,
  { construct, methods = {}, statics = {} }: ClassMembers,
  baseClass: typeof GuestObject,
): NewableFunction {
  const Class = class {
    constructor(...args: never[]) {
      if (construct) return Object.setPrototypeOf(construct(...args), new.target.prototype) as object;
      const advice = 'create' in statics ? `; call ${name}.create` : '';
      throw new GimsError('argument', `${name} has no constructor for \`new\`${advice}`);
    }
  };
  Object.setPrototypeOf(Class.prototype, baseClass.prototype);
  Object.defineProperty(Class, 'name', { value: name });
  Object.defineProperties(Class.prototype, asMethods(methods));
  return Object.defineProperties(Class, asMethods(statics));
}

function asMethods(functions: object): PropertyDescriptorMap {
  return Object.fromEntries(
    Object.entries(functions).map(([key, value]: [string, unknown]) => [
      key,
      { value, writable: true, configurable: true },
    ]),
  );
}
