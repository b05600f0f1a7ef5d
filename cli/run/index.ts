import type { Arguments } from 'yargs';
import { isComponent } from '../../runtimes/core/module.js';
import { Wasi, WasiExit } from '../../runtimes/wasi/index.js';
import type { Contract } from '../../spec/model.js';
import { isFile } from '../support/files.js';
import { readModuleFile } from '../support/module-file.js';
import { describeProgress, stopProgress } from '../support/progress/index.js';
import { explain, KEPT_FRAMES } from './explain.js';
import { readImportsFile } from './imports-file.js';
import { refuseMisbuilt } from './misbuilt.js';
import { runPlain } from './plain.js';
import { readRequest, type Request } from './request.js';

interface Program {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly contract: Contract | undefined;
}

/** The one place where the file on the command line becomes a module and its contract. */
async function loadProgram(request: Request): Promise<Program> {
  const { path, contractPath, world, call } = request;
  // A module needs none of the toolchains' many files.
  const toolchains =
    path.endsWith('.wasm') && isFile(path) ? undefined : await import('../toolchains/index.js');
  const built = toolchains?.isBuildable(path)
    ? await toolchains.buildGuest(path)
    : { bytes: await readModuleFile(path), contract: undefined };
  const { bytes } = built;
  if (contractPath === undefined) {
    if (built.contract || !call || !isComponent(bytes)) return built;
    return { bytes, contract: (await import('./component.js')).ownContractOf(bytes, request) };
  }
  const { loadContract } = await import('../support/contract.js');
  const { contract, warnings } = await loadContract(contractPath, { world });
  for (const warning of warnings) console.error(warning);
  return { bytes, contract };
}

/** A process has eight bits for it, and a failure such as 256 must not become a success. */
function toProcessCode(exitCode: number): number {
  return exitCode === 0 ? 0 : exitCode % 256 || 1;
}

/**
 * Many programs never check a write, and count on SIGPIPE to end them when a reader such as `head` leaves.
 * Node ignores that signal until its last listener is removed.
 */
function restoreSigpipe(): void {
  const listener = (): void => {};
  process.on('SIGPIPE', listener).off('SIGPIPE', listener);
}

/** A guest with WASI reads and writes the terminal itself, so the progress line must be gone before it starts. */
class TerminalWasi extends Wasi {
  override open(...args: Parameters<Wasi['open']>): ReturnType<Wasi['open']> {
    stopProgress();
    return super.open(...args);
  }
}

/** Does what `gims run` was asked, and gives the exit code. */
export async function run(flags: Arguments): Promise<number> {
  const request = readRequest(flags);
  const { call, limits } = request;
  const wasi = new TerminalWasi(request.wasi);
  const given = request.importsPath === undefined ? {} : await readImportsFile(request.importsPath);
  const { bytes, contract } = await loadProgram(request);
  await refuseMisbuilt(bytes, contract, call, given);
  describeProgress(`running ${request.path}`);
  if (!call) restoreSigpipe();
  try {
    Error.stackTraceLimit = KEPT_FRAMES;
    if (!call && isComponent(bytes)) {
      return await (await import('./component.js')).runCommand(bytes, given, { ...limits, wasi });
    }
    const lines =
      contract && call
        ? await (await import('./typed.js')).runTyped(bytes, contract, call, given, { ...limits, wasi })
        : runPlain(bytes, call, given, limits, wasi);
    for (const line of lines) process.stdout.write(`${line}\n`);
    return 0;
  } catch (error) {
    if (error instanceof WasiExit) return toProcessCode(error.exitCode);
    throw explain(error, contract !== undefined);
  }
}
