import { wat2wasm } from '../../runtimes/store/wat.js';
import { readInput } from './files.js';
import { decodeText, wideEncodingOf } from './text-file.js';

/** The module in a binary or text file, as binary. */
export async function readModuleFile(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = readInput(path);
  const looksLikeText = /^\s*(\(|;;)/.test(new TextDecoder().decode(bytes.subarray(0, 256)));
  const isWatFile = /\.wat$/i.test(path) && (bytes[0] !== 0 || wideEncodingOf(bytes) !== undefined);
  return looksLikeText || isWatFile ? wat2wasm(decodeText(bytes, path), { file: path }) : bytes;
}
