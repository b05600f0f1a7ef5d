import { withPrintableStack } from './stack.js';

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

/** Every failure that gims reports. Match on `code`; the wording of `message` may improve. */
export class GimsError extends Error {
  override name = 'GimsError';
  declare readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    withPrintableStack(this);
    withPrintableStack(options?.cause);
  }
}
