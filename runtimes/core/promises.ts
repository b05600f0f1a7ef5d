// Calls are synchronous, so a promise that reaches one is a mistake, and one that is easily made.
import { warn } from './node.js';
import { classOf, isObject, isThenable } from './realm.js';

/**
 * For values that were refused. Nobody is left to wait for the promises in them, and a rejection that nobody
 * handles would end the process. It looks into arrays, maps and objects, but calls no getter of theirs.
 */
export function abandonPromisesIn(...values: unknown[]): void {
  // A set visits what is added to it meanwhile, and nothing twice.
  const objects = new Set(values.filter(isObject));
  for (const object of objects) {
    if (isThenable(object)) Promise.resolve(object).catch(() => undefined);
    else for (const part of partsOf(object)) if (isObject(part)) objects.add(part);
  }
}

function partsOf(object: object): Iterable<unknown> {
  if (Array.isArray(object)) return Object.values(object as unknown[]);
  if (classOf(object) === 'Map') return object as Map<unknown, unknown>;
  // An instance of a class may lead to much of the program, and to promises that are none of ours.
  const prototype: unknown = Object.getPrototypeOf(object);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return [];
  return Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }): unknown => value);
}

const warned = new WeakMap<object, Set<string>>();

/** For an import without a result that returned a promise. Each is named once for `owner`, a contract or a store. */
export function warnNotAwaited(owner: object, importLabel: string): void {
  const labels = warned.get(owner) ?? new Set();
  if (labels.has(importLabel)) return;
  warned.set(owner, labels.add(importLabel));
  warn(`${importLabel} returned a promise, but gims does not wait for it, except in --async bindings`);
}
