import { printable, shortened } from '../core/text.js';

/** The export `gims-failure`. It returns the address of a string's pointer and length. */
export type TellFailure = () => number;

const MAX_LENGTH = 1000;
/** Enough for more than `MAX_LENGTH` characters, so that a text which is cut shows it. */
const MAX_BYTES = 4000;

/** A guest's own account of its trap, on one line. It is empty if the guest has none, or fails to give it. */
export function failureText(tell: TellFailure | undefined, memory: WebAssembly.Memory | undefined): string {
  if (!tell || !memory) return '';
  try {
    const at = tell() >>> 0;
    const view = new DataView(memory.buffer, at);
    const length = Math.min(view.getUint32(4, true), MAX_BYTES);
    // A copy, since browsers refuse to decode shared memory.
    const bytes = new Uint8Array(memory.buffer, view.getUint32(0, true), length).slice();
    const text = new TextDecoder().decode(bytes).trim().replace(/\n\s*/g, ' ');
    return printable(shortened(text, MAX_LENGTH));
  } catch {
    return '';
  }
}
