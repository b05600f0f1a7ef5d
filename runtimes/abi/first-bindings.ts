// The loaders that the bindings of gims 0.1 call. Their exports do not set `Guest.hasThrown`, so each is wrapped.
import type { AnySource, AnySyncSource, Compiled, Options } from './compiled.js';
import type { Guest } from './guest.js';
import { compilePlugin, loadPlugin, loadPluginSync } from './load.js';
import type { Plugin } from './plugin.js';
import type { Bindings } from './start-up.js';

export function compile<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  source: AnySource,
  options?: Options,
): Promise<Compiled> {
  return compilePlugin(updated(bindings), source, options);
}

export function load<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  source: AnySource,
  host: Imports,
  options?: Options,
): Promise<Plugin<Exports>> {
  return loadPlugin(updated(bindings), source, host, options);
}

export function loadSync<Imports, Exports>(
  bindings: Bindings<Imports, Exports>,
  source: AnySyncSource,
  host: Imports,
  options?: Options,
): Plugin<Exports> {
  return loadPluginSync(updated(bindings), source, host, options);
}

/** Kept, since a compiled module knows its bindings by identity. */
const updates = new WeakMap<object, unknown>();

function updated<Imports, Exports>(bindings: Bindings<Imports, Exports>): Bindings<Imports, Exports> {
  const known = updates.get(bindings) as Bindings<Imports, Exports> | undefined;
  const update = known ?? {
    ...bindings,
    bindExports: (guest, find) => wrapAll(guest, bindings.bindExports(guest, find)),
  };
  updates.set(bindings, update);
  return update;
}

/** An exported interface is a nested object. Globals and memories are getters, which have no `value`. */
function wrapAll<Exports>(guest: Guest, exports: Exports): Exports {
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(exports))) {
    if (typeof value === 'function') Reflect.set(exports as object, key, wrap(guest, value as () => unknown));
    else if (value) wrapAll(guest, value);
  }
  return exports;
}

function wrap(guest: Guest, call: (...args: unknown[]) => unknown): (...args: unknown[]) => unknown {
  return (...args) => {
    const before = guest.state;
    try {
      return call(...args);
    } catch (error) {
      // A call that was refused has not changed the state.
      if (guest.state !== before) guest.hasThrown = true;
      throw error;
    }
  };
}
