/**
 * Thrown out of a call when the guest exits, even with the code 0. `exitCodeOf` catches it for you.
 *
 * @example
 * try {
 *   instance.exports.getFunction('_start').call();
 * } catch (error) {
 *   if (!(error instanceof WasiExit)) throw error;
 *   console.log(error.exitCode);
 * }
 */
export class WasiExit extends Error {
  override name = 'WasiExit';
  /** The code that the guest gave, as an unsigned 32-bit number. */
  readonly exitCode: number;

  /** Makes the error for an exit with that code. */
  constructor(exitCode: number) {
    super(`the guest exited with code ${exitCode}`);
    this.exitCode = exitCode;
  }
}

/**
 * Runs a command's `_start`, and gives the code that it exits with, or 0 if it returns. Any other error
 * passes.
 *
 * @example
 * process.exitCode = exitCodeOf(() => instance.exports.getFunction('_start').call());
 */
export function exitCodeOf(start: () => unknown): number {
  try {
    start();
    return 0;
  } catch (error) {
    if (error instanceof WasiExit) return error.exitCode;
    throw error;
  }
}
