import { withPrintableStack } from './stack.js';

/**
 * What went wrong, in a form that a program can rely on.
 *
 * - `contract`: a contract has mistakes.
 * - `compile`: the source cannot be read, or is not a module.
 * - `link`: the module, the contract and the imports disagree.
 * - `argument`: the host gave a bad value or option.
 * - `reentry`: an import called back into its own plug-in.
 * - `guest-value`: the guest gave a bad pointer, length, tag or string.
 * - `trap`: the guest failed.
 * - `out-of-gas`, `timeout`, `limit`: a limit was reached.
 * - `poisoned`: the plug-in stopped halfway through an earlier call, and must be loaded again.
 * - `closed`: something was used after `close()`.
 *
 * @example
 * const overBudget: ErrorCode[] = ['out-of-gas', 'timeout', 'limit'];
 */
export type ErrorCode =
  | 'contract'
  | 'compile'
  | 'link'
  | 'argument'
  | 'reentry'
  | 'guest-value'
  | 'trap'
  | 'out-of-gas'
  | 'timeout'
  | 'limit'
  | 'poisoned'
  | 'closed';

/**
 * Every failure that gims reports. Match on `code`; the wording of `message` may improve.
 *
 * @example
 * try {
 *   instance.exports.getFunction('run').call();
 * } catch (error) {
 *   if (!(error instanceof GimsError && error.code === 'timeout')) throw error;
 *   console.log('the guest took too long');
 * }
 */
export class GimsError extends Error {
  override name = 'GimsError';
  /** What went wrong. */
  declare readonly code: ErrorCode;

  /** Makes an error. `options.cause` is the failure that led to it, if there is one. */
  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    withPrintableStack(this);
  }
}
