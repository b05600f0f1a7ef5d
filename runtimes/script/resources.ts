// Resources inside a script. generator/guest/shared/resources.ts says what the number for each kind of handle means.
import { expected, Problem } from '../abi/problem.js';
import type { Resource } from '../abi/resources.js';

type Drop = (handle: number) => void;

/** How the objects of one resource cross. `loans` are run when the call ends. */
interface Crossing {
  check(value: unknown, isHandedOver: boolean): Problem | undefined;
  lowerOwn(object: object): number;
  lowerBorrow(object: object, loans: (() => void)[]): number;
  liftOwn(handle: number): object;
  liftBorrow(core: number, loans: (() => void)[]): object;
}

const crossings = new Map<Resource, Crossing>();

export interface HostMembers {
  readonly drop: Drop;
  readonly construct?: (...args: never[]) => object;
  readonly methods: object;
  readonly statics: object;
}

/** Returns the class of a resource of the host's. */
export function defineHostClass(
  resource: Resource,
  { drop, construct, methods, statics }: HostMembers,
): object {
  const held = new WeakMap<object, { handle: number; isOwned: boolean }>();

  class HostObject {
    constructor(...args: never[]) {
      if (!construct) throw new TypeError(`${resource.name} cannot be made with \`new\``);
      return Object.setPrototypeOf(construct(...args), new.target.prototype) as this;
    }

    [Symbol.dispose](): void {
      if (held.get(this)?.isOwned) drop(letGo(this));
    }
  }

  function hold(handle: number, isOwned: boolean): object {
    const object = Object.create(HostObject.prototype) as object;
    held.set(object, { handle, isOwned });
    return object;
  }

  function letGo(object: object): number {
    const { handle } = held.get(object)!;
    held.delete(object);
    return handle;
  }

  crossings.set(resource, {
    check(value, isHandedOver) {
      if (!(value instanceof HostObject)) return expected(`the host's ${resource.name}`, value);
      const holding = held.get(value);
      if (!holding)
        return new Problem(`the ${resource.name} was disposed of or handed over, or its borrow has ended`);
      if (holding.isOwned || !isHandedOver) return undefined;
      return new Problem(`the ${resource.name} is only borrowed, so it cannot be handed over`);
    },
    lowerOwn: letGo,
    lowerBorrow: (object) => held.get(object)!.handle,
    liftOwn: (handle) => hold(handle, true),
    liftBorrow(handle, loans) {
      const object = hold(handle, false);
      loans.push(() => drop(letGo(object)));
      return object;
    },
  });
  Object.assign(HostObject.prototype, methods);
  return Object.assign(Object.defineProperty(HostObject, 'name', { value: resource.name }), statics);
}

export interface GuestIntrinsics {
  readonly new: (representation: number) => number;
  readonly rep: (handle: number) => number;
  readonly drop: Drop;
}

/** Returns the destructor of a resource of the guest's. `classOf` gives the author's class. */
export function defineGuestClass(
  resource: Resource,
  classOf: () => object,
  intrinsics: GuestIntrinsics,
): (representation: number) => void {
  // By representation. An object is here once for each handle to it.
  const objects: (object | undefined)[] = [undefined];
  const vacancies: number[] = [];

  function handOut(object: object): number {
    const representation = vacancies.pop() ?? objects.length;
    objects[representation] = object;
    return intrinsics.new(representation);
  }

  /** Drops the handle, whose destructor then finds nothing to dispose of. */
  function takeBack(handle: number): object {
    const representation = intrinsics.rep(handle);
    const object = objects[representation]!;
    objects[representation] = undefined;
    intrinsics.drop(handle);
    return object;
  }

  crossings.set(resource, {
    check: (value) =>
      value instanceof (classOf() as typeof Object)
        ? undefined
        : expected(`an instance of ${resource.name}`, value),
    lowerOwn: handOut,
    lowerBorrow(object, loans) {
      const handle = handOut(object);
      loans.push(() => takeBack(handle));
      return handle;
    },
    liftOwn: takeBack,
    liftBorrow: (representation) => objects[representation]!,
  });

  return (representation) => {
    const object: Partial<Disposable> | undefined = objects[representation];
    objects[representation] = undefined;
    vacancies.push(representation);
    object?.[Symbol.dispose]?.();
  };
}

/** The handles of one call. */
export class Transfer {
  readonly #loans: (() => void)[] = [];
  /** Whether each object that has been checked is handed over. */
  readonly #checked = new Map<unknown, boolean>();

  checkOwn(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, true);
  }

  checkBorrow(resource: Resource, value: unknown): Problem | undefined {
    return this.#check(resource, value, false);
  }

  lowerOwn(resource: Resource, object: object): number {
    return crossings.get(resource)!.lowerOwn(object);
  }

  lowerBorrow(resource: Resource, object: object): number {
    return crossings.get(resource)!.lowerBorrow(object, this.#loans);
  }

  liftOwn<Value>(resource: Resource, handle: number): Value {
    return crossings.get(resource)!.liftOwn(handle) as Value;
  }

  liftBorrow<Value>(resource: Resource, core: number): Value {
    return crossings.get(resource)!.liftBorrow(core, this.#loans) as Value;
  }

  endLoans(): void {
    for (const end of this.#loans) end();
  }

  #check(resource: Resource, value: unknown, isHandedOver: boolean): Problem | undefined {
    const wasHandedOver = this.#checked.get(value);
    if (wasHandedOver !== undefined && (wasHandedOver || isHandedOver))
      return new Problem(`the ${resource.name} is handed over, so it cannot be passed twice in a call`);
    this.#checked.set(value, isHandedOver);
    return crossings.get(resource)!.check(value, isHandedOver);
  }
}
