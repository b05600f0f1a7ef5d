// Plain values as bytes. A blocked worker cannot take a message, so this is how it gets an import's result.
//
// The bytes are the length of a JSON text, that text, and then the blocks that it refers to. JSON's arrays are
// tagged, and stand for all that JSON lacks.
import { classOf } from '../../core/realm.js';

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A longer string is a block, since JSON can make a string six times as long. */
const LONGEST_INLINE_STRING = 256;
const LENGTH_BYTES = 4;

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Returns the bytes in parts, so that a large block is not copied here. */
export function encode(whole: unknown): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  const block = (tag: string, bytes: Uint8Array): Json => {
    blocks.push(bytes);
    return [tag, bytes.length];
  };
  const toJson = (value: unknown): Json => {
    if (value === undefined || value === null) return null;
    if (typeof value === 'boolean') return value;
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return ['number', '-0'];
      return Number.isFinite(value) ? value : ['number', String(value)];
    }
    if (typeof value === 'string') {
      return value.length > LONGEST_INLINE_STRING ? block('string', encoder.encode(value)) : value;
    }
    if (ArrayBuffer.isView(value)) {
      return block(classOf(value), new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    }
    if (Array.isArray(value)) return ['array', value.map(toJson)];
    if (value instanceof Map) return ['map', Array.from(value, (entry) => entry.map(toJson))];
    return mapValues(value as Record<string, unknown>, toJson);
  };
  const text = encoder.encode(JSON.stringify(toJson(whole)));
  return [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...blocks];
}

/** `bytes` start where their buffer does. */
export function decode(bytes: Uint8Array<ArrayBuffer>): unknown {
  const [textBytes = 0] = new Uint32Array(bytes.buffer, 0, 1);
  let at = LENGTH_BYTES;
  const take = (length: number): Uint8Array => bytes.subarray(at, (at += length));
  const fromJson = (json: Json): unknown => {
    if (json === null) return undefined;
    if (typeof json !== 'object') return json;
    if (!Array.isArray(json)) return mapValues(json, fromJson);
    const [tag, content] = json as [string, Json];
    switch (tag) {
      case 'bigint':
        return BigInt(content as string);
      case 'number':
        return Number(content);
      case 'string':
        return decoder.decode(take(content as number));
      case 'array':
        return (content as Json[]).map(fromJson);
      case 'map':
        return new Map((content as Json[][]).map((entry) => entry.map(fromJson) as [unknown, unknown]));
      default: {
        const TypedArray = Reflect.get(globalThis, tag) as new (buffer: ArrayBuffer) => unknown;
        return new TypedArray(take(content as number).slice().buffer);
      }
    }
  };
  return fromJson(JSON.parse(decoder.decode(take(textBytes))) as Json);
}

function mapValues<From, To>(record: Record<string, From>, map: (value: From) => To): Record<string, To> {
  const mapped: Record<string, To> = {};
  for (const key of Object.keys(record)) mapped[key] = map(record[key] as From);
  return mapped;
}
