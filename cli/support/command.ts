import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import { hideBin } from 'yargs/helpers';
import { GimsError } from '../../runtimes/core/errors.js';
import { printable } from '../../runtimes/core/text.js';
import { startProgress, stopProgress } from './progress/index.js';

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Error {}

/** A failure that is the user's to mend and has no `GimsError` code: exit code 1. */
export class InputError extends Error {}

/** Prints an error's message, without a stack, as plain text. */
export function reportError(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  const prefix = error instanceof GimsError && error.code === 'contract' ? '' : 'error: ';
  console.error(prefix + message.split('\n').map(printable).join('\n'));
}

/** Parses the process's arguments and runs the handler, with the conventions that both commands share. */
export async function runCommand(name: string, configure: (parser: Argv) => Argv): Promise<void> {
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  const parser: Argv = yargs(hideBin(process.argv))
    .scriptName(name)
    .locale('en')
    .version((JSON.parse(manifest) as { version: string }).version)
    .alias('h', 'help')
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .strict()
    .wrap(Math.min(110, process.stdout.columns || 110))
    // Before a handler runs, yargs lays out help that nobody has asked for, and wrapping it takes a tenth of a short run.
    .middleware(() => void parser.wrap(null))
    .fail((message: string | null, error: Error | undefined) => {
      throw message === null && error ? error : new UsageError(message ?? 'bad usage');
    });

  // A reader such as `head` may stop early; that is no failure of ours.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') reportError(error);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });

  startProgress();
  try {
    await configure(parser).parseAsync();
  } catch (error) {
    reportError(error);
    if (error instanceof UsageError) console.error(`Run \`${name} --help\` for usage.`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } finally {
    stopProgress();
  }
}
