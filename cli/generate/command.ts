import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../runtimes/core/text.js';
import { InputError, reportError } from '../support/command.js';
import { describeProgress, startProgress, stopProgress } from '../support/progress/index.js';
import { generate, type GenerateOptions } from './index.js';

const SETTLE_MS = 50;

export async function generateOnce(path: string, options: GenerateOptions): Promise<void> {
  describeProgress(`generating from ${path}`);
  const { folder, changed, warnings } = await generate(path, options);
  for (const warning of warnings) console.error(warning);
  if (changed.length === 0) console.log(`${printable(folder)} is up to date`);
  else if (!options.check) for (const file of changed) console.log(`wrote ${printable(file)}`);
  else
    throw new InputError(
      `out of date; run gims-gen without --check:${changed.map((file) => `\n  ${file}`).join('')}`,
    );
}

/** Runs until the process is stopped. A bad contract is reported, and the last good output stays. */
export async function generateOnEachSave(path: string, options: GenerateOptions): Promise<void> {
  const { versionOf, watchSettled } = await import('../../runtimes/reload/file.js');
  const watched = new Set<string>();
  let generated: string | undefined;
  let queue = Promise.resolve();

  const refresh = async (): Promise<void> => {
    for (const file of sourcesOf(path)) {
      if (!watched.has(file)) watchSettled(file, SETTLE_MS, schedule);
      watched.add(file);
    }
    const version = (await Promise.all([...watched].map(versionOf))).join();
    if (version === generated) return;
    generated = version;
    startProgress();
    await generateOnce(path, options).catch(reportError);
    stopProgress();
    console.log(`watching ${printable(path)}`);
  };
  const schedule = (): void => {
    queue = queue.then(refresh).catch(reportError);
  };
  schedule();
}

/** A WIT contract may be a folder, whose own time stamp shows a new file. */
function sourcesOf(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith('.wit'));
  const deps = join(path, 'deps');
  const dependencies = statSync(deps, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(deps) : [];
  return [
    path,
    deps,
    ...names.map((name) => join(path, name)),
    ...dependencies.flatMap((name) => sourcesOf(join(deps, name))),
  ];
}
