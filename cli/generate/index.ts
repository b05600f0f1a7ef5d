// The entry point `gims/generator`: what `gims-gen` does, for build scripts.
import { join } from 'node:path';
import { GimsError } from '../../runtimes/core/errors.js';
import { loadContract } from '../support/contract.js';
import { removeAbandonedDrafts, writeAll } from '../support/files.js';
import { checkGenerateOptions, type GenerateOptions } from './options.js';
import { findChanges, findShadows, moduleMarkerFor } from './place.js';
import { render } from './render.js';

export type { GenerateOptions };

/**
 * What `generate` did.
 *
 * @example
 * const { changed }: GenerateResult = await generate('contract.yaml', { check: true });
 * if (changed.length > 0) throw new Error(`out of date: ${changed.join(', ')}`);
 */
export interface GenerateResult {
  /** Where the bindings are. */
  readonly folder: string;
  /** The files that were written or, with `check`, are stale. */
  readonly changed: readonly string[];
  /** What deserves a look but stopped nothing, as text that is ready to print. */
  readonly warnings: readonly string[];
}

/**
 * Writes bindings and guest projects for the contract at `path`: all of them, or nothing. A contract that
 * cannot be read or has mistakes is a `contract` error that lists every problem; a bad option, or an `out`
 * that cannot be written, is an `argument` error.
 *
 * @example
 * const { folder, warnings } = await generate('contract.yaml', { guests: ['c'], js: true });
 */
export async function generate(path: string, options: GenerateOptions = {}): Promise<GenerateResult> {
  checkGenerateOptions(path, options);
  const loaded = await loadContract(path, { world: options.world }).catch((error: unknown) => {
    throw withCode('contract', error);
  });
  const { files, warnings } = await render(loaded, options);
  const folder = join(options.out ?? 'bindings', loaded.contract.name);
  if (options.js && options.host !== false) files.push(...moduleMarkerFor(folder));
  try {
    const changes = findChanges(folder, files, options.check);
    if (!options.check) {
      // Also beside the files that need no change, which `writeAll` does not see.
      removeAbandonedDrafts(files.map((file) => join(folder, file.path)));
      writeAll(changes);
    }
    return {
      folder,
      changed: changes.map((change) => change.path),
      warnings: [...warnings, ...findShadows(folder, files)],
    };
  } catch (error) {
    throw withCode('argument', error);
  }
}

/** The commands' own errors have no code, which callers of this module are promised. */
function withCode(code: 'contract' | 'argument', error: unknown): GimsError {
  if (error instanceof GimsError) return error;
  // A `contract` error's lines carry their own severity.
  const message = (code === 'contract' ? 'error: ' : '') + (error as Error).message;
  return new GimsError(code, message, { cause: error });
}
