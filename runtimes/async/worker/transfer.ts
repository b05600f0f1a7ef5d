// The handles that cross to a worker and back. To the loading thread's table, the worker is the guest.
import type { Handles } from '../../abi/handles.js';
import type { Resource } from '../../abi/resources.js';
import { Transfer } from '../../abi/transfer.js';
import type { SentHandle } from './messages.js';

export class WorkerTransfer extends Transfer {
  readonly #handles: Handles;
  /** The handles that exist only for this call. The guest's own are the worker's business. */
  readonly #temporary: [Resource, number][] = [];

  constructor(handles: Handles, handsOver: boolean) {
    super(handles, handsOver);
    this.#handles = handles;
  }

  sendOwn(resource: Resource, value: unknown): SentHandle {
    const index = this.lowerOwn(resource, value);
    if (resource.methods) return ofHost(resource, index);
    return { $of: 'guest', id: this.#handles.release(resource, index) as number, isHandedOver: true };
  }

  sendBorrow(resource: Resource, value: unknown): SentHandle {
    const lowered = this.lowerBorrow(resource, value);
    if (!resource.methods) return { $of: 'guest', id: lowered, isHandedOver: false };
    this.#temporary.push([resource, lowered]);
    return ofHost(resource, lowered);
  }

  receiveOwn<Value>(resource: Resource, sent: unknown): Value {
    const number = sent as number;
    return this.liftOwn(resource, resource.methods ? number : this.#handles.new(resource, number));
  }

  receiveBorrow<Value>(resource: Resource, sent: unknown): Value {
    if (resource.methods) return this.liftBorrow(resource, sent as number);
    const index = this.#handles.new(resource, sent as number);
    this.#temporary.push([resource, index]);
    return this.liftBorrow(resource, index);
  }

  override endBorrows(): void {
    super.endBorrows();
    for (const [resource, index] of this.#temporary) this.#handles.release(resource, index);
  }
}

function ofHost({ module = '', name }: Resource, index: number): SentHandle {
  return { $of: 'host', index, module, name };
}

/** Cloning a typed array takes its whole buffer along, and shares one that is shared. */
export function sendNumbers(value: ArrayLike<unknown>): unknown {
  if (!ArrayBuffer.isView(value)) return Array.from(value);
  const isWhole = value.buffer instanceof ArrayBuffer && value.byteLength === value.buffer.byteLength;
  return isWhole ? value : Uint8Array.prototype.slice.call(value);
}
