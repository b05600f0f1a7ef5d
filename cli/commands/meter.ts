import type { CommandModule } from 'yargs';

interface Arguments {
  readonly module: string;
  readonly out: string | undefined;
}

export const command: CommandModule<object, Arguments> = {
  command: 'meter <module>',
  describe: 'Rewrite a module for limits ahead of time',
  builder: (parser) =>
    parser
      .positional('module', { type: 'string', demandOption: true, describe: 'A .wasm or .wat file' })
      .option('out', {
        alias: 'o',
        type: 'string',
        requiresArg: true,
        describe: 'The file to write',
        defaultDescription: '<module>.metered.wasm',
      })
      .example('$0 meter plugin.wasm -o plugin.metered.wasm', '')
      .epilogue('For hosts that cannot compile. Load the result with the option `metered: true`.'),
  handler: async ({ module, out = module.replace(/(\.wasm|\.wat)?$/, '.metered.wasm') }) => {
    const { writeMetered } = await import('../meter/index.js');
    await writeMetered(module, out);
  },
};
