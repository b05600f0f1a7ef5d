import type { CommandModule } from 'yargs';
import { printable } from '../../runtimes/core/text.js';
import { UsageError } from '../support/command.js';
import { moduleToReplace, writeAll } from '../support/files.js';
import { single } from '../support/limit-flags.js';
import { listOfEach } from '../toolchains/languages.js';

interface Arguments {
  path: string;
  out: string | undefined;
  'print-manifest': boolean | undefined;
}

/** Only a warning, since a host may yet supply whatever the module imports. */
async function warnIfMisbuilt(bytes: Uint8Array): Promise<void> {
  const { coreModuleIn, findMisbuild } = await import('../support/misbuilt.js');
  const info = coreModuleIn(bytes);
  const cause = info && findMisbuild(info, { supplies: () => false, calls: [] });
  if (cause) console.error(`warning: ${cause}`);
}

export const command: CommandModule<object, Arguments> = {
  command: 'build <path>',
  describe: 'Build a guest project, or a lone source file, into a module',
  builder: (parser) =>
    parser
      .positional('path', {
        type: 'string',
        demandOption: true,
        describe: `A folder, or a file that ends in ${listOfEach('extensions')}`,
      })
      .option('out', { alias: 'o', type: 'string', requiresArg: true, describe: 'Where to write the module' })
      .option('print-manifest', {
        type: 'boolean',
        describe: "Print a lone Rust file's Cargo manifest instead",
      })
      .conflicts('out', 'print-manifest'),

  async handler(options) {
    if (options.printManifest) {
      if (!options.path.endsWith('.rs')) throw new UsageError('--print-manifest is for a lone .rs file');
      const [{ readSource }, { manifestFor }] = await Promise.all([
        import('../toolchains/source.js'),
        import('../toolchains/rust/lone-file.js'),
      ]);
      process.stdout.write(manifestFor(await readSource(options.path, 'rust')));
      return;
    }
    const out = single('out', options.out);
    if (out !== undefined) moduleToReplace(out);
    const { bytes, path } = await (await import('../toolchains/index.js')).buildGuest(options.path);
    await warnIfMisbuilt(bytes);
    const output = out ?? path;
    if (!moduleToReplace(output)?.equals(bytes)) writeAll([{ path: output, content: bytes }]);
    console.log(`${printable(output)} (${bytes.length.toLocaleString('en')} bytes)`);
  },
};
