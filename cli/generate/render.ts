import { guestBackEnd, type GuestLanguage } from '../../generator/guest/registry.js';
import { asyncObstacles } from '../../generator/host/async-obstacles.js';
import type { GeneratedFile, Output } from '../../generator/output.js';
import { GimsError } from '../../runtimes/core/errors.js';
import { formatEach, formatDiagnostics } from '../../spec/diagnostics.js';
import type { Contract } from '../../spec/model.js';
import type { LoadedContract } from '../support/contract.js';
import { LANGUAGES } from '../toolchains/languages.js';
import type { GenerateOptions } from './options.js';

async function guestProject(contract: Contract, language: GuestLanguage): Promise<Output> {
  const backEnd = await guestBackEnd(language);
  const { readmeOf } = await import('../../generator/guest/readme/index.js');
  const { files, diagnostics } = backEnd.generateGuest(contract);
  const readme = readmeOf(contract, backEnd.guideTo(contract), LANGUAGES[language].starter, diagnostics);
  return {
    files: [...files, readme].map((file) => ({ ...file, path: `guest/${language}/${file.path}` })),
    diagnostics,
  };
}

/** Runs the back ends that `options` ask for. Paths are relative to the contract's own folder of bindings. */
export async function render(
  { contract, file, text, warnings }: LoadedContract,
  { guests = ['rust'], host = true, styles = [], js, async, wit }: GenerateOptions,
): Promise<{ files: GeneratedFile[]; warnings: string[] }> {
  const outputs: Output[] = [];
  for (const language of new Set(guests)) outputs.push(await guestProject(contract, language));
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
