import { callersMemory, type Importer } from '../../store/func.js';
import { Trap as StoreTrap } from '../../store/host-call.js';
import { checkInstance, checkName } from '../../store/refusal.js';
import { InstanceError, MemoryError, orPanic } from './errors.js';
import { Memory } from './memory.js';

/**
 * The first argument of every import: the instance that is calling.
 *
 * @example
 * function print(context: InstanceContext, pointer: number, length: number) {
 *   console.log(new TextDecoder().decode(context.Memory().Data().subarray(pointer, pointer + length)));
 * }
 */
export class InstanceContext {
  readonly #importer: Importer;
  #data: unknown = null;

  /** @internal */
  constructor(importer: Importer) {
    this.#importer = importer;
    importer.owner.onClose(() => (this.#data = null));
  }

  /** The calling instance's memory. It throws a `MemoryError` if there is none. */
  Memory(): Memory {
    return new Memory(orPanic(MemoryError, () => callersMemory(this.#importer)));
  }

  /** What `SetContextData` was last given, or `null`. `Held` is the caller's assertion, as `.(T)` is in Go. */
  Data<Held = unknown>(): Held {
    orPanic(InstanceError, () => this.#importer.owner.checkOpen());
    return this.#data as Held;
  }

  /** @internal */
  setData(data: unknown): void {
    this.#importer.owner.checkOpen();
    this.#data = data;
  }
}

/** @internal */
export function contextOf(importer: Importer): InstanceContext {
  return (importer.context ??= new InstanceContext(importer)) as InstanceContext;
}

/**
 * Returns its argument, so that ported code can keep the call. Go has to convert a pointer, but here an
 * import's first argument is the context already.
 *
 * @example
 * const memory = IntoInstanceContext(context).Memory();
 */
export function IntoInstanceContext(context: InstanceContext): InstanceContext {
  return checkInstance('context', context, InstanceContext);
}

/**
 * Ends the guest's call at once, from an import. The call returns an error with this message.
 *
 * @example
 * NewImports().AppendFunction('abort', (context) => Trap(context, 'the guest gave up'));
 */
export function Trap(context: InstanceContext, message: string): never {
  IntoInstanceContext(context);
  throw new StoreTrap(checkName('message', message));
}
