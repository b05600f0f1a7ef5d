import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import type { GuestLanguage } from '../../generator/guest/registry.js';
import { compileModule, isComponent } from '../../runtimes/core/module.js';
import { printable } from '../../runtimes/core/text.js';
import type { Bytes } from '../../runtimes/core/source.js';
import { formatDiagnostics } from '../../spec/diagnostics.js';
import { readContract } from '../../spec/read.js';
import { readGuest } from '../check/index.js';
import { InputError, UsageError } from '../support/command.js';
import { fileError, writeAll } from '../support/files.js';
import { shellWord } from '../support/shell.js';
import { worldNameFor } from '../world/index.js';
import { deriveSections, type Derived } from './derive.js';
import { nameLike } from './names.js';
import { formatSteps, type Step } from './steps.js';

export interface InitOptions {
  file: string;
  from: string | undefined;
  name: string | undefined;
  guest: GuestLanguage | undefined;
}

/** Each language's `greeter` implements this. */
const STARTER = `version: 0.1.0
doc: Greets people.

# Types are built from bool, u8 to u64, i8 to i64, f32, f64, char, string and bytes,
# with list<T>, option<T>, result<T, E>, tuple<A, B> and map<K, V>.
types:
  Person: { record: { name: string, age: option<u8> } }

# What the host provides, grouped by import module.
imports:
  host:
    log:
      params: { message: string }

# What a plug-in provides. Add \`optional: true\` to one that a plug-in may leave out.
exports:
  greet:
    doc: Makes a greeting for one person.
    params: { person: Person }
    result: string
`;

const DERIVED_ADVICE = `
# A .wasm file records only numbers. Name the parameters, and write what they mean where you know it:
# u32 or bool for an i32, string or bytes for a pointer and a length, cstring for a C string.
`;

const RESOURCE_ADVICE = `# A handle is an i32 too: write R where an object of the resource R is handed over, and borrow<R> where it is lent.
`;

/** Writes the contract, with a project if `guest` is given, and returns what to tell the user. */
export async function init({ file, from, name, guest }: InitOptions): Promise<string> {
  const isWit = /\.wit$/i.test(file);
  if (/\.(json|wasm|wat)$/i.test(file) || (isWit && from === undefined)) {
    const advice = /wa(sm|t)$/i.test(file)
      ? 'to describe a module, name it with --from'
      : 'choose a .yaml file';
    throw new UsageError(`init writes YAML to ${printable(file)}: ${advice}`);
  }
  if (name !== undefined && (name === '' || nameLike(name, '') !== name)) {
    throw new UsageError('--name starts with a letter, then has up to 99 letters, digits, `_` or `-`');
  }
  const bytes = from === undefined ? undefined : await readGuest(from);
  if (from !== undefined && bytes && isComponent(bytes)) return initFromComponent(file, bytes, from, name);
  if (isWit) throw new UsageError(`only a component says enough for WIT; choose a .yaml file`);
  const folder = dirname(resolve(file));
  const derived = bytes && deriveSections((await compileModule(bytes)).info, name);
  name ??= guest ? 'greeter' : derived?.identity?.name;
  name ??= nameLike(from === undefined ? basename(folder) : basename(from, extname(from)), 'plugin');

  const notes = derived?.notes ?? [];
  const body = derived ? derivedBody(derived) : STARTER;
  const installed = installedSchema(folder);
  const text = yamlText(installed, name, body);
  const { contract, diagnostics } = readContract(text);
  if (!contract)
    throw new InputError(
      `the module's contract would be refused:\n${formatDiagnostics(diagnostics, file, text)}`,
    );
  const next = (steps: readonly Step[]): string[] => formatSteps(steps, installed !== undefined);

  if (guest === undefined) {
    writeNew(file, text);
    const steps = from === undefined ? starterSteps(file, name) : derivedSteps(file, name, from);
    return report([`Wrote ${file}.`, ...notes, '', 'Next:', ...next(steps)]);
  }
  const { planProject } = await import('./project.js');
  const project = await planProject({ contract, file, text, warnings: [] }, dirname(file), guest);
  writeAll([{ path: file, content: text }, ...project.files]);
  return report([
    'Wrote a contract, a guest and a host, which are yours to edit:',
    ...[file, project.guest, project.host].map((path) => `  ${path}`),
    '',
    'Next:',
    ...next(project.steps),
    '',
    'After you change the contract:',
    ...next([[project.regenerate, 'renews the code on both sides']]),
  ]);
}

/** Writes WIT if `file` asks for that, or beside `file` if YAML cannot describe the component. */
async function initFromComponent(
  file: string,
  bytes: Bytes,
  from: string,
  chosenName: string | undefined,
): Promise<string> {
  const { describeComponent } = await import('./from-component.js');
  const { name, wit, yaml, notes } = await describeComponent(bytes, from, chosenName);
  const installed = installedSchema(dirname(resolve(file)));
  const witFile = file.replace(/(\.\w+)?$/, '.wit');
  const isYaml = yaml !== undefined && !/\.wit$/i.test(file);
  const written = isYaml ? file : witFile;
  writeNew(written, isYaml ? yamlText(installed, name, yaml) : wit);
  const steps = derivedSteps(written, isYaml ? name : worldNameFor(name), from);
  return report([
    `Wrote ${written}${written === file ? '' : ", since only WIT can describe this component's resources"}.`,
    ...notes,
    '',
    'Next:',
    ...formatSteps(steps, installed !== undefined),
  ]);
}

/** `installed` is from `installedSchema`. */
function yamlText(installed: string | undefined, name: string, body: string): string {
  const schema = installed ?? new URL('../../schema.json', import.meta.url).href;
  return `# yaml-language-server: $schema=${schema}\nname: ${name}\n${body}`;
}

const report = (lines: readonly string[]): string => lines.map(printable).join('\n');

function derivedBody({ identity, hasResources, notes, yaml }: Derived): string {
  return [
    identity?.version ? `version: ${identity.version}\n` : '',
    DERIVED_ADVICE,
    hasResources ? RESOURCE_ADVICE : '',
    ...notes.map((note) => `# ${note}\n`),
    yaml,
  ].join('');
}

function starterSteps(file: string, name: string): Step[] {
  return [
    [
      `gims-gen ${shellWord(file)}`,
      `writes bindings/${name}/index.ts and a Rust guest; see --guest for others`,
    ],
    [`gims build bindings/${name}/guest/rust`, 'builds the guest, once you have filled it in'],
    [`gims check ${shellWord(file)} plugin.wasm`, 'compares a built guest with the contract'],
  ];
}

function derivedSteps(file: string, name: string, module: string): Step[] {
  return [
    [`gims check ${shellWord(file)} ${shellWord(module)}`, 'compares the two again after each edit'],
    [`gims-gen ${shellWord(file)} --guest none`, `writes bindings/${name}/index.ts, which exports load()`],
  ];
}

/** The project's own copy of the schema, by a path that works in every checkout. */
function installedSchema(folder: string): string | undefined {
  for (let parent = folder; ; parent = dirname(parent)) {
    const installed = join(parent, 'node_modules/gims/dist/schema.json');
    if (existsSync(installed))
      return relative(folder, installed)
        .replaceAll(sep, '/')
        .replace(/^(?!\.)/, './');
    if (parent === dirname(parent)) return undefined;
  }
}

function writeNew(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') {
      throw new InputError(
        `${file} already exists, and init never overwrites; name another file, as in \`gims init other.yaml\``,
      );
    }
    if (syscall === 'write') rmSync(file, { force: true });
    throw fileError('write', file, cause);
  }
}
