// `TextEncoder` and `TextDecoder`, for UTF-8 only. The engine has neither, and many packages expect both.
import { liftString, type ScriptMemory } from './memory.js';

/** How many bytes from `at` make a character or begin one, and how many that character needs. */
function measure(bytes: Uint8Array, at: number): [valid: number, needed: number] {
  const lead = bytes[at]!;
  if (lead < 0xc2 || lead > 0xf4) return [0, 1];
  const needed = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte rules out overlong forms, surrogates and numbers past U+10FFFF.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  const second = bytes[at + 1] ?? 0;
  if (second < least || second > most) return [1, needed];
  let valid = 2;
  while (valid < needed && (bytes[at + valid] ?? 0) >> 6 === 0b10) valid++;
  return [valid, needed];
}

function bytesOf(input: ArrayBufferLike | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
}

export function textCodecsOf(memory: ScriptMemory): object {
  class TextEncoder {
    readonly encoding = 'utf-8';

    encode(text = ''): Uint8Array {
      const mark = memory.mark();
      const address = memory.encode(String(text).toWellFormed());
      memory.release(mark);
      return memory.u8.slice(address, address + memory.length);
    }

    encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
      const bytes = this.encode(text);
      let written = Math.min(bytes.length, target.length);
      while ((bytes[written] ?? 0) >> 6 === 0b10) written--;
      target.set(bytes.subarray(0, written));
      return { read: decodeValid(bytes.subarray(0, written)).length, written };
    }
  }

  function decodeValid(bytes: ArrayLike<number>): string {
    const mark = memory.mark();
    const address = memory.allocate(bytes.length, 1);
    memory.u8.set(bytes, address);
    memory.release(mark);
    return liftString(memory, address, bytes.length);
  }

  class TextDecoder {
    readonly encoding = 'utf-8';
    readonly fatal: boolean;
    readonly ignoreBOM: boolean;
    /** The start of a character that the last chunk of a stream cut short. */
    #unfinished: Uint8Array = new Uint8Array();
    #isAtStart = true;

    constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
      if (!/^utf-?8$/i.test(label)) throw new RangeError(`a guest can decode only UTF-8, and not ${label}`);
      this.fatal = fatal;
      this.ignoreBOM = ignoreBOM;
    }

    decode(input: ArrayBufferLike | ArrayBufferView = new Uint8Array(), { stream = false } = {}): string {
      const bytes = new Uint8Array(this.#unfinished.length + input.byteLength);
      bytes.set(this.#unfinished);
      bytes.set(bytesOf(input), this.#unfinished.length);
      this.#unfinished = new Uint8Array();
      const text = this.#decodeChunk(bytes, stream);
      const dropsMark = this.#isAtStart && !this.ignoreBOM && text.startsWith('\ufeff');
      this.#isAtStart = !stream || (this.#isAtStart && text === '');
      return dropsMark ? text.slice(1) : text;
    }

    #decodeChunk(bytes: Uint8Array, isMoreToCome: boolean): string {
      let text = '';
      let start = 0;
      for (let at = 0; at < bytes.length; at++) {
        if (bytes[at]! < 0x80) continue;
        const [valid, needed] = measure(bytes, at);
        const end = at + Math.max(valid, 1);
        if (valid < needed) {
          text += decodeValid(bytes.subarray(start, at));
          if (isMoreToCome && at + valid === bytes.length) this.#unfinished = bytes.slice(at);
          else if (this.fatal) throw new TypeError('the bytes are not UTF-8');
          else text += '\ufffd';
          start = end;
        }
        at = end - 1;
      }
      return text + decodeValid(bytes.subarray(start));
    }
  }

  return { TextEncoder, TextDecoder };
}
