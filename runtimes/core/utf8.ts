// UTF-8 in JavaScript, for the strings on which a loop beats the call into the engine.

/** `text` is well-formed, and `bytes` has room for three a unit. Returns how many were written. */
export function encodeInto(text: string, bytes: Uint8Array): number {
  let at = 0;
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      if ((code & 0xf800) === 0xd800) {
        code = 0x10000 + ((code & 0x3ff) << 10) + (text.charCodeAt(++i) & 0x3ff);
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at;
}

/** Decodes into `units`, which has room for one a byte. Returns how many there are, or -1 if it is not UTF-8. */
export function decodeInto(bytes: Uint8Array, start: number, length: number, units: Uint16Array): number {
  let count = 0;
  for (let i = 0; i < length;) {
    let code = bytes[start + i++]!;
    if (code >= 0x80) {
      // A following byte is in 0..0x3f once its top bit is flipped.
      if (code < 0xc2 || i === length) return -1;
      const second = bytes[start + i++]! ^ 0x80;
      if (code < 0xe0) {
        if (second > 0x3f) return -1;
        code = ((code & 0x1f) << 6) | second;
      } else {
        if (i === length) return -1;
        const third = bytes[start + i++]! ^ 0x80;
        if (code < 0xf0) {
          code = ((code & 0x0f) << 12) | (second << 6) | third;
          if ((second | third) > 0x3f || code < 0x800 || (code & 0xf800) === 0xd800) return -1;
        } else {
          if (i === length) return -1;
          const fourth = bytes[start + i++]! ^ 0x80;
          code = ((code & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
          if ((second | third | fourth) > 0x3f || code < 0x10000 || code > 0x10ffff) return -1;
          units[count++] = 0xd7c0 + (code >> 10);
          code = 0xdc00 | (code & 0x3ff);
        }
      }
    }
    units[count++] = code;
  }
  return count;
}

/** The memory that an engine takes for these bytes as a string: one byte a unit for Latin-1, and otherwise two. */
export function decodedBytes(bytes: Uint8Array, start: number, length: number): number {
  let units = 0;
  let isWide = false;
  for (let i = start; i < start + length; i++) {
    const byte = bytes[i]!;
    if (byte < 0x80 || byte >= 0xc0) units += byte >= 0xf0 ? 2 : 1;
    if (byte >= 0xc4) isWide = true;
  }
  return isWide ? 2 * units : units;
}
