/// <reference lib="esnext.disposable" preserve="true" />
// Resources under asynchronous bindings, where a guest's destructor is a call that takes its turn.
import { GuestObject, holdingOf, type Holding } from '../abi/guest-object.js';
import { isReady, type Guest } from '../abi/guest.js';
import { Handles, handlesOf as sharedHandlesOf } from '../abi/handles.js';
import { turnsOf } from './turns.js';

/**
 * An object that lives in the guest, and whose methods return promises. It works only with the plug-in that made it.
 *
 * @example
 * await using parser = await plugin.exports.Parser.create(true);
 * await parser.feed('text');
 */
export class AsyncGuestObject extends GuestObject {
  /**
   * Runs the guest's destructor, as a call of its own. If another call is running, this resolves without waiting
   * for its turn, so that an import can await it. It does nothing for an object that is closed or handed over.
   */
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- `Symbol.dispose` is overridden too.
  override close(): Promise<void> {
    const holding = holdingOf(this) as Holding;
    return (holding.holder as AsyncHandles).closeInTurn(holding);
  }

  /** If the destructor fails, it is the next call that says so. */
  override [Symbol.dispose](): void {
    this.close().catch(() => undefined);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

class AsyncHandles extends Handles {
  protected override readonly baseClass = AsyncGuestObject;

  closeInTurn(holding: Holding): Promise<void> {
    const turns = turnsOf(this.guest);
    // A call that was made before this one, and has not begun, may still use the object.
    const isOwned = turns.isInImport || !turns.hasQueue ? this.giveUp(holding) : undefined;
    const isOtherCallRunning = turns.isBusy;
    const destroyed = turns.enqueue(async () => {
      if (isOwned ?? this.giveUp(holding)) await this.#destroy(holding);
    });
    if (!isOtherCallRunning) return destroyed;
    destroyed.catch(() => undefined);
    return Promise.resolve();
  }

  async #destroy({ resource, rep }: Holding): Promise<void> {
    const { guest } = this;
    if (!isReady(guest)) return;
    guest.enter();
    try {
      await this.destructors.get(resource)?.(rep);
      this.endCall();
      guest.leave();
    } catch (error) {
      guest.hasThrown = true;
      throw guest.fail(error, `${resource.name}.close`);
    }
  }
}

export function handlesOf(guest: Guest): Handles {
  return sharedHandlesOf(guest, AsyncHandles);
}
