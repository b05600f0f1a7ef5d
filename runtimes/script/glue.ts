// What generated glue is given, and what it gives back.
import type { ScriptMemory } from './memory.js';

/** It takes and returns core values, as a function of a WebAssembly instance does. */
type CoreFunction = (...args: never[]) => unknown;

export type FindImport = <Found extends CoreFunction>(module: string, name: string) => Found;

/** Each under its name in the module. */
export type CoreExports = readonly (readonly [name: string, implementation: CoreFunction])[];

/** The author's module does not run until the imports are in place, so the glue gets a way to reach it. */
export type Bind = (memory: ScriptMemory, find: FindImport, source: () => never) => CoreExports;
