import type { CommandModule } from 'yargs';
import { GUEST_LANGUAGES } from '../../generator/guest/registry.js';
import type { InitOptions } from '../init/index.js';
import { single } from '../support/limit-flags.js';

export const command: CommandModule<object, InitOptions> = {
  command: 'init [file]',
  describe: 'Write a first contract, or with --guest a whole project',
  builder: (parser) =>
    parser
      .positional('file', {
        type: 'string',
        default: 'contract.yaml',
        describe: 'Where to write; never overwritten',
      })
      .option('guest', {
        choices: GUEST_LANGUAGES,
        requiresArg: true,
        conflicts: 'from',
        describe: 'Also write a working guest in this language, and a host that calls it',
      })
      .option('from', {
        type: 'string',
        requiresArg: true,
        describe: 'A module or component whose imports and exports to describe',
      })
      .option('name', {
        type: 'string',
        requiresArg: true,
        describe: "The contract's name",
        defaultDescription: "the module's or the folder's; with --guest, greeter",
      }),

  async handler({ file, from, name, guest }) {
    single('guest', guest);
    const { init } = await import('../init/index.js');
    console.log(await init({ file, from: single('from', from), name: single('name', name), guest }));
  },
};
