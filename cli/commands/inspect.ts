import type { CommandModule } from 'yargs';

export const command: CommandModule = {
  command: 'inspect <module>',
  describe: "Show a module's imports, exports and memories, or a component's world",
  builder: (parser) =>
    parser
      .positional('module', { type: 'string', describe: 'A .wasm or .wat file' })
      .option('json', { type: 'boolean', describe: 'Print JSON' }),
  async handler(flags) {
    const { inspect } = await import('../inspect/index.js');
    console.log(await inspect(String(flags.module), flags.json ? 'json' : 'text'));
  },
};
