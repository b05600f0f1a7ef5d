import { generating } from '../generate/subcommand.js';

export const command = {
  command: 'gen <contract>',
  describe: 'Write host bindings and guest projects; the same as gims-gen',
  ...generating('gims gen'),
};
