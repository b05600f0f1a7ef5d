// What a generated worker imports. Stored ones depend on all of it: add here, but never change or remove.
export * from '../../abi/v1.js';
export { serve } from './serve.js';
