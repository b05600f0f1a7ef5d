/**
 * The strip cannot be driven. The message names the cure.
 *
 * @example
 * try {
 *   new Blinkt().close();
 * } catch (error) {
 *   if (error instanceof BlinktError) console.error(error.code, error.message);
 * }
 */
export class BlinktError extends Error {
  override name = 'BlinktError';
  /**
   * Why: this system lacks what the driver needs (`unsupported`), the GPIO chip was not found (`no-chip`),
   * you may not open it (`permission`), a pin is in use (`busy`), or a request to the kernel failed (`io`).
   */
  readonly code: 'unsupported' | 'no-chip' | 'permission' | 'busy' | 'io';

  /** Makes an error. `options.cause` is the failure that led to it, if there is one. */
  constructor(code: BlinktError['code'], message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
