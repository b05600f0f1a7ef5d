#!/usr/bin/env node
import { GUEST_LANGUAGES } from '../generator/guest/registry.js';
import { STYLES } from '../generator/host/style-names.js';
import { quoted } from '../runtimes/core/text.js';
import { runCommand, UsageError } from './support/command.js';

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

await runCommand('gims-gen', (parser) =>
  parser.command(
    '$0 <contract>',
    'Write typed host bindings and guest projects for a contract',
    (command) =>
      command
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
        .example('$0 contract.yaml', 'TypeScript bindings and a Rust guest')
        .example('$0 contract.yaml --js --guest c,go', 'JavaScript bindings, and guests in C and Go'),
    async ({ contract, out, guest, style, js, async, wit, world, check, watch }) => {
      const guests = guest.filter((language) => language !== 'none');
      if (guests.length > 0 && guests.length < guest.length)
        throw new UsageError('--guest none stands alone');
      const { isWit } = await import('./support/wit.js');
      if (wit && isWit(contract))
        throw new UsageError('--wit is for a YAML or JSON contract; this one is WIT already');
      if (world !== undefined && !isWit(contract)) throw new UsageError('--world is for a WIT contract');
      const { generateOnce, generateOnEachSave } = await import('./generate/command.js');
      await (watch ? generateOnEachSave : generateOnce)(contract, {
        out,
        guests,
        styles: style,
        js,
        async,
        wit,
        world,
        check,
      });
    },
  ),
);
