/// <reference lib="esnext.disposable" preserve="true" />
// What generated bindings say of a resource, and how they check what the host supplies for one.
import { isObject, isThenable } from '../core/realm.js';
import type { Check } from './checks.js';
import { supplied } from './host-check.js';
import { expected, type Problem } from './problem.js';

/** Two resources are the same only if these are the same object, or have the same `standardName`. */
export interface Resource {
  readonly name: string;
  /** Of one of WASI's, such as `wasi:io/poll#pollable`, whose handles pass between a world's bindings and `wasi`. */
  readonly standardName?: string;
  /** Of a resource of the host's: what an object must have. A guest's has none. */
  readonly methods?: readonly string[];
  /** In asynchronous bindings, the key of such a resource's import module. */
  readonly module?: string;
}

/** What any object of the host's may have, beside its resource's methods. */
export interface HostObject {
  /** Runs once for each handle that the guest owned: when it drops it, or when the plug-in ends. */
  [Symbol.dispose]?(): void;
}

export function checkHostObject({ name, methods = [] }: Resource, value: unknown): Problem | undefined {
  if (!isObject(value) || (isThenable(value) && !methods.includes('then'))) {
    return expected(`an object for ${name}`, value);
  }
  return checkFunctions(value, methods);
}

/** For a class with `statics`. Without a constructor to call, any object that has them will do. */
export function checkClass(isConstructed: boolean, statics: readonly string[]): Check {
  return (value) => {
    const fits = isConstructed ? typeof value === 'function' && isConstructor(value) : isObject(value);
    return fits
      ? checkFunctions(value, statics)
      : expected(isConstructed ? 'a class' : 'a class or an object', value);
  };
}

/** For an import that the host does not supply under its key, such as a method. */
export const checkNothing: Check = () => undefined;

function checkFunctions(owner: unknown, keys: readonly string[]): Problem | undefined {
  for (const key of keys) {
    const member = supplied(owner, key);
    if (typeof member !== 'function') return expected('a function', member).at(key);
  }
  return undefined;
}

function isConstructor(value: object): boolean {
  try {
    // Only looks at `value`: it is `Object` that runs.
    Reflect.construct(Object, [], value as ObjectConstructor);
    return true;
  } catch {
    return false;
  }
}
