// What a guest's path must be before it is looked up, in either version of WASI.
import { fail } from './errno.js';

const MAX_PATH_BYTES = 4096;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function decodePath(bytes: Uint8Array): string {
  if (bytes.length > MAX_PATH_BYTES) fail('nametoolong');
  // A copy, because a decoder refuses shared memory.
  const copy = bytes.slice();
  return copy.includes(0) ? fail('inval') : decodeName(copy);
}

/** For a path that is text already. */
export function checkPath(path: string): string {
  return decodePath(encoder.encode(path.slice(0, MAX_PATH_BYTES + 1)));
}

export function decodeName(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    return fail('ilseq');
  }
}
