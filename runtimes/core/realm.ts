// `instanceof` fails for a value from another realm, such as a frame, `node:vm` or Jest's sandbox. These do not.

/** Such as `Uint8Array`, `Promise` or `WebAssembly.Memory`. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** With a `name`, such as `TypeError`, only an error of that kind. */
export function isError(value: unknown, name?: string): value is Error {
  const isAnyError = value instanceof Error || classOf(value) === 'Error';
  return isAnyError && (name === undefined || (value as Error).name === name);
}

export function isUrl(value: unknown): value is URL {
  return classOf(value) === 'URL';
}

/** Shared or not. */
export function isArrayBuffer(value: unknown): value is ArrayBufferLike {
  return ['ArrayBuffer', 'SharedArrayBuffer'].includes(classOf(value));
}

/** A Node `Buffer` is one too. */
export function isUint8Array(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && classOf(value) === 'Uint8Array';
}

/** A `Uint8Array` or an `Int8Array`. */
export function isByteArray(value: unknown): value is Uint8Array | Int8Array {
  return isUint8Array(value) || (ArrayBuffer.isView(value) && classOf(value) === 'Int8Array');
}

/** A function is one too. It runs for each handle, where `Object(value) === value` would call into the engine. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** For an object whose every property may be missing, which a promise, a list or a map would pass for. */
export function isPlainData(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !isThenable(value) && !(Symbol.iterator in value);
}

/** Whether a typed array's buffer is detached, or has shrunk from under it. It then passes for an empty one. */
export function isOutOfRange(view: ArrayLike<unknown>): boolean {
  if (view.length > 0) return false;
  try {
    Uint8Array.prototype.keys.call(view);
    return false;
  } catch {
    return true;
  }
}
