import type { CommandModule } from 'yargs';
import { LIMIT_FLAGS } from '../support/limit-flags.js';

const text = { type: 'string', requiresArg: true } as const;
const wasi = { ...text, group: 'WASI:' } as const;

export const command: CommandModule = {
  command: 'run <module>',
  describe: 'Run a WASI program, or call one function of a module',
  builder: (parser) =>
    parser
      .usage(
        '$0 run <module> [options] [-- arguments]\n\nRun a WASI program, or call one function of a module',
      )
      // yargs would take -0x10 or -1e5 for flags, so it leaves what it does not know to `readRequest`.
      .parserConfiguration({
        'unknown-options-as-args': true,
        'populate--': true,
        'parse-numbers': false,
        'parse-positional-numbers': false,
        'dot-notation': false,
        'boolean-negation': false,
      })
      .strict(false)
      .positional('module', {
        type: 'string',
        describe: 'A .wasm file, or a source file or project to build first',
      })
      // Keeps an unknown option that stands in the module's place, so that the error can name it.
      .nargs('module', 1)
      .options({
        invoke: { ...text, describe: 'Call this export with the arguments, and print its result' },
        contract: { ...text, describe: "Take and print this contract's types, as JSON" },
        world: { ...text, describe: 'Which world of a .wit contract' },
        imports: { ...text, describe: 'A JavaScript module whose default export is the imports' },
        dir: { ...wasi, describe: 'HOST[::GUEST]: a directory that the guest may read and write' },
        'read-only-dir': { ...wasi, describe: 'HOST[::GUEST]: a directory that the guest may only read' },
        env: { ...wasi, describe: 'NAME=VALUE, or NAME to pass on your own variable' },
        'max-open-files': {
          ...wasi,
          describe: 'How many the guest may have open, its streams and directories included (default: 256)',
        },
        ...LIMIT_FLAGS,
      })
      .example('$0 run sum.wat --invoke sum 5 37', '')
      .example('$0 run app.wasm --dir data::/data --timeout 5s -- --verbose', '')
      .example('$0 run greeter.wasm --contract greeter.yaml --invoke greet World', ''),
  async handler(flags) {
    const { run } = await import('../run/index.js');
    process.exitCode = await run(flags);
  },
};
