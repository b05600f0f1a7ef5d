import { closeSync, openSync, readSync } from 'node:fs';
import { GimsError } from '../../runtimes/core/errors.js';
import { formatEach, formatDiagnostics } from '../../spec/diagnostics.js';
import { MAX_FILE_BYTES } from '../../spec/limits.js';
import type { Contract } from '../../spec/model.js';
import type { ReadResult } from '../../spec/read.js';
import { UsageError } from './command.js';
import { fileError } from './files.js';
import { isWit, readWitAt } from './wit.js';

export interface LoadedContract {
  readonly contract: Contract;
  /** With `text`, what `formatDiagnostics` needs to show a back end's problems. */
  readonly file: string;
  readonly text: string;
  /** Formatted, ready to print. */
  readonly warnings: string[];
}

/** Reads the contract at `path`. A bad one is a `contract` error that lists every problem. */
export async function loadContract(
  path: string,
  { world }: { world?: string | undefined } = {},
): Promise<LoadedContract> {
  const { contract, diagnostics, text } = await read(path, world);
  if (!contract) throw new GimsError('contract', formatDiagnostics(diagnostics, path, text));
  return { contract, file: path, text, warnings: formatEach(diagnostics, path, text) };
}

async function read(path: string, world: string | undefined): Promise<ReadResult> {
  if (isWit(path)) return readWitAt(path, { world });
  if (world !== undefined) throw new UsageError('only a WIT contract has worlds to choose from');
  const { readContract } = await import('../../spec/read.js');
  return readContract(readUpToLimit(path));
}

/** Reads one byte more than a contract may have, so that a huge or endless file is refused at once. */
function readUpToLimit(path: string): Uint8Array {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    let length = 0;
    let count: number;
    do length += count = readSync(descriptor, buffer, length, buffer.length - length, null);
    while (count > 0 && length < buffer.length);
    return buffer.subarray(0, length);
  } catch (cause) {
    throw fileError('read', path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
