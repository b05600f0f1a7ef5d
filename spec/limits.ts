// Every limit on a contract. docs/contract.md lists them.

export const MAX_FILE_BYTES = 4 << 20;
/** Each costs the parser far more memory than its few bytes. */
export const MAX_YAML_TOKENS = 1_000_000;
export const MAX_YAML_DEPTH = 32;
/** The text that all of a file's `*aliases` may stand for. */
export const MAX_ALIAS_EXPANSION = 4 << 20;
export const MAX_NAME_LENGTH = 200;
/** A WIT version is part of the name of every import. */
export const MAX_VERSION_LENGTH = 256;
/** A module's link name, counted once for each of its entries, as a guest spells it out. */
export const MAX_REPEATED_LINK = 64 << 20;
/** Counted through named types and aliases, so a back end may recurse over any type. */
export const MAX_TYPE_DEPTH = 100;
/** One value in guest memory, without what its lists and strings point at. */
export const MAX_TYPE_BYTES = 1 << 20;
export const MAX_PARAMS = 1000;
export const MAX_FLAGS = 32;
export const MAX_MEMORY_PAGES = 65536;
export const MAX_DIAGNOSTICS = 1000;

export function mebibytes(bytes: number): string {
  return `${bytes / (1 << 20)} MiB`;
}
