// What generated asynchronous bindings import. Stored ones depend on all of it: add here, but never change or remove.
export * from '../abi/v1.js';
export { whenAnswered } from '../core/pending.js';
export { AsyncGuestObject as GuestObject, handlesOf } from './handles.js';
export { compilePlugin, loadPlugin, type AsyncOptions as Options } from './load.js';
export type { AsyncPlugin as Plugin } from './plugin.js';
export { Dropper } from './start-here.js';
export { turnsOf } from './turns.js';
export type { AsyncBindings as Bindings, FindInWorker } from './worker/start.js';
export type { WorkerClass } from './worker/thread.js';
export { sendNumbers, WorkerTransfer } from './worker/transfer.js';
