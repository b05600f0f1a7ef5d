import type { CommandModule } from 'yargs';
import type { Change, Comparison } from '../../spec/compatibility/index.js';
import type { Contract } from '../../spec/model.js';
import { reportError } from '../support/command.js';
import { printableJson } from '../support/json.js';
import { single } from '../support/limit-flags.js';

interface Arguments {
  old: string;
  new: string;
  world: string | undefined;
  json: boolean;
}

export const command: CommandModule<object, Arguments> = {
  command: 'diff <old> <new>',
  describe: 'List what changed between two contracts, and what each change breaks',
  builder: (parser) =>
    parser
      .positional('old', {
        type: 'string',
        demandOption: true,
        describe: 'The contract that guests were built for',
      })
      .positional('new', { type: 'string', demandOption: true, describe: 'The contract that replaces it' })
      .option('world', {
        type: 'string',
        requiresArg: true,
        describe: 'The world to use, in WIT with several',
      })
      .option('json', { type: 'boolean', default: false, describe: 'Print the report as JSON' })
      .epilogue('Exits 1 if guests built for the old contract may no longer work.'),

  async handler(options) {
    const { compareContracts } = await import('../../spec/compatibility/index.js');
    const [before, after] = await loadBoth(options);
    const comparison = compareContracts(before, after);
    console.log(options.json ? printableJson(comparison, 2) : formatComparison(comparison));
    if (!comparison.guestsWork) process.exitCode = 1;
  },
};

/** Reports the problems of both files at once. `--world` applies to whichever is WIT. */
async function loadBoth({ old, new: now, ...flags }: Arguments): Promise<[Contract, Contract]> {
  const world = single('world', flags.world);
  const { loadContract } = await import('../support/contract.js');
  const { isWit } = await import('../support/wit.js');
  const load = async (path: string): Promise<Contract> => {
    const mayHaveWorld = isWit(path) || !(isWit(old) || isWit(now));
    const { contract, warnings } = await loadContract(path, { world: mayHaveWorld ? world : undefined });
    for (const warning of warnings) console.error(warning);
    return contract;
  };
  const [before, after] = await Promise.allSettled([load(old), load(now)]);
  if (before.status === 'fulfilled' && after.status === 'fulfilled') return [before.value, after.value];
  const errors = [before, after].flatMap((each) =>
    each.status === 'rejected' ? [each.reason as Error] : [],
  );
  if (errors.length > 1 && errors[0]?.message !== errors[1]?.message) reportError(errors.shift());
  throw errors[0] as Error;
}

function formatComparison({ changes, guestsWork, hostCompiles }: Comparison): string {
  const count = (key: 'breaksGuests' | 'breaksHost'): string => {
    const { length } = changes.filter((change) => change[key]);
    return length === 1 ? '1 change' : `${length} changes`;
  };
  const width = changes.reduce((most, change) => Math.max(most, labelOf(change).length), 0);
  const lines = changes.map(
    (change) => `${labelOf(change).padEnd(width)}  ${change.path}: ${change.message}`,
  );
  return [
    ...(lines.length > 0 ? lines : ['No changes.']),
    '',
    `Guests built for the old contract ${guestsWork ? 'still work' : `break (${count('breaksGuests')})`}.`,
    `Host source ${hostCompiles ? 'still compiles' : `may need editing (${count('breaksHost')})`}.`,
  ].join('\n');
}

function labelOf({ breaksGuests, breaksHost }: Change): string {
  const broken = [...(breaksGuests ? ['guests'] : []), ...(breaksHost ? ['host'] : [])];
  return broken.length > 0 ? `breaks ${broken.join(', ')}` : 'safe';
}
