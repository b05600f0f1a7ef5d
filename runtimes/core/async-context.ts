import { nodeProcess } from './node.js';

/**
 * Makes `run` see the `AsyncLocalStorage` of whoever is calling now. Work that has waited in a queue is started by the
 * caller before it, and would otherwise see that one's request or user.
 */
export function inCallersContext<Result>(run: () => Result): () => Result {
  // workerd throws when one request enters the context of another.
  if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return run;
  const hooks = nodeProcess()?.getBuiltinModule?.('node:async_hooks');
  if (!hooks) return run;
  const context = new hooks.AsyncResource('gims');
  return () => context.runInAsyncScope(run);
}
