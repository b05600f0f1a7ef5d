import type { CommandModule } from 'yargs';
import { UsageError } from '../support/command.js';

const USAGE = 'gims cargo <command> <file.rs> [arguments]';

export const command: CommandModule = {
  command: 'cargo',
  describe: 'Run a Cargo command on the cached project of a lone Rust file',
  builder: (parser) =>
    parser
      .usage(`${USAGE}\n\nRun a Cargo command on the cached project of a lone Rust file`)
      .strict(false)
      .example('$0 cargo test add.rs', '')
      .example('$0 cargo clippy add.rs -- -D warnings', ''),

  async handler() {
    // From the process itself, so that every flag reaches Cargo as it was typed.
    const args = process.argv.slice(process.argv.indexOf('cargo', 2) + 1);
    const [file] = args.splice(
      args.findIndex((arg) => arg.endsWith('.rs')),
      1,
    );
    if (!file?.endsWith('.rs') || args.length === 0) throw new UsageError(`expected ${USAGE}`);
    const [{ readSource }, { runCargo }] = await Promise.all([
      import('../toolchains/source.js'),
      import('../toolchains/rust/lone-file.js'),
    ]);
    process.exitCode = await runCargo(await readSource(file, 'rust'), args);
  },
};
