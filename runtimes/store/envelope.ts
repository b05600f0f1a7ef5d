// The serialised form of a module: a mark, then version, length and CRC-32 as little-endian u32, then the module.
import { GimsError } from '../core/errors.js';
import { checkModuleSize, type Limits } from '../core/limits.js';
import type { Bytes } from '../core/source.js';

const MARK = '\0gimsmod';
const VERSION = 1;
const VERSION_AT = 8;
const LENGTH_AT = 12;
const CHECKSUM_AT = 16;
const HEADER_BYTES = 20;

let crcTable: Int32Array | undefined;

/** Browsers have no synchronous checksum to call. */
function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = entry & 1 ? 0xedb88320 ^ (entry >>> 1) : entry >>> 1;
    return entry;
  }));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (table[(crc ^ (bytes[at] ?? 0)) & 255] ?? 0) ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function seal(module: Bytes): Bytes {
  const envelope = new Uint8Array(HEADER_BYTES + module.length);
  const header = new DataView(envelope.buffer);
  new TextEncoder().encodeInto(MARK, envelope);
  header.setUint32(VERSION_AT, VERSION, true);
  header.setUint32(LENGTH_AT, module.length, true);
  header.setUint32(CHECKSUM_AT, crc32(module), true);
  envelope.set(module, HEADER_BYTES);
  return envelope;
}

function refuse(reason: string): never {
  throw new GimsError('compile', `cannot deserialize the module: ${reason}`);
}

/** Returns a view of `envelope`. */
export function unseal(envelope: Uint8Array, limits: Limits): Uint8Array {
  const mark = String.fromCharCode(...envelope.subarray(0, MARK.length));
  if (envelope.length === 0) refuse('it is empty');
  if (mark.startsWith('\0asm')) refuse('it is a plain module; compile it instead');
  if (!MARK.startsWith(mark)) refuse('it was not written by serialize');
  if (envelope.length < HEADER_BYTES) refuse(`it is cut short, after ${envelope.length} bytes`);

  const header = new DataView(envelope.buffer, envelope.byteOffset);
  const version = header.getUint32(VERSION_AT, true);
  if (version > VERSION)
    refuse(`its format is version ${version}, newer than version ${VERSION}; update gims`);
  if (version < VERSION) refuse(`it has been altered: there is no format version ${version}`);

  const total = HEADER_BYTES + header.getUint32(LENGTH_AT, true);
  if (envelope.length < total) refuse(`it is cut short, after ${envelope.length} of ${total} bytes`);
  if (envelope.length > total) refuse(`it has been altered: it has ${envelope.length} bytes, not ${total}`);

  const module = envelope.subarray(HEADER_BYTES);
  checkModuleSize(module.length, limits);
  if (crc32(module) !== header.getUint32(CHECKSUM_AT, true))
    refuse('it has been altered: the checksum differs');
  return module;
}
