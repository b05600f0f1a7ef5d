// What the generated glue imports. An entry point for bindings would bring the loaders along, and the workers.
export * from '../../abi/checks.js';
export { memoryOf } from '../../abi/guest.js';
export { handlesOf } from '../../abi/handles.js';
export { liftString } from '../../abi/lift-string.js';
export { lowerString } from '../../abi/lower-string.js';
export * from '../../abi/numbers.js';
export * from '../../abi/scalars.js';
export { Transfer } from '../../abi/transfer.js';
export { whenAnswered } from '../../core/pending.js';
export type { ModuleDescription } from '../../abi/description.js';
export type { CoreImports, Guest, HostObject, Plugin } from '../../abi/v1.js';
