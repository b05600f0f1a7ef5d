// `gims-gen` and `gims gen` are one command.
import type { Argv, CommandModule } from 'yargs';
import { GUEST_LANGUAGES, type GuestLanguage } from '../../generator/guest/registry.js';
import { STYLES } from '../../generator/host/style-names.js';
import { quoted } from '../../runtimes/core/text.js';
import { UsageError } from '../support/command.js';
import type { GenerateOptions } from './options.js';

type Repeatable = string | readonly string[];

/** A flag that takes a list, with commas or by being repeated. */
function listOf<Name extends string>(flag: string, names: readonly Name[]): (given: Repeatable) => Name[] {
  return (given) =>
    [given]
      .flat()
      .flatMap((text) => text.split(','))
      .map((text) => {
        const name = names.find((each) => each === text.trim());
        if (name === undefined)
          throw new UsageError(`--${flag} takes ${names.join(', ')}; not ${quoted(text)}`);
        return name;
      });
}

function single(flag: string): (given: Repeatable) => string {
  return (given) => {
    if (typeof given !== 'string' || given === '') throw new UsageError(`--${flag} takes one value`);
    return given;
  };
}

export interface Flags extends Omit<GenerateOptions, 'guests' | 'styles'> {
  readonly contract: string;
  readonly guest: readonly (GuestLanguage | 'none')[];
  readonly style: GenerateOptions['styles'];
  readonly 'no-host': boolean | undefined;
  readonly watch: boolean | undefined;
}

const withFlags = (parser: Argv, name: string): Argv<Flags> =>
  parser
    .positional('contract', { type: 'string', demandOption: true, describe: 'A YAML, JSON or WIT file' })
    .options({
      out: {
        alias: 'o',
        type: 'string',
        requiresArg: true,
        default: 'bindings',
        coerce: single('out'),
        describe: "Write to <out>/<the contract's name>/",
      },
      guest: {
        type: 'string',
        requiresArg: true,
        default: 'rust',
        coerce: listOf('guest', [...GUEST_LANGUAGES, 'none']),
        describe: `Guest projects: ${GUEST_LANGUAGES.join(',')}, or none`,
      },
      style: {
        type: 'string',
        requiresArg: true,
        coerce: listOf('style', STYLES),
        describe: `Also write the bindings in these idioms: ${STYLES.join(',')}`,
      },
      js: { type: 'boolean', describe: 'Write .js and .d.ts instead of .ts' },
      async: { type: 'boolean', describe: 'Also write bindings whose imports may return promises' },
      // yargs reads --no-host as the denial of --host, but its help would not show it so.
      host: { type: 'boolean', default: true, hidden: true },
      'no-host': { type: 'boolean', describe: 'Write only the guest projects' },
      wit: { type: 'boolean', describe: 'Also write the contract as WIT' },
      world: {
        type: 'string',
        requiresArg: true,
        coerce: single('world'),
        describe: 'Which world of a WIT contract',
      },
      check: { type: 'boolean', describe: 'Write nothing; exit 1 if a generated file is stale' },
      watch: { type: 'boolean', describe: 'Generate again on each save' },
    })
    .conflicts('check', 'watch')
    .example(`${name} contract.yaml`, 'TypeScript bindings and a Rust guest')
    .example(`${name} contract.yaml --js --guest c,go`, 'JavaScript bindings, and guests in C and Go');

async function handler(flags: Flags): Promise<void> {
  const { contract, out, guest, style, js, async, wit, world, check, watch } = flags;
  const host = flags.host && !flags['no-host'];
  const guests = guest.filter((language) => language !== 'none');
  if (guests.length > 0 && guests.length < guest.length) throw new UsageError('--guest none stands alone');
  if (!host && (js || async || style))
    throw new UsageError('--js, --async and --style are for the host, which --no-host leaves out');
  if (!host && guests.length === 0 && !wit)
    throw new UsageError('--no-host with --guest none leaves nothing to write');
  const { isWit } = await import('../support/wit.js');
  if (wit && isWit(contract))
    throw new UsageError('--wit is for a YAML or JSON contract; this one is WIT already');
  if (world !== undefined && !isWit(contract)) throw new UsageError('--world is for a WIT contract');
  const { generateOnce, generateOnEachSave } = await import('./command.js');
  const options = { out, guests, host, styles: style, js, async, wit, world, check };
  await (watch ? generateOnEachSave : generateOnce)(contract, options);
}

/** `name` is what the user types before the contract. */
export function generating(name: string): Pick<CommandModule<object, Flags>, 'builder' | 'handler'> {
  return { builder: (parser) => withFlags(parser, name), handler };
}
