import { guestBackEnd } from '../../generator/guest/registry.js';
import { asyncObstacles } from '../../generator/host/async-obstacles.js';
import type { GeneratedFile, Output } from '../../generator/output.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { formatEach, formatDiagnostics } from '../../spec/diagnostics.js';
import type { LoadedContract } from '../support/contract.js';
import type { GenerateOptions } from './options.js';

/** Runs the back ends that `options` ask for. Paths are relative to the contract's own folder of bindings. */
export async function render(
  { contract, file, text, warnings }: LoadedContract,
  { guests = ['rust'], host = true, styles = [], js, async, wit }: GenerateOptions,
): Promise<{ files: GeneratedFile[]; warnings: string[] }> {
  const outputs: Output[] = [];
  for (const language of new Set(guests)) {
    const { files, diagnostics } = (await guestBackEnd(language)).generateGuest(contract);
    outputs.push({
      files: files.map((each) => ({ ...each, path: `guest/${language}/${each.path}` })),
      diagnostics,
    });
  }
  if (wit) outputs.push((await import('../../generator/wit/index.js')).generateWit(contract));

  const diagnostics = [
    ...(host && async ? asyncObstacles(contract) : []),
    ...outputs.flatMap((output) => output.diagnostics),
  ];
  if (diagnostics.some((diagnostic) => diagnostic.severity === 'error')) {
    throw new GimsError('contract', formatDiagnostics(diagnostics, file, text));
  }
  const files = outputs.flatMap((output) => output.files);
  if (host) {
    // Loaded last, because ts-morph is slow to load and a bad contract should fail at once.
    const { generateHost } = await import('../../generator/host/index.js');
    files.unshift(...generateHost(contract, { js, async, styles: [...new Set(styles)] }));
  }
  return { files, warnings: [...warnings, ...formatEach(diagnostics, file, text)] };
}
