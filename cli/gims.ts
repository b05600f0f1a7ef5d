#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import type { CommandModule } from 'yargs';
import { runCommand } from './support/command.js';

// Each file in commands/ is one subcommand. They load their heavy parts inside the handler.
const folder = new URL('commands/', import.meta.url);
const files = readdirSync(folder)
  .filter((file) => file.endsWith('.js'))
  .sort();
// The others matter only to the general help, and to the guess at a misspelt name.
const named = files.find((file) => file === `${process.argv[2]}.js`);
const commands = await Promise.all(
  (named ? [named] : files).map(
    async (file) => ((await import(new URL(file, folder).href)) as { command: CommandModule }).command,
  ),
);

await runCommand('gims', (parser) =>
  parser.command(commands).demandCommand(1, 'name a command').recommendCommands(),
);
