// What the generated glue imports. The entry point of asynchronous bindings would bring the workers with it.
export * from '../../abi/v1.js';
export type { ModuleDescription } from '../../abi/description.js';
export { whenAnswered } from '../../core/pending.js';
