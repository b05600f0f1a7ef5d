// Turns a file, however an editor saved it, into text with `\n` line ends.
import { Buffer, isUtf8 } from 'node:buffer';
import type { Diagnostics } from './diagnostics.js';
import { MAX_FILE_BYTES, mebibytes } from './limits.js';
import type { Place } from './model.js';

/** Bytes 0x80 to 0x9f. Some Node releases decode `windows-1252` as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const SAVE_AS_UTF8 = 'save the file as UTF-8';

/** The text, or `undefined` after reporting why there is none. */
export function decodeSource(source: string | Uint8Array, diagnostics: Diagnostics): string | undefined {
  if (Buffer.byteLength(source) > MAX_FILE_BYTES) {
    diagnostics.error(undefined, `the file is larger than the limit of ${mebibytes(MAX_FILE_BYTES)}`);
    return undefined;
  }
  const text = typeof source === 'string' ? source : decodeBytes(Buffer.from(source), diagnostics);
  return text === undefined ? undefined : tidy(text);
}

function decodeBytes(bytes: Buffer, diagnostics: Diagnostics): string | undefined {
  if (bytes.toString('latin1', 0, 4) === '\0asm') {
    const hint = 'the contract comes first; `gims init --from` derives one from a module';
    diagnostics.error(undefined, 'this is a WebAssembly module, not a contract', hint);
    return undefined;
  }
  const wide = wideEncodingOf(bytes);
  const text = wide ? decodeWide(bytes, wide) : bytes.toString('utf8');
  if (text === undefined || text.includes('\0')) {
    diagnostics.error(undefined, 'this is not a text file, or its encoding is damaged', SAVE_AS_UTF8);
    return undefined;
  }
  if (wide || isUtf8(bytes)) return text;

  const place = placeAfter(tidy(text.slice(0, text.indexOf('\ufffd'))));
  if (text.startsWith('\ufeff') || isMostlyUtf8(text)) {
    diagnostics.error(place, 'the file is UTF-8 elsewhere, but this character is not', SAVE_AS_UTF8);
    return text;
  }
  diagnostics.warn(place, 'the file is not UTF-8, so it was read as Windows-1252', SAVE_AS_UTF8);
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** Reading such a file as Windows-1252 would garble more than it mends. */
function isMostlyUtf8(decoded: string): boolean {
  const beyondAscii = decoded.replace(/\p{ASCII}+/gu, '');
  return beyondAscii.replaceAll('\ufffd', '').length * 2 > beyondAscii.length;
}

type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** YAML's own rule: a byte-order mark, or the zeros around a first character that is ASCII. */
function wideEncodingOf(bytes: Buffer): WideEncoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^0000(feff|00..)/.test(start)) return 'utf-32be';
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (/^(feff|00..)/.test(start)) return 'utf-16be';
  return /^(fffe|..00)/.test(start) ? 'utf-16le' : undefined;
}

function decodeWide(bytes: Buffer, encoding: WideEncoding): string | undefined {
  try {
    if (encoding.startsWith('utf-16')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) =>
      String.fromCodePoint(bytes[encoding === 'utf-32le' ? 'readUInt32LE' : 'readUInt32BE'](index * 4)),
    ).join('');
  } catch {
    return undefined;
  }
}

function tidy(text: string): string {
  const body = text.replace(/^\ufeff+/, '').replace(/\r\r?\n?/g, (end) => (end === '\r\r' ? '\n\n' : '\n'));
  // DOS tools end a file with Ctrl-Z.
  return body.endsWith('\x1a') ? body.slice(0, -1) : body;
}

function placeAfter(text: string): Place {
  return { line: text.split('\n').length, column: text.length - text.lastIndexOf('\n') };
}
