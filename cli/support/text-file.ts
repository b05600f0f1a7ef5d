// Source files are UTF-8. One that is not is refused by name, since a guess would garble its strings.
import { isUtf8 } from 'node:buffer';
import { GimsError } from '../../runtimes/core/errors.js';

/** How each begins: with its byte order mark, or with the zeros round ASCII characters. */
const WIDE_ENCODINGS = {
  'UTF-32': /^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)/,
  'UTF-16': /^(fffe|feff|((?!00)..00){2}|(00(?!00)..){2})/,
};

export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  return Object.entries(WIDE_ENCODINGS).find(([, pattern]) => pattern.test(start))?.[0];
}

/** The text of the file at `path`, with U+FFFD for each byte that is not UTF-8. */
export function decodeLoosely(bytes: Uint8Array, path: string): string {
  const encoding = wideEncodingOf(bytes);
  if (encoding) throw new GimsError('compile', `${path} is ${encoding}; save it as UTF-8`);
  return new TextDecoder().decode(bytes);
}

/** The text of the file at `path`, or an error at its first byte that is not UTF-8. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const text = decodeLoosely(bytes, path);
  if (isUtf8(bytes)) return text;
  const mended = Buffer.from(Buffer.from(bytes).toString());
  const offset = mended.findIndex((byte, index) => byte !== bytes[index]);
  // As a stream, so that the start of the broken character is left out.
  const lines = new TextDecoder().decode(bytes.subarray(0, offset), { stream: true }).split('\n');
  const place = `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  throw new GimsError(
    'compile',
    `${place}: this is not UTF-8, but perhaps Windows-1252 or Latin-1; save the file as UTF-8`,
  );
}
