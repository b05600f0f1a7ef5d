// The fixed bounds and the defaults, most of which docs/limits.md lists. The file has no imports, so that a bundler
// writes each in as a number.

export const DEFAULT_MAX_VALUE_BYTES = 256 << 20;
export const DEFAULT_MAX_MODULE_BYTES = 256 << 20;

/** What `maxMemoryBytes` counts for an entry of a table. */
export const TABLE_ENTRY_BYTES = 32;

/** C and C++ throw one pointer. Only the stack holds such exceptions, so it bounds how many are alive. */
export const MAX_EXCEPTION_VALUES = 4;

/** A custom section can be three bytes long, and costs the host a hundred. */
export const MAX_SECTIONS = 100_000;

/** Parameters and results, in all of a module's types together. Each byte of them costs the host eight or more. */
export const MAX_SIGNATURE_VALUES = 2_000_000;

/** Up to 400 MB of the compiler's memory. The costliest function of ruby.wasm is about a million. */
export const MAX_COST_OF_FUNCTION = 16_000_000;
/** Some seconds of the engine's time. */
export const MAX_COST_OF_MODULE = 1_000_000_000;
/** What the rewriter itself keeps for each place that it changes, in the same unit. */
export const COST_OF_EDIT = 8;

/** The mismatches that a `link` error lists. */
export const MAX_LISTED = 100;

/** The characters that an error shows of a guest's own account of its trap. */
export const MAX_FAILURE_LENGTH = 1000;
/** Enough for more than `MAX_FAILURE_LENGTH` characters, so that a text which is cut shows it. */
export const MAX_FAILURE_BYTES = 4000;

/** The characters that a stack shows of one frame, whose name a guest chooses. */
export const MAX_FRAME_LENGTH = 1000;

/** The gas between two looks at the clock: some microseconds of ordinary work, and some 10 ms of the slowest. */
export const GAS_BETWEEN_LOOKS = 50_000;

/** From this `timeoutMs` on, the looks are ten times as far apart, since they take a tenth of a fast guest's time. */
export const LONG_TIMEOUT_MS = 500;

/**
 * A function of up to this many bytes may pay ahead for what follows a call, and return unchecked. The
 * stack's depth bounds how long a chain of such returns can be.
 */
export const SMALL_FUNCTION_BYTES = 256;

// One unit of gas can clear or move a great many values, so these look at the clock every time. Just below
// each threshold, the gas between two looks lasts some 10 ms; from it on, a look costs less than the work.
export const MANY_VALUES = 256;
export const MANY_FIELDS = 32;
