// Node's own modules are reached at run time, so that a bundler for browsers has nothing to resolve.

/** `undefined` in a browser. */
export function nodeProcess(): Partial<NodeJS.Process> | undefined {
  return (globalThis as { process?: Partial<NodeJS.Process> }).process;
}

/** In Node, the user can then silence it or listen for it. */
export function warn(message: string): void {
  const process = nodeProcess();
  if (process?.emitWarning) process.emitWarning(message, 'GimsWarning');
  else console.warn(message);
}
