// The states of a plug-in. From a file without imports, a bundler writes each in as a number.

export const READY = 0;
export const RUNNING = 1;
// A metered guest has states of its own, so that one without limits never looks for a meter.
export const READY_METERED = 2;
export const RUNNING_METERED = 3;
/** Poisoned, by an error that is the guest's and does not name the export yet. */
export const ALLOCATOR_FAILED = 4;
export const POISONED = 5;
export const CLOSED = 6;
