import { MAX_FAILURE_BYTES, MAX_FAILURE_LENGTH } from '../core/bounds.js';
import { printable, shortened } from '../core/text.js';

/** The export `gims-failure`. It returns the address of a string's pointer and length. */
export type TellFailure = () => number;

/** A guest's own account of its trap, on one line. It is empty if the guest has none, or fails to give it. */
export function failureText(
  tell: TellFailure | undefined,
  memory: Pick<WebAssembly.Memory, 'buffer'> | undefined,
): string {
  if (!tell || !memory) return '';
  try {
    const at = tell() >>> 0;
    const view = new DataView(memory.buffer, at);
    const length = Math.min(view.getUint32(4, true), MAX_FAILURE_BYTES);
    // A copy, since browsers refuse to decode shared memory.
    const bytes = new Uint8Array(memory.buffer, view.getUint32(0, true), length).slice();
    const text = new TextDecoder().decode(bytes).trim().replace(/\n\s*/g, ' ');
    return printable(shortened(text, MAX_FAILURE_LENGTH));
  } catch {
    return '';
  }
}
