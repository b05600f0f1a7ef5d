#!/usr/bin/env node
import { generating } from './generate/subcommand.js';
import { runCommand } from './support/command.js';

await runCommand('gims-gen', (parser) =>
  parser.command({
    command: '$0 <contract>',
    describe: 'Write typed host bindings and guest projects for a contract',
    ...generating('gims-gen'),
  }),
);
