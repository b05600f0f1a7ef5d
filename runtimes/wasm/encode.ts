// Writes the binary format.
import * as format from './format.js';

/** Bytes to write; nested lists are written in order. */
export type Code = readonly (number | Code)[];

/** Signed LEB128. For an index or a count it is also a valid unsigned one. */
export function leb(value: number): number[] {
  const low = value & 0x7f;
  return value >= -64 && value < 64 ? [low] : [low | 0x80, ...leb(value >> 7)];
}

export function flatten(code: Code): number[] {
  return (code as unknown[]).flat(Infinity) as number[];
}

/** `code` with its length in bytes in front. */
export function sized(...code: Code): Code {
  return [leb(flatten(code).length), code];
}

/** `items` with their number in front. */
export function vector(items: Code): Code {
  return [leb(items.length), items];
}

/** A name in UTF-8. */
export function name(text: string): Code {
  return vector([...new TextEncoder().encode(text)]);
}

export function section(id: number, ...entries: Code): Code {
  return [id, sized(vector(entries))];
}

/** A function's entry in the code section, if it has no locals. `code` includes its last `end`. */
export function functionBody(...code: Code): Code {
  return sized(vector([]), code);
}

export function assemble(...sections: Code): WebAssembly.Module {
  return new WebAssembly.Module(new Uint8Array(flatten([format.MODULE_HEADER, sections])));
}
