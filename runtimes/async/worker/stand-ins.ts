// In a worker, what stands for the host: its imports and its objects, which ask the loading thread for everything.
import { holdingOf } from '../../abi/guest-object.js';
import { GimsError } from '../../core/errors.js';
import type { SentHandle } from './messages.js';

/** For each import module by its key, the keys of what the host has in it. */
export type HostOutline = Record<
  string,
  {
    readonly functions: readonly string[];
    readonly classes: Record<
      string,
      { readonly methods: readonly string[]; readonly statics: readonly string[] }
    >;
  }
>;

/** Calls an import on the loading thread, by the keys that `bindImports` gives it. */
export type CallHost = (module: string, key: string, args: unknown[]) => unknown;

const INDEX = Symbol('index');

/** One of the host's objects, by its index in the loading thread's table. */
interface StandIn {
  readonly [INDEX]: number;
}

export class StandIns {
  readonly imports: Record<string, object>;
  readonly #callHost: CallHost;
  readonly #hasResources: boolean;
  /** By module and class. */
  readonly #prototypes = new Map<string, object>();
  /** The guest's objects that the host owns. */
  readonly #guestObjects = new Map<number, object>();
  #lastId = 0;

  /** A stand-in is dropped only while `isRunning`: when the guest ends, the loading thread disposes of the rest. */
  constructor(outline: HostOutline, hasResources: boolean, callHost: CallHost, isRunning: () => boolean) {
    this.#callHost = callHost;
    this.#hasResources = hasResources;
    this.imports = {};
    for (const [module, { functions, classes }] of Object.entries(outline)) {
      const call = (key: string, args: unknown[]): unknown =>
        this.fromHost(this.#callHost(module, key, this.toHost(args) as unknown[]));
      const members = forwarding(functions, call);
      for (const [name, { methods, statics }] of Object.entries(classes)) {
        // Not an arrow, so that `new` can call it.
        const Class = function (...args: unknown[]): unknown {
          return call(`${name}.constructor`, args);
        };
        const ofClass = forwarding(statics, (key, args) => call(`${name}.${key}`, args));
        members[name] = Object.defineProperties(Class, Object.getOwnPropertyDescriptors(ofClass));
        this.#prototypes.set(`${module}.${name}`, {
          ...forwarding(methods, (key, args, self) => call(`${name}.${key}`, [self, ...args])),
          [Symbol.dispose](this: StandIn): void {
            if (isRunning()) call(name, [this]);
          },
        });
      }
      this.imports[module] = members;
    }
  }

  /** Puts objects in place of the handles in a value that has just arrived. */
  fromHost(value: unknown): unknown {
    return this.#replaceIn(value, (object) =>
      '$of' in object ? this.#objectFor(object as SentHandle) : undefined,
    );
  }

  /** Puts numbers in place of the objects in a value that has just been lifted. */
  toHost(value: unknown): unknown {
    return this.#replaceIn(value, (object) =>
      INDEX in object ? object[INDEX] : (this.#idOf(object) ?? requireData(object)),
    );
  }

  #objectFor(handle: SentHandle): unknown {
    if (handle.$of === 'host') {
      const prototype = this.#prototypes.get(`${handle.module}.${handle.name}`) as object;
      return Object.assign(Object.create(prototype) as object, { [INDEX]: handle.index });
    }
    const object = this.#guestObjects.get(handle.id);
    if (handle.isHandedOver) this.#guestObjects.delete(handle.id);
    return object;
  }

  #idOf(object: object): number | undefined {
    const status = holdingOf(object)?.status;
    if (status === undefined) return undefined;
    // A borrowed object never comes back.
    if (status === 'owned') this.#guestObjects.set(this.#lastId + 1, object);
    return ++this.#lastId;
  }

  /** Changes `value` itself, which nothing else holds. `replace` gives `undefined` for an object that is data. */
  #replaceIn(value: unknown, replace: (object: object) => unknown): unknown {
    if (!this.#hasResources || typeof value !== 'object' || value === null || ArrayBuffer.isView(value))
      return value;
    const replacement = replace(value);
    if (replacement !== undefined) return replacement;
    if (value instanceof Map) {
      for (const [key, item] of value) value.set(key, this.#replaceIn(item, replace));
    } else {
      const parts = value as Record<string, unknown>;
      const keys = Array.isArray(value) ? value.keys() : Object.keys(value);
      for (const key of keys) parts[key] = this.#replaceIn(parts[key], replace);
    }
    return value;
  }
}

/** The one other kind of object that a guest can hold is WASI's, whose files are open on this thread. */
function requireData(object: object): undefined {
  if ([Object, Array, Map].some((Class) => Object.getPrototypeOf(object) === Class.prototype))
    return undefined;
  const advice = 'run the guest on the calling thread, or supply the interface that makes the object';
  throw new GimsError('argument', `an object that \`wasi\` made cannot leave a worker; ${advice}`);
}

function forwarding(
  keys: readonly string[],
  call: (key: string, args: unknown[], self: unknown) => unknown,
): Record<string, unknown> {
  const forwarder = (key: string) =>
    function (this: unknown, ...args: unknown[]): unknown {
      return call(key, args, this);
    };
  return Object.fromEntries(keys.map((key) => [key, forwarder(key)]));
}
